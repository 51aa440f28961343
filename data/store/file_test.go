package store

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestAFileThatWouldLoseAKeyIsNeverWritten(t *testing.T) {
	t.Parallel()
	changes := map[string]func(dir string) error{
		"places.json": func(dir string) error { return OpenPlaces(dir).Add("work", End{Ref: "id:1"}) },
		"stars.json":  func(dir string) error { return OpenStars(dir).Add(Star{}) },
		"recent.json": func(dir string) error { return OpenRecent(dir).Add(Place{}) },
		"feeds.json": func(dir string) error {
			_, _, err := OpenFeeds(dir).Add(t.Context(), Feed{Name: "town", Source: t.TempDir()}, false)
			return err
		},
	}
	for _, c := range []struct{ file, text, want string }{
		{"places.json", `{"version": 1,` + "\n" + `"itmes": [{"name": "home"}]}`, `unknown key "itmes" on line 2`},
		{"places.json", `{"format": 1, "items": []}`, `unknown key "format" on line 1`},
		{"places.json", `{"version": 1, "items": [{"name": "home",` + "\r\n\r\n" + `"end": {"ref": "id:2", "note": "x"}}]}`, `unknown key "note" on line 3`},
		{"places.json", `{"version": 1, "items": [{"name": "home"}],` + "\n" + `"items": []}`, `key "items" a second time on line 2`},
		{"stars.json", `{"version": 1, "items": [{"via": {"name": "Kerk"},` + "\n" + `"name": "commute"}]}`, `unknown key "name" on line 2`},
		{"stars.json", `{"version": 1, "items": [{` + "\n" + `"bike": "yes"}]}`, `line 2 (items.bike`},
		{"stars.json", `{"version": 1, "items": [{},` + "\n" + `]}`, `damaged on line 2`},
		{"recent.json", `{"version": 1, "items": [], "mine": 1}`, `unknown key "mine"`},
		{"feeds.json", `{"version": 3, "items": [{"name": "a", "sha256": "", "lvie": []}]}`, `unknown key "lvie"`},
	} {
		path := filepath.Join(t.TempDir(), c.file)
		must(t, os.WriteFile(path, []byte(c.text), 0o600))
		err := changes[c.file](filepath.Dir(path))
		if now, _ := os.ReadFile(path); !errors.Is(err, ErrUnreadable) || !strings.Contains(err.Error(), c.want) || string(now) != c.text {
			t.Errorf("%s: got %v, and the file is now %s", c.text, err, now)
		}
	}
}

func TestAFileWithAnExtraKeyStillOpens(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	for _, name := range []string{"places.json", "feeds.json"} {
		must(t, os.WriteFile(filepath.Join(dir, name), []byte(`{"version": 1, "items": [{"name": "home", "note": "x"}]}`), 0o600))
	}
	places, err := OpenPlaces(dir).List()
	if feeds := names(t, OpenFeeds(dir)); len(places) != 1 || err == nil || len(feeds) != 1 {
		t.Errorf("got %+v (%v), and the feeds %q", places, err, feeds)
	}
}
