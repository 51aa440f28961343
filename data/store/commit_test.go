package store

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/gofrs/flock"
)

// feedAt returns a feed called x, from a folder of its own.
func feedAt(t *testing.T, year int) Feed {
	t.Helper()
	dir := t.TempDir()
	must(t, os.CopyFS(dir, feedUntil(year)))
	return Feed{Name: "x", Source: dir}
}

func TestAChangeByAnotherPerronMeanwhileStands(t *testing.T) {
	first, second, ctx := feedAt(t, 2020), feedAt(t, 2021), t.Context()
	type change func(s *Feeds, listed Feed) error
	adding := func(f Feed, replace bool) change {
		return func(s *Feeds, _ Feed) error {
			_, _, err := s.Add(ctx, f, replace)
			return err
		}
	}
	updating := func(s *Feeds, listed Feed) error {
		_, _, err := s.Update(ctx, listed)
		return err
	}
	removing := func(s *Feeds, _ Feed) error { return s.Remove("x") }
	for name, c := range map[string]struct {
		listed      bool
		slow, quick change
		want        []string
	}{
		"two feeds of one name":       {false, adding(first, false), adding(second, false), []string{"x 2021-12-31"}},
		"an update and a removal":     {true, updating, removing, nil},
		"an update and a replacement": {true, updating, adding(second, true), []string{"x 2021-12-31"}},
	} {
		for _, beforehand := range []bool{false, true} {
			dir := t.TempDir()
			s, listed := OpenFeeds(dir), Feed{}
			if c.listed {
				must(t, adding(first, false)(s, listed))
				listed, _ = s.Find("x")
			}
			overtake := sync.OnceFunc(func() { must(t, c.quick(OpenFeeds(dir), listed)) })
			s.Progress = func(float64, string) { overtake() }
			if beforehand {
				overtake()
			}
			err := c.slow(s, listed)
			copies, _ := os.ReadDir(s.list.Dir)
			if got := names(t, s); !errors.Is(err, ErrName) || !slices.Equal(got, c.want) || len(copies) != len(c.want) {
				t.Errorf("%s: got %v, with %q and %v", name, err, got, copies)
			}
		}
	}
}

// meddling is a context that calls meddle whenever its Err is called.
type meddling struct {
	context.Context
	meddle func()
}

func (m meddling) Err() error {
	m.meddle()
	return m.Context.Err()
}

func TestAListThatIsNotReplacedKeepsItsOldCopy(t *testing.T) {
	s := OpenFeeds(t.TempDir())
	old, _, err := s.Add(t.Context(), feedAt(t, 2020), false)
	must(t, err)
	before, aside := snapshot(t, s.list.Dir), s.list.Path+".aside"
	// Once the lock is taken, a folder in the list's place makes the commit fail halfway, as a kill could.
	obstruct := func() {
		lock := flock.New(s.list.Path + ".lock")
		defer lock.Close()
		if free, _ := lock.TryLock(); !free {
			must(t, errors.Join(os.Rename(s.list.Path, aside), os.Mkdir(s.list.Path, 0o700)))
		}
	}
	_, _, err = s.Add(meddling{t.Context(), obstruct}, feedAt(t, 2021), true)
	must(t, errors.Join(os.Remove(s.list.Path), os.Rename(aside, s.list.Path)))
	if now, _ := s.Find("x"); err == nil || now != old || snapshot(t, s.list.Dir) != before {
		t.Errorf("got %v and %+v, or another copy", err, now)
	}
}

func TestAKillAtAnyStepLeavesTheListAndTheCopyMatching(t *testing.T) {
	dir := t.TempDir()
	s := OpenFeeds(dir)
	type state struct{ list, zip []byte }
	var states []state
	for _, year := range []int{2020, 2021} {
		f, _, err := s.Add(t.Context(), feedAt(t, year), true)
		list, listErr := os.ReadFile(s.list.Path)
		zip, zipErr := os.ReadFile(s.Path(f))
		must(t, errors.Join(err, listErr, zipErr))
		states = append(states, state{list, zip})
	}
	path := s.Path(Feed{Name: "x"})
	for step, want := range states { // killed after step 1, and after step 2
		must(t, errors.Join(os.WriteFile(s.list.Path, want.list, 0o600), os.WriteFile(path, states[0].zip, 0o600), os.WriteFile(path+".pending", states[1].zip, 0o600)))
		_, err := OpenFeeds(dir).List()
		pending, _ := filepath.Glob(path + "?*")
		if zip, _ := os.ReadFile(path); err != nil || !slices.Equal(zip, want.zip) || len(pending) > 0 {
			t.Errorf("after step %d the copy does not match the list (%v)", step+1, err)
		}
	}
}

func TestWaitingForTheLockIsToldAndCanBeInterrupted(t *testing.T) {
	s := OpenFeeds(t.TempDir())
	lock := flock.New(s.list.Path + ".lock")
	must(t, lock.Lock())
	defer lock.Close()
	defer time.AfterFunc(10*time.Second, func() { _ = lock.Unlock() }).Stop() // or a failing test would hang
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	s.Progress = func(_ float64, doing string) {
		if strings.HasPrefix(doing, "Waiting") {
			interrupt()
		}
	}
	if _, _, err := s.Add(ctx, feedAt(t, 2020), false); !errors.Is(err, context.Canceled) || len(names(t, s)) > 0 {
		t.Errorf("got %v", err)
	}
}

func TestUpdateChecksItsNameAndAddTakesARelativePath(t *testing.T) {
	s, f := OpenFeeds(t.TempDir()), feedAt(t, 2020)
	for _, name := range []string{"My Bus", "../x", ""} {
		if _, _, err := s.Update(t.Context(), Feed{Name: name, Source: f.Source}); !errors.Is(err, ErrName) {
			t.Errorf("%q: got %v", name, err)
		}
	}
	t.Chdir(filepath.Dir(f.Source))
	kept, _, err := s.Add(t.Context(), Feed{Name: "x", Source: filepath.Base(f.Source) + "/"}, false)
	if err != nil || !filepath.IsAbs(kept.Source) || !slices.Equal(names(t, s), []string{"x 2020-12-31"}) {
		t.Errorf("got %+v (%v)", kept, err)
	}
}
