// Package store keeps what a user has added: feeds, maps, and recent places. Its Watcher fetches live times.
//
// Each added feed is a zip of perron's own, and each map an .osm.pbf, also when it came from the user's files.
// A new copy takes the place of the old one by a rename, and only after it has loaded.
package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"perron/data/internal/clean"
	"perron/data/store/internal/lists"
)

const feedsVersion = 3

// ErrName is in the error for a feed's name that is unknown, taken or unusable.
var ErrName = errors.New("bad feed name")

// ErrUnreadable is in the error for a stored file that is damaged, or comes from a newer perron. Such
// a file is never overwritten.
var ErrUnreadable = lists.ErrUnreadable

// ErrUnwritable is in the error for a stored file that cannot be written, as on a full disk.
var ErrUnwritable = lists.ErrUnwritable

type nameError string

func (e nameError) Error() string { return string(e) }
func (e nameError) Unwrap() error { return ErrName }

// Feed is an added feed.
type Feed struct {
	Name string `json:"name"`
	// Source is an operator's name, a URL or an absolute path.
	Source string `json:"source"`
	// Fetched is when the copy was made, and Modified the server's Last-Modified for it, if any.
	Fetched  time.Time `json:"fetched"`
	Modified string    `json:"modified,omitempty"`
	Bytes    int64     `json:"bytes"`
	// First and Last are its dates of service, as 2019-03-13. Both are empty if it runs every day.
	First  string `json:"first,omitempty"`
	Last   string `json:"last,omitempty"`
	Credit string `json:"credit"`
	// Encoding is how its text that is not Unicode is read, if the user has said: see data.Options.
	Encoding string `json:"encoding,omitempty"`

	checksum string // the copy's SHA-256
	// etag is the server's for the copy, if any. served is a hash of the address that gave it and Modified,
	// after any redirects.
	etag, served string
	live         string // the addresses of its live messages, one to a line
}

// record is a feed as feeds.json has it: with what only the store needs to know.
type record struct {
	Feed
	Checksum string   `json:"sha256,omitempty"`
	ETag     string   `json:"etag,omitempty"`
	Served   string   `json:"served,omitempty"`
	Live     []string `json:"live,omitempty"`
}

// Feeds is the list of added feeds, with their copies.
type Feeds struct {
	// Progress, if set, is told what is being done and how far it is, from 0 to 1; or -1 if not known.
	Progress func(done float64, doing string)
	// Waiting, if set, is called when a change has to wait for another perron to finish its own.
	Waiting func()

	kind     kind
	list     lists.File[record]
	copies   lists.Copies
	requests ledger
	patience patience
}

// OpenFeeds returns the feeds that are kept in a folder. Nothing is read or made yet.
func OpenFeeds(dir string) *Feeds { return open(dir, "feeds", feedsVersion, timetables{}) }

func open(dir, name string, version int, k kind) *Feeds {
	s := &Feeds{kind: k, list: lists.Open[record](dir, name+".json", version), patience: usualPatience}
	s.requests = ledger{lists.Open[tally](dir, "requests.json", requestsVersion)}
	s.copies = lists.Copies{List: s.list.Path, Dir: filepath.Join(dir, name), Ending: k.ending(), Checksums: s.checksums}
	return s
}

// kind is all that differs between keeping timetables and keeping maps.
type kind interface {
	noun() string
	// ending is that of a copy's file.
	ending() string
	// builtIn returns the name of a source whose address perron knows, if it is one.
	builtIn(source string) (string, bool)
	// checkHead refuses a download by its first bytes.
	checkHead(head []byte) error
	// fetch makes a copy at a path, and returns its edition. It asks a server for none that it has.
	fetch(ctx context.Context, s *Feeds, f Feed, have edition, to string) (edition, error)
	// describe notes the facts of a new copy, unless that does not load.
	describe(ctx context.Context, s *Feeds, f *Feed, path string) error
}

// List returns the feeds, in the order in which they were added.
func (s *Feeds) List() ([]Feed, error) {
	if err := s.copies.Recover(); err != nil {
		return nil, err
	}
	return s.feedsOf(s.list.Read())
}

func (s *Feeds) feedsOf(records []record, err error) ([]Feed, error) {
	var feeds []Feed
	for _, r := range records {
		if !usable(r.Name) {
			return nil, fmt.Errorf("%s has a %s with the unusable name %q; %w", s.list.Path, s.kind.noun(), r.Name, ErrUnreadable)
		}
		f := r.Feed
		f.checksum, f.etag, f.served, f.live = r.Checksum, r.ETag, r.Served, strings.Join(r.Live, "\n")
		feeds = append(feeds, f)
	}
	return feeds, err
}

// write replaces the list. The lock must be held.
func (s *Feeds) write(feeds []Feed) error {
	var records []record
	for _, f := range feeds {
		records = append(records, record{f, f.checksum, f.etag, f.served, f.liveAddresses()})
	}
	return s.list.Write(records)
}

// Path returns where a feed's copy lies.
func (s *Feeds) Path(f Feed) string { return s.copies.Path(f.Name) }

// Find returns the feed with a name.
func (s *Feeds) Find(name string) (Feed, error) {
	feeds, err := s.List()
	if err != nil {
		return Feed{}, err
	}
	return s.find(feeds, name)
}

func (s *Feeds) find(feeds []Feed, name string) (Feed, error) {
	if i := indexOf(feeds, strings.ToLower(name)); i >= 0 {
		return feeds[i], nil
	}
	var names []string
	for _, f := range feeds {
		names = append(names, f.Name)
	}
	return Feed{}, nameError(fmt.Sprintf("no added %s is called %q (there are: %s)", s.kind.noun(), clean.Address(name), cmp.Or(strings.Join(names, ", "), "none")))
}

func indexOf(feeds []Feed, name string) int {
	return slices.IndexFunc(feeds, func(f Feed) bool { return f.Name == name })
}
