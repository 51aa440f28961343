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
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"perron/data"
)

const (
	feedsVersion = 1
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
}

// Feeds is the list of added feeds, with their copies.
type Feeds struct {
	// Progress, if set, is told what is being done and how far it is, from 0 to 1; or -1 if not known.
	Progress func(done float64, doing string)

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
	if i := indexOf(feeds, strings.ToLower(name)); i >= 0 {
		return feeds[i], nil
	}
	names := []string{}
	for _, f := range feeds {
		names = append(names, f.Name)
	}
	return Feed{}, cmp.Or[error](err, nameError(fmt.Sprintf("no added feed is called %q (there are: %s)", name, cmp.Or(strings.Join(names, ", "), "none"))))
}

func indexOf(feeds []Feed, name string) int {
	return slices.IndexFunc(feeds, func(f Feed) bool { return f.Name == name })
}

// Add fetches a feed, of which only the Name and Source count, and keeps it if it loads. Unless replace
// is set, it refuses a name that a feed from another source has.
func (s *Feeds) Add(ctx context.Context, f Feed, replace bool) (kept Feed, changed bool, err error) {
	if f.Name = strings.ToLower(f.Name); !usable(f.Name) {
		return f, false, nameError(fmt.Sprintf("%q cannot be a feed's name: use letters, digits, dots and dashes", f.Name))
	}
	old, err := s.Find(f.Name)
	switch {
	case errors.Is(err, ErrUnreadable):
		return f, false, err
	case err == nil && old.Source == f.Source:
		return s.Update(ctx, old)
	case err == nil && !replace:
		return f, false, nameError(fmt.Sprintf("the name %q belongs to the feed from %s", f.Name, old.Origin()))
	}
	return s.Update(ctx, Feed{Name: f.Name, Source: f.Source})
}

// Update fetches a feed again. It reports no change if the server says that there is none.
func (s *Feeds) Update(ctx context.Context, f Feed) (kept Feed, changed bool, err error) {
	if err := os.MkdirAll(s.dir, 0o700); err != nil {
		return f, false, err
	}
	s.sweep()
	staging, err := os.MkdirTemp(s.dir, incoming)
	if err != nil {
		return f, false, err
	}
	defer os.RemoveAll(staging)
	fresh, copied := f, filepath.Join(staging, f.Name+".zip")
	if info, err := os.Stat(s.Path(f)); err != nil || info.Size() != f.Bytes {
		fresh.Modified = "" // the copy is gone or damaged, so "not modified" will not do
	}
	if err = s.fetch(ctx, &fresh, copied); errors.Is(err, errNotModified) {
		return f, false, nil
	}
	if err == nil {
		err = s.describe(ctx, &fresh, copied)
	}
	if err == nil {
		err = s.list.change(func(feeds []Feed) ([]Feed, func() error, error) {
			if i := indexOf(feeds, f.Name); i >= 0 {
				feeds[i] = fresh
			} else {
				feeds = append(feeds, fresh)
			}
			return feeds, func() error { return os.Rename(copied, s.Path(f)) }, ctx.Err()
		})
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
	t, err := data.Load(ctx, data.Options{Feeds: []string{path}, Progress: s.progress})
	if err != nil {
		return err
	}
	defer t.Close()
	info, err := os.Stat(path)
	if err != nil {
		return err
	}
	f.Fetched, f.Bytes, f.First, f.Last = time.Now().UTC().Truncate(time.Second), info.Size(), "", ""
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

// Remove takes a feed off the list, and deletes perron's copy of it.
func (s *Feeds) Remove(name string) error {
	f, err := s.Find(name)
	if err != nil {
		return err
	}
	err = s.list.change(func(feeds []Feed) ([]Feed, func() error, error) {
		return slices.DeleteFunc(feeds, func(other Feed) bool { return other.Name == f.Name }), nil, nil
	})
	if err != nil {
		return err
	}
	if err := os.Remove(s.Path(f)); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}
