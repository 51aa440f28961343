// Package store keeps what a user has added: feeds and maps, places, stars, recent places and the config file.
// Its Watcher fetches live times.
//
// The store has its own copy of each feed (a zip) and of each map (an .osm.pbf), also if the source is a file of the
// user's. A new copy replaces the old copy only after it has loaded. Several programs may use one folder at once.
package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"perron/data/internal/clean"
	"perron/data/store/internal/downloads"
	"perron/data/store/internal/lists"
)

var (
	// ErrName is in the error for a feed's name that is unknown, taken or unusable.
	ErrName = errors.New("bad feed name")
	// ErrUnreadable is in the error for a stored file that is damaged, or comes from a newer perron. Such
	// a file is never overwritten.
	ErrUnreadable = lists.ErrUnreadable
	// ErrUnwritable is in the error for a stored file that cannot be written, as on a full disk.
	ErrUnwritable = lists.ErrUnwritable
)

type nameError string

func (e nameError) Error() string { return string(e) }
func (e nameError) Unwrap() error { return ErrName }

// Feed is an added feed, or an added map.
type Feed struct {
	Name string `json:"name"`
	// Source is an operator's name, a URL or an absolute path.
	Source string `json:"source"`
	// Fetched is when the copy was made. Modified is the Last-Modified that the server gave for the copy, if any.
	Fetched  time.Time `json:"fetched"`
	Modified string    `json:"modified,omitempty"`
	Bytes    int64     `json:"bytes"`
	// First and Last are the feed's dates of service, as 2019-03-13. Both are empty if the feed runs every day.
	First  string `json:"first,omitempty"`
	Last   string `json:"last,omitempty"`
	Credit string `json:"credit"`
	// Encoding, if the user has given it, is how to read the feed's text that is not Unicode: see data.Options.
	Encoding string `json:"encoding,omitempty"`

	checksum     string // the copy's SHA-256
	served, etag string // with Modified, the copy's downloads.Edition
	live         string // the addresses of the live messages, one to a line: with a slice, == would not work on a Feed
}

// record is a Feed as it is stored, with the fields that only the store needs.
type record struct {
	Feed
	Checksum string   `json:"sha256,omitempty"`
	ETag     string   `json:"etag,omitempty"`
	Served   string   `json:"served,omitempty"`
	Live     []string `json:"live,omitempty"`
}

// Feeds is the list of the added feeds, or of the added maps, with their copies.
type Feeds struct {
	// Progress, if set, is told what is being done, and how far the work is: from 0 to 1, or -1 if that is not known.
	Progress func(done float64, doing string)
	// Waiting, if set, is called when a change has to wait until another perron has finished with the list.
	Waiting func()

	kind   kind
	list   lists.WithCopies[record]
	client *downloads.Client
}

// kind is all that differs between keeping feeds and keeping maps.
type kind struct {
	// noun is for messages. folder names both the list and the folder of copies, and ending ends a copy's name.
	noun, folder, ending string
	version              int
	// builtIn has the names of the sources whose addresses perron knows.
	builtIn []string
	// format and isHead go into a downloads.File.
	format string
	isHead func(head []byte) bool
	// convert makes a copy from a file or folder. A download is converted only if convertsDownloads is set.
	convert           func(ctx context.Context, name, from, to string, progress downloads.Progress) error
	convertsDownloads bool
	// describe fills in a feed's dates and credit from its new copy. It returns an error if the copy does not load.
	describe func(ctx context.Context, f *Feed, path string, progress downloads.Progress) error
}

// OpenFeeds returns the feeds that are kept in a folder. Nothing is read or made yet.
func OpenFeeds(dir string) *Feeds { return open(dir, timetables) }

func open(dir string, k kind) *Feeds {
	list := lists.WithCopies[record]{File: lists.Open[record](dir, k.folder+".json", k.version), Dir: filepath.Join(dir, k.folder), Ending: k.ending}
	list.CopyOf = func(r record) (string, string) { return r.Name, r.Checksum }
	return &Feeds{kind: k, list: list, client: downloads.NewClient(dir)}
}

