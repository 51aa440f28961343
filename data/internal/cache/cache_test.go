package cache

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"
)

func TestTheLongestUnusedEntriesMakeRoom(t *testing.T) {
	for _, c := range []struct {
		entries int
		bytes   int64
		want    []string
	}{
		{2, 1000, []string{"a.timetable", "b.timetable", "e.partial", "g.txt", "h.map", "new.timetable"}},
		{9, 150, []string{"a.timetable", "e.partial", "g.txt", "h.map", "new.timetable"}},
	} {
		dir := t.TempDir()
		for name, minutes := range map[string]time.Duration{"new.timetable": 9, "a.timetable": 1, "b.timetable": 2, "c.timetable": 3, "e.partial": 1, "f.partial": 60, "g.txt": 60, "h.map": 7, "i.map": 8} {
			path := filepath.Join(dir, name)
			if err := errors.Join(os.WriteFile(path, make([]byte, 100), 0o600), os.Chtimes(path, time.Time{}, time.Now().Add(-minutes*time.Minute))); err != nil {
				t.Fatal(err)
			}
		}
		Entry{path: filepath.Join(dir, "new.timetable")}.prune(c.entries, c.bytes)
		if got, _ := fs.Glob(os.DirFS(dir), "*"); !slices.Equal(got, c.want) {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}
