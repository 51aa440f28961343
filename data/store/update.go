package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"perron/data"
	"perron/data/internal/clean"
	"perron/data/store/internal/lists"
)

const (
	// incoming starts the name of a folder that holds a copy on its way in.
	incoming = "incoming-"
	// abandonedAfter is the age at which such a folder is taken to have lost its perron.
	abandonedAfter = 24 * time.Hour
)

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
	nameIsFree := func(other Feed) error {
		if other.Name != "" && other.Source != wanted.Source && !replace {
			return nameError(fmt.Sprintf("the name %q belongs to the %s from %s", other.Name, s.kind.noun(), other.Origin()))
		}
		return nil
	}
	if err := nameIsFree(listed); err != nil {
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
	neverKept, sameCopy := f.Fetched.IsZero(), f.Fetched.Equal(listed.Fetched) && f.checksum == listed.checksum
	if !neverKept && !sameCopy && listed.Source != wanted.Source {
		return f, false, errOvertaken
	}
	kept, changed, err = s.keep(ctx, wanted, listed, func(now Feed) error {
		if now.Source != listed.Source || now.Encoding != listed.Encoding {
			return errOvertaken
		}
		return nil
	})
	if err != nil {
		return f, false, err
	}
	return kept, changed, nil
}

const errOvertaken = nameError("it has been removed or replaced meanwhile, and is left so")

// prepare returns what counts of a feed, in the form in which it is kept, and the feed that has its
// name now, if any.
func (s *Feeds) prepare(f Feed) (wanted, listed Feed, err error) {
	wanted = Feed{Name: strings.ToLower(f.Name), Encoding: f.Encoding}
	if !usable(wanted.Name) {
		return wanted, listed, nameError(fmt.Sprintf("%q cannot be a %s's name: use letters, digits, dots and dashes", clean.Address(f.Name), s.kind.noun()))
	}
	if err := data.CheckEncoding(f.Encoding); err != nil {
		return wanted, listed, err
	}
	if wanted.Source, err = s.canonical(f.Source); err != nil {
		return wanted, listed, err
	}
	if err := s.copies.Recover(); err != nil {
		return wanted, listed, err
	}
	feeds, err := s.feedsOf(s.list.ReadWhole())
	listed, _ = s.find(feeds, wanted.Name)
	return wanted, listed, err
}

// keep fetches a feed and commits it, unless the server says that the listed one is up to date.
func (s *Feeds) keep(ctx context.Context, f, listed Feed, allow func(now Feed) error) (kept Feed, changed bool, err error) {
	if err := os.MkdirAll(s.copies.Dir, 0o700); err != nil {
		return f, false, err
	}
	s.sweep()
	staging, err := os.MkdirTemp(s.copies.Dir, incoming)
	if err != nil {
		return f, false, err
	}
	defer os.RemoveAll(staging)
	var have edition
	if listed.served != "" && listed.Source == f.Source && listed.Encoding == f.Encoding && s.isWhole(listed) {
		have = edition{listed.served, listed.Modified, listed.etag}
	}
	fresh, copied := f, filepath.Join(staging, f.Name+s.kind.ending())
	got, err := s.kind.fetch(ctx, s, f, have, copied)
	if errors.Is(err, errNotModified) {
		return listed, false, nil
	}
	fresh.served, fresh.Modified, fresh.etag = got.address, got.modified, got.tag
	if err == nil {
		err = s.describe(ctx, &fresh, copied)
	}
	if err == nil {
		err = s.commit(ctx, &fresh, copied, allow)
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

// describe notes the facts of a new copy.
func (s *Feeds) describe(ctx context.Context, f *Feed, path string) error {
	info, err := os.Stat(path)
	if err != nil {
		return err
	}
	if f.checksum, err = lists.Checksum(path); err != nil {
		return err
	}
	f.Fetched, f.Bytes = time.Now().UTC().Truncate(time.Second), info.Size()
	return s.kind.describe(ctx, s, f, path)
}

// sweep removes what a killed perron left on its way in.
func (s *Feeds) sweep() {
	entries, _ := os.ReadDir(s.copies.Dir)
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && info.IsDir() && strings.HasPrefix(info.Name(), incoming) && time.Since(info.ModTime()) > abandonedAfter {
			_ = os.RemoveAll(filepath.Join(s.copies.Dir, info.Name())) // the next update tries again
		}
	}
}