// List returns the feeds, in the order in which they were added.
func (s *Feeds) List() ([]Feed, error) { return s.read(s.list.Read) }

// read returns the feeds whose records readRecords gives. It first finishes any change that a killed perron began.
func (s *Feeds) read(readRecords func() ([]record, error)) (feeds []Feed, err error) {
	if err := s.list.Recover(); err != nil {
		return nil, err
	}
	records, err := readRecords()
	for _, r := range records {
		if !usable(r.Name) {
			return nil, fmt.Errorf("%s has a %s with the unusable name %q; %w", s.list.Path, s.kind.noun, r.Name, ErrUnreadable)
		}
		f := r.Feed
		f.checksum, f.etag, f.served, f.live = r.Checksum, r.ETag, r.Served, strings.Join(r.Live, "\n")
		feeds = append(feeds, f)
	}
	return feeds, err
}

// Path returns where a feed's copy lies.
func (s *Feeds) Path(f Feed) string { return s.list.CopyPath(f.Name) }

// Find returns the feed with a name.
func (s *Feeds) Find(name string) (Feed, error) {
	feeds, err := s.List()
	if err != nil {
		return Feed{}, err
	}
	return s.find(feeds, name)
}

func (s *Feeds) find(feeds []Feed, name string) (Feed, error) {
	var names []string
	for _, f := range feeds {
		if f.Name == strings.ToLower(name) {
			return f, nil
		}
		names = append(names, f.Name)
	}
	return Feed{}, nameError(fmt.Sprintf("no added %s is called %q (there are: %s)", s.kind.noun, clean.Address(name), cmp.Or(strings.Join(names, ", "), "none")))
}

// Remove takes a feed off the list, and deletes the store's copy of the feed.
func (s *Feeds) Remove(name string) error { return s.RemoveContext(context.Background(), name) }

// RemoveContext is Remove, and stops waiting for another perron when ctx ends.
func (s *Feeds) RemoveContext(ctx context.Context, name string) error {
	return s.changeFeed(ctx, name, func(feeds []Feed, f Feed) error {
		if err := s.list.Write(recordsOf(slices.DeleteFunc(feeds, f.sameName))); err != nil {
			return err
		}
		if err := os.Remove(s.Path(f)); !errors.Is(err, fs.ErrNotExist) {
			return err
		}
		return nil
	})
}

// change takes the list's lock, and calls edit with the feeds as they are then.
func (s *Feeds) change(ctx context.Context, edit func([]Feed) error) error {
	waiting := func() {
		s.progress(-1, "Waiting for another perron to finish with the list of "+s.kind.noun+"s")
		if s.Waiting != nil {
			s.Waiting()
		}
	}
	return s.list.Locked(ctx, waiting, func() error {
		feeds, err := s.read(s.list.ReadWhole)
		if err != nil {
			return err
		}
		return edit(feeds)
	})
}

// changeFeed is change for the feed with a name, which must be on the list.
func (s *Feeds) changeFeed(ctx context.Context, name string, edit func([]Feed, Feed) error) error {
	if _, err := s.Find(name); err != nil { // a wrong name need not wait for the lock, or make a folder for it
		return err
	}
	return s.change(ctx, func(feeds []Feed) error {
		f, err := s.find(feeds, name)
		if err != nil {
			return err
		}
		return edit(feeds, f)
	})
}

func recordsOf(feeds []Feed) (records []record) {
	for _, f := range feeds {
		records = append(records, record{f, f.checksum, f.etag, f.served, f.liveAddresses()})
	}
	return records
}

func (f Feed) sameName(other Feed) bool { return f.Name == other.Name }

// with puts a feed in the place of the feed with its name, or else last.
func with(feeds []Feed, f Feed) []Feed {
	if i := slices.IndexFunc(feeds, f.sameName); i >= 0 {
		return slices.Replace(feeds, i, i+1, f)
	}
	return append(feeds, f)
}

func (s *Feeds) progress(done float64, doing string) {
	if s.Progress != nil {
		s.Progress(done, doing)
	}
}
