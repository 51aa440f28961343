// Package store keeps what a user has added: feeds, and recent places.
//
// Each added feed is a zip of perron's own, also when it came from the user's files. A new copy takes
// the place of the old one by a rename, and only after it has loaded.
package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"perron/data"
	"perron/data/internal/clean"
)

const (
	feedsVersion = 2
	// incoming starts the name of a folder that holds a copy on its way in.
	incoming = "incoming-"
	// abandonedAfter is the age at which such a folder is taken to have lost its perron.
	abandonedAfter = 24 * time.Hour
)

// ErrName is in the error for a feed's name that is unknown, taken or unusable.
var ErrName = errors.New("bad feed name")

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
	// Checksum is the copy's SHA-256.
	Checksum string `json:"sha256,omitempty"`
	// ETag is the server's for the copy, if any. Served is a hash of the address that gave it and
	// Modified, after any redirects.
	ETag   string `json:"etag,omitempty"`
	Served string `json:"served,omitempty"`
}

// Feeds is the list of added feeds, with their copies.
type Feeds struct {
	// Progress, if set, is told what is being done and how far it is, from 0 to 1; or -1 if not known.
	Progress func(done float64, doing string)
	// Waiting, if set, is called when a change has to wait for another perron to finish its own.
	Waiting func()

	dir      string
	list     file[Feed]
	patience patience
}

// OpenFeeds returns the feeds that are kept in a folder. Nothing is read or made yet.
func OpenFeeds(dir string) *Feeds {
	return &Feeds{dir: filepath.Join(dir, "feeds"), list: file[Feed]{filepath.Join(dir, "feeds.json"), feedsVersion}, patience: usualPatience}
}

// List returns the feeds, in the order in which they were added.
func (s *Feeds) List() ([]Feed, error) {
	if err := s.settleAbandoned(); err != nil {
		return nil, err
	}
	return s.read()
}

func (s *Feeds) read() ([]Feed, error) {
	feeds, err := s.list.read()
	if i := slices.IndexFunc(feeds, func(f Feed) bool { return !usable(f.Name) }); i >= 0 {
		return nil, fmt.Errorf("%s has a feed with the unusable name %q; %w", s.list.path, feeds[i].Name, ErrUnreadable)
	}
	return feeds, err
}

// Path returns where a feed's copy lies.
func (s *Feeds) Path(f Feed) string { return filepath.Join(s.dir, f.Name+".zip") }

// Find returns the feed with a name.
func (s *Feeds) Find(name string) (Feed, error) {
	feeds, err := s.List()
	if err != nil {
		return Feed{}, err
	}
	return find(feeds, name)
}

func find(feeds []Feed, name string) (Feed, error) {
	if i := indexOf(feeds, strings.ToLower(name)); i >= 0 {
		return feeds[i], nil
	}
	var names []string
	for _, f := range feeds {
		names = append(names, f.Name)
	}
	return Feed{}, nameError(fmt.Sprintf("no added feed is called %q (there are: %s)", clean.Address(name), cmp.Or(strings.Join(names, ", "), "none")))
}

func indexOf(feeds []Feed, name string) int {
	return slices.IndexFunc(feeds, func(f Feed) bool { return f.Name == name })
}

// Add fetches a feed, of which only the Name, Source and Encoding count, and keeps it if it loads. With
// no Encoding, a feed that is added again keeps the one it had.
//
// Unless replace is set, it refuses a name that a feed from another source has, and reports no change if
// the server says that there is none.
func (s *Feeds) Add(ctx context.Context, f Feed, replace bool) (kept Feed, changed bool, err error) {
	wanted, listed, err := s.prepare(f)
	if err != nil {
		return f, false, err
	}
	nameIsFree := func(feeds []Feed) error {
		if other, err := find(feeds, wanted.Name); err == nil && other.Source != wanted.Source && !replace {
			return nameError(fmt.Sprintf("the name %q belongs to the feed from %s", other.Name, other.Origin()))
		}
		return nil
	}
	if err := nameIsFree([]Feed{listed}); err != nil {
		return f, false, err
	}
	if listed.Source == wanted.Source {
		wanted.Encoding = cmp.Or(wanted.Encoding, listed.Encoding)
	}
	if replace {
		listed = Feed{}
	}
	return s.keep(ctx, wanted, listed, nameIsFree)
}

