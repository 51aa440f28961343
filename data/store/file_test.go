package store

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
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

func TestAListThatNotepadSavedIsRead(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		file string
		form encoding.Encoding
	}{
		{"places.json", unicode.UTF8BOM}, {"places.json", unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)},
		{"places.json", charmap.Windows1252}, {"places.json.txt", unicode.UTF8},
	} {
		dir := t.TempDir()
		text, err := c.form.NewEncoder().String("{\"version\": 1,\r\n\"items\": [{\"name\": \"Mémé\"}]}\r\n")
		must(t, errors.Join(err, os.WriteFile(filepath.Join(dir, c.file), []byte(text), 0o600), OpenPlaces(dir).Add("work", End{})))
		if places, err := OpenPlaces(dir).List(); err != nil || len(places) != 2 || places[0].Name != "Mémé" {
			t.Errorf("%s in %v: got %+v (%v)", c.file, c.form, places, err)
		}
	}
}

func TestASymbolicLinkStaysOne(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	link, target := filepath.Join(dir, "places.json"), filepath.Join("dotfiles", "mine.json")
	must(t, os.Mkdir(filepath.Join(dir, "dotfiles"), 0o700))
	if err := os.Symlink(target, link); err != nil {
		t.Skip(err)
	}
	for _, name := range []string{"home", "work"} { // at first, the link leads nowhere
		must(t, OpenPlaces(dir).Add(name, End{}))
		text, err := os.ReadFile(filepath.Join(dir, target))
		if now, _ := os.Readlink(link); now != target || !strings.Contains(string(text), name) {
			t.Errorf("it leads to %q, and its target has %s (%v)", now, text, err)
		}
	}
}
