package data_test

import (
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"perron/data"
)

// cached loads a feed through a cache, and reports whether the feed had to be read.
func cached(t *testing.T, feed, dir string) (timetable string, read bool) {
	t.Helper()
	loaded, err := data.Load(t.Context(), data.Options{Feeds: []string{feed}, CacheDir: dir, Progress: func(float64, string) { read = true }})
	if err != nil {
		t.Error(err)
		return "", read
	}
	defer loaded.Close()
	return dump(t, loaded), read
}

func onlyFile(t *testing.T, dir string) string {
	t.Helper()
	found, _ := filepath.Glob(filepath.Join(dir, "*"))
	if len(found) != 1 {
		t.Fatalf("the cache holds %q", found)
	}
	return found[0]
}

func TestASpoiltCacheIsRebuilt(t *testing.T) {
	feed, dir := cleanFeed().folder(t), t.TempDir()
	want := dump(t, load(t, feed))
	for name, spoil := range map[string]func([]byte) []byte{
		"empty":         func([]byte) []byte { return nil },
		"cut short":     func(b []byte) []byte { return b[:len(b)-9] },
		"too long":      func(b []byte) []byte { return append(b, 0) },
		"damaged":       func(b []byte) []byte { b[len(b)/2] ^= 1; return b },
		"another stamp": func(b []byte) []byte { b[0] ^= 1; return b },
	} {
		cached(t, feed, dir)
		b, err := os.ReadFile(onlyFile(t, dir))
		must(t, err)
		must(t, os.WriteFile(onlyFile(t, dir), spoil(b), 0o600))
		for _, wantRead := range []bool{true, false} {
			if got, read := cached(t, feed, dir); got != want || read != wantRead {
				t.Errorf("%s: read is %v, and the timetable\n%.300s", name, read, got)
			}
		}
	}
}

func TestDamageAnywhereInACacheIsMended(t *testing.T) {
	const stride = 61
	feed, dir := cleanFeed().folder(t), t.TempDir()
	want, _ := cached(t, feed, dir)
	sound, err := os.ReadFile(onlyFile(t, dir))
	must(t, err)
	for i := 0; i < len(sound); i += stride {
		damaged := slices.Clone(sound)
		damaged[i] ^= 1
		must(t, os.WriteFile(onlyFile(t, dir), damaged, 0o600))
		if got, read := cached(t, feed, dir); got != want || !read {
			t.Fatalf("with byte %d damaged, read is %v, and the timetable\n%.300s", i, read, got)
		}
	}
}

func TestAChangedFeedReplacesItsEntry(t *testing.T) {
	before, after := cleanFeed(), cleanFeed().each(replacing("Huy", "Hoy"))
	for _, c := range []struct {
		before, after files
		feed, edited  string
	}{{before, after, ".", "stops.txt"}, {files{"f.zip": before.zipped(t)}, files{"f.zip": after.zipped(t)}, "f.zip", "f.zip"}} {
		home, dir := c.before.folder(t), t.TempDir()
		cached(t, filepath.Join(home, c.feed), dir)
		// Not even the size or the time of the file gives the edit away.
		info, err := os.Stat(filepath.Join(home, c.edited))
		must(t, err)
		files{c.edited: c.after[c.edited]}.writeTo(t, home)
		must(t, os.Chtimes(filepath.Join(home, c.edited), info.ModTime(), info.ModTime()))
		if got, _ := cached(t, filepath.Join(home, c.feed), dir); !strings.Contains(got, "30 Hoy") {
			t.Errorf("%s: the timetable is stale", c.edited)
		}
		onlyFile(t, dir)
	}
}

func TestManyWritersAndAReaderShareACache(t *testing.T) {
	feed, dir := cleanFeed().folder(t), t.TempDir()
	mapped := open(t, data.Options{Feeds: []string{feed}, CacheDir: dir})
	old := dump(t, mapped)
	cleanFeed().each(replacing("Huy", "Hoei")).writeTo(t, feed)
	want := dump(t, load(t, feed))
	var writers sync.WaitGroup
	for range 8 {
		writers.Go(func() {
			if got, _ := cached(t, feed, dir); got != want {
				t.Error("a writer got another timetable")
			}
		})
	}
	writers.Wait()
	if onlyFile(t, dir); dump(t, mapped) != old {
		t.Error("the timetable changed under its reader")
	}
}

func TestNoWritableCacheIsNoProblem(t *testing.T) {
	feed := cleanFeed().folder(t)
	if got, _ := cached(t, feed, filepath.Join(feed, "stops.txt", "cache")); got != dump(t, load(t, feed)) {
		t.Errorf("got %.300s", got)
	}
}

func TestAStalePartialFileGoesEvenIfNothingCanBeSaved(t *testing.T) {
	feed, dir := cleanFeed().folder(t), t.TempDir()
	cached(t, feed, dir)
	// A folder in the entry's place makes saving fail, as a full disk does.
	entry, partial := onlyFile(t, dir), filepath.Join(dir, "1.partial")
	must(t, errors.Join(os.Remove(entry), os.Mkdir(entry, 0o700), os.WriteFile(partial, nil, 0o600)))
	must(t, os.Chtimes(partial, time.Time{}, time.Now().Add(-time.Hour)))
	cached(t, feed, dir)
	onlyFile(t, dir)
}

func TestATimetableStillWorksAfterClose(t *testing.T) {
	timetable := open(t, data.Options{Feeds: []string{cleanFeed().folder(t)}, CacheDir: t.TempDir()})
	want := dump(t, timetable)
	must(t, timetable.Close())
	runtime.GC()
	if dump(t, timetable) != want {
		t.Error("the timetable has changed after Close")
	}
}

func TestAClosedTimetableLetsGoOfItsFile(t *testing.T) {
	dir := t.TempDir()
	mapped := func() bool {
		maps, _ := os.ReadFile("/proc/self/maps")
		return strings.Contains(string(maps), dir)
	}
	timetable, err := data.Load(t.Context(), data.Options{Feeds: []string{cleanFeed().folder(t)}, CacheDir: dir})
	must(t, err)
	if !mapped() {
		t.Skip("this system does not list what is mapped")
	}
	must(t, timetable.Close())
	for giveUp := time.Now().Add(time.Minute); mapped(); runtime.GC() {
		if time.Now().After(giveUp) {
			t.Fatal("the file is still mapped")
		}
	}
}