// Update fetches a feed again. It reports no change if the server says that there is none. It is an
// error if the feed has been removed or replaced since f came from the list.
func (s *Feeds) Update(ctx context.Context, f Feed) (kept Feed, changed bool, err error) {
	wanted, listed, err := s.prepare(f)
	if err != nil {
		return f, false, err
	}
	neverKept, sameCopy := f.Fetched.IsZero(), f.Fetched.Equal(listed.Fetched) && f.Checksum == listed.Checksum
	if !neverKept && !sameCopy && listed.Source != wanted.Source {
		return f, false, errOvertaken
	}
	kept, changed, err = s.keep(ctx, wanted, listed, func(feeds []Feed) error {
		if now, _ := find(feeds, wanted.Name); now.Source != listed.Source || now.Encoding != listed.Encoding {
			return errOvertaken
		}
		return nil
	})
	if err != nil {
		return f, false, err
	}
	return kept, changed, nil
}

const errOvertaken = nameError("the feed has been removed or replaced meanwhile, and is left so")

// prepare returns what counts of a feed, in the form in which it is kept, and the feed that has its
// name now, if any.
func (s *Feeds) prepare(f Feed) (wanted, listed Feed, err error) {
	wanted = Feed{Name: strings.ToLower(f.Name), Encoding: f.Encoding}
	if !usable(wanted.Name) {
		return wanted, listed, nameError(fmt.Sprintf("%q cannot be a feed's name: use letters, digits, dots and dashes", clean.Address(f.Name)))
	}
	if err := data.CheckEncoding(f.Encoding); err != nil {
		return wanted, listed, err
	}
	if wanted.Source, err = canonical(f.Source); err != nil {
		return wanted, listed, err
	}
	feeds, err := s.List()
	listed, _ = find(feeds, wanted.Name)
	return wanted, listed, err
}

// keep fetches a feed and commits it, unless the server says that the listed one is up to date.
func (s *Feeds) keep(ctx context.Context, f, listed Feed, allow func([]Feed) error) (kept Feed, changed bool, err error) {
	if err := os.MkdirAll(s.dir, 0o700); err != nil {
		return f, false, err
	}
	s.sweep()
	staging, err := os.MkdirTemp(s.dir, incoming)
	if err != nil {
		return f, false, err
	}
	defer os.RemoveAll(staging)
	var have edition
	if listed.Served != "" && listed.Source == f.Source && listed.Encoding == f.Encoding && s.isWhole(listed) {
		have = edition{listed.Served, listed.Modified, listed.ETag}
	}
	fresh, copied := f, filepath.Join(staging, f.Name+".zip")
	got, err := s.fetch(ctx, f, have, copied)
	if errors.Is(err, errNotModified) {
		return listed, false, nil
	}
	fresh.Served, fresh.Modified, fresh.ETag = got.address, got.modified, got.tag
	if err == nil {
		err = s.describe(ctx, &fresh, copied)
	}
	if err == nil {
		err = s.commit(ctx, fresh, copied, allow)
	}
	if err != nil {
		return f, false, err
	}
	return fresh, true, nil
}

func (s *Feeds) progress(done float64, doing string) {
	if s.Progress != nil {
		s.Progress(done, doing)
	}
}

// describe loads a new copy, and notes its facts.
func (s *Feeds) describe(ctx context.Context, f *Feed, path string) error {
	t, err := data.Load(ctx, data.Options{Feeds: []string{path}, Encodings: map[string]string{path: f.Encoding}, Progress: s.progress})
	if err != nil {
		return err
	}
	defer t.Close()
	info, err := os.Stat(path)
	if err != nil {
		return err
	}
	if f.Checksum, err = checksum(path); err != nil {
		return err
	}
	f.Fetched, f.Bytes = time.Now().UTC().Truncate(time.Second), info.Size()
	var agencies []string
	for _, feed := range t.Feeds() {
		if agencies = append(agencies, feed.Agencies...); !feed.Last.IsZero() {
			first := feed.First.Format(time.DateOnly)
			f.First, f.Last = min(cmp.Or(f.First, first), first), max(f.Last, feed.Last.Format(time.DateOnly))
		}
	}
	f.Credit = credit(*f, agencies)
	return nil
}

// sweep removes what a killed perron left on its way in.
func (s *Feeds) sweep() {
	entries, _ := os.ReadDir(s.dir)
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && info.IsDir() && strings.HasPrefix(info.Name(), incoming) && time.Since(info.ModTime()) > abandonedAfter {
			_ = os.RemoveAll(filepath.Join(s.dir, info.Name())) // the next update tries again
		}
	}
}
