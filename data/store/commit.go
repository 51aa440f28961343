package store

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"os"
	"slices"

	"perron/data/store/internal/lists"
)

// change calls edit with the list as it is under the lock.
func (s *Feeds) change(ctx context.Context, edit func([]Feed) error) error {
	waiting := func() {
		s.progress(-1, "Waiting for another perron to finish with the list of "+s.kind.noun()+"s")
		if s.Waiting != nil {
			s.Waiting()
		}
	}
	return s.copies.Locked(ctx, waiting, func() error {
		feeds, err := s.feedsOf(s.list.ReadWhole())
		if err != nil {
			return err
		}
		return edit(feeds)
	})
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
		return s.copies.Commit(f.Name, path, func() error { return s.write(feeds) })
	})
}

func (s *Feeds) checksums() (map[string]string, error) {
	feeds, err := s.feedsOf(s.list.Read())
	sums := map[string]string{}
	for _, f := range feeds {
		sums[s.Path(f)] = f.checksum
	}
	return sums, err
}

// isWhole reports whether a feed's copy is still the one that was kept.
func (s *Feeds) isWhole(f Feed) bool {
	sum, err := lists.Checksum(s.Path(f))
	return err == nil && sum == f.checksum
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
