package cache

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"perron/data/internal/table"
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

// FuzzDecode checks that no file makes the reader fail badly, not even one with the right checksum, and
// that whatever it accepts can be written and read again.
func FuzzDecode(f *testing.F) {
	sample := &table.Table{Feeds: []table.Feed{{Name: "net"}}, Runs: []table.Run{{Start: 1}}}
	sample.Texts.Add([]byte("text")...)
	var sound bytes.Buffer
	if err := sample.Encode(&sound); err != nil {
		f.Fatal(err)
	}
	f.Add(sound.Bytes(), true)
	f.Add(sound.Bytes()[:40], true)
	f.Add(summed(f, sound.Bytes()), false)
	f.Fuzz(func(t *testing.T, body []byte, seal bool) {
		if seal {
			body = summed(t, body)
		}
		var e Entry
		file := slices.Concat(e.stamp[:], body)
		got, err := Format[table.Table]{Decode: func(b []byte, _ func()) (*table.Table, error) { return table.Decode(b) }}.decode(e, file)
		if err != nil {
			return
		}
		var again bytes.Buffer
		if err := got.Encode(&again); err != nil {
			t.Fatal(err)
		}
		if twice, err := table.Decode(again.Bytes()); err != nil || !slices.Equal(twice.Runs, got.Runs) || twice.Texts.Size() != got.Texts.Size() {
			t.Errorf("it does not survive a second reading: %v", err)
		}
	})
}
