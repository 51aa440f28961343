package store

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// The list and a copy are two files, and must change as one. So, under the list's lock:
//
//  1. the new copy is put beside the old one, with pendingEnding after its name;
//  2. the list is replaced by one that has the new copy's checksum, which decides the matter;
//  3. the pending copy takes the old one's place if the list has its checksum, and is deleted if not.
//
// Step 3 can be taken at any time, so the next perron takes it for one that was killed.
const pendingEnding = ".pending"

// change calls edit with the list as it is under the lock.
func (s *Feeds) change(ctx context.Context, edit func([]Feed) error) error {
	waiting := func() {
		s.progress(-1, "Waiting for another perron to finish with the list of "+s.kind.noun()+"s")
		if s.Waiting != nil {
			s.Waiting()
		}
	}
	return locked(ctx, s.list.path, waiting, func() error {
		if err := s.settle(); err != nil {
			return err
		}
		feeds, err := s.read()
		if err = cmp.Or(err, s.checkWhole()); err != nil {
			return err
		}
		return edit(feeds)
	})
}

// checkWhole returns an error if writing the list would lose something that it has.
func (s *Feeds) checkWhole() error {
	_, err := s.list.readWhole()
	return err
}

// commit lists a feed, with the file at a path as its copy, unless allow objects to the feed that has its
// name by then: the zero Feed, if none has. If that is from the same source, its live addresses stay.
func (s *Feeds) commit(ctx context.Context, f *Feed, path string, allow func(now Feed) error) error {
	return s.change(ctx, func(feeds []Feed) error {
		now, _ := s.find(feeds, f.Name)
		if err := cmp.Or(ctx.Err(), allow(now)); err != nil {
			return err
		}
		if now.Source == f.Source {
			f.live = now.live
		}
		if i := indexOf(feeds, f.Name); i >= 0 {
			feeds[i] = *f
		} else {
			feeds = append(feeds, *f)
		}
		pending := s.Path(*f) + pendingEnding
		if err := renameDurably(path, pending); err != nil {
			return err
		}
		if err := s.write(feeds); err != nil {
			return errors.Join(err, s.settle())
		}
		return renameDurably(pending, s.Path(*f))
	})
}

// pending returns the paths of the copies that are between steps 1 and 3.
func (s *Feeds) pending() (paths []string) {
	entries, _ := os.ReadDir(s.dir) // with no folder there are none
	for _, entry := range entries {
		if strings.HasSuffix(entry.Name(), s.kind.ending()+pendingEnding) {
			paths = append(paths, filepath.Join(s.dir, entry.Name()))
		}
	}
	return paths
}

// settle takes step 3 for every pending copy. The lock must be held.
func (s *Feeds) settle() error {
	for _, path := range s.pending() {
		feeds, err := s.read()
		if err != nil {
			return err
		}
		sum, err := checksum(path)
		if err != nil {
			return err
		}
		final := strings.TrimSuffix(path, pendingEnding)
		if slices.ContainsFunc(feeds, func(f Feed) bool { return s.Path(f) == final && f.checksum == sum }) {
			err = renameDurably(path, final)
		} else {
			err = os.Remove(path)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// settleAbandoned is settle for a reader. It never waits: a perron that has the lock settles by itself.
func (s *Feeds) settleAbandoned() error {
	if len(s.pending()) == 0 {
		return nil
	}
	lock := lockOf(s.list.path)
	defer lock.Close()
	if free, err := lock.TryLock(); !free {
		return err
	}
	return s.settle()
}

// isWhole reports whether a feed's copy is still the one that was kept.
func (s *Feeds) isWhole(f Feed) bool {
	sum, err := checksum(s.Path(f))
	return err == nil && sum == f.checksum
}

func checksum(path string) (string, error) {
	f, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer f.Close()
	hash := sha256.New()
	_, err = io.Copy(hash, f)
	return hex.EncodeToString(hash.Sum(nil)), err
}

// Remove takes a feed off the list, and deletes perron's copy of it.
func (s *Feeds) Remove(name string) error { return s.RemoveContext(context.Background(), name) }

// RemoveContext is Remove, and stops waiting for another perron when ctx ends.
func (s *Feeds) RemoveContext(ctx context.Context, name string) error {
	if _, err := s.Find(name); err != nil {
		return err
	}
	return s.change(ctx, func(feeds []Feed) error {
		f, err := s.find(feeds, name)
		if err != nil {
			return err
		}
		if err := s.write(slices.DeleteFunc(feeds, func(other Feed) bool { return other.Name == f.Name })); err != nil {
			return err
		}
		if err := os.Remove(s.Path(f)); !errors.Is(err, fs.ErrNotExist) {
			return err
		}
		return nil
	})
}
