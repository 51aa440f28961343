package store_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"perron/data/store"
)

func configOf(t *testing.T, name, text string) *store.Config {
	t.Helper()
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return store.OpenConfig(dir)
}

func TestAConfigIsReadAsNotepadSavesIt(t *testing.T) {
	t.Parallel()
	const text = "# café\r\navoid = ['Liège', \"Gent\"] # two\r\n\r\nradius = 1_000\r\nbike = true"
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	ansi, _ := charmap.Windows1252.NewEncoder().String(text)
	for name, c := range map[string]*store.Config{
		"UTF-8": configOf(t, "config.toml", text), "with a byte order mark": configOf(t, "config.toml", "\ufeff"+text),
		"UTF-16": configOf(t, "config.toml", wide), "ANSI": configOf(t, "config.toml", ansi), "with .txt": configOf(t, "config.toml.txt", text),
	} {
		got, err := c.Read()
		if want := "[{avoid [Liège Gent] true 2} {radius [1000] false 4} {bike [true] false 5}]"; err != nil || fmt.Sprint(got) != want {
			t.Errorf("%s: got %v (%v)", name, got, err)
		}
	}
}

func TestABadConfigIsNamedWithItsLineAndLeftAlone(t *testing.T) {
	t.Parallel()
	for text, want := range map[string]string{
		"a = 1\nchange = 5m\n":      "line 2: ",
		"\n\nfeed = \"C:\\gtfs\"\n": "single quotes",
		"a = 1\n# b\na = 2\n":       "line 3: a is set already, on line 1",
		"a = 1\n[route]\n":          "line 2: [route] is a table",
		"a = {b = 1}\n":             "line 1: a takes a plain value",
		"a = [[1]]\n":               "line 1: a takes a plain value",
		"version = 'new'\n":         "line 1: version",
		"version = 2\n[more]\n":     "newer perron",
	} {
		c := configOf(t, "config.toml", text)
		_, err := c.Read()
		if err == nil || !strings.Contains(err.Error(), want) || errors.Is(err, store.ErrUnreadable) != (want == "newer perron") {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
		err = c.Save([]store.Setting{{Key: "b", Values: []string{"1"}}})
		if kept, _ := os.ReadFile(c.Path()); err == nil || string(kept) != text {
			t.Errorf("%q becomes %q", text, kept)
		}
	}
}

func TestSavingKeepsEveryComment(t *testing.T) {
	t.Parallel()
	before := "\ufeff# mine\nradius   =  300  # short legs\nbike = true # summer\nchange = '3m'\nlang = 'nl'\nwithout = [ # never\n  'bus', # sick\n]\nslack = 5"
	after := "\ufeff# mine\nradius   =  400  # short legs\n# summer\nlang = 'nl'\n# never\n# sick\nwithout = [\"tram\"]\nslack = 5\nversion = 1\n" +
		`avoid = ["a \"b\" \\ #c", "7"]` + "\n"
	for _, lineEnd := range []string{"\n", "\r\n"} {
		c := configOf(t, "config.toml", strings.ReplaceAll(before, "\n", lineEnd))
		err := c.Save([]store.Setting{
			{Key: "radius", Values: []string{"400"}}, {Key: "bike"}, {Key: "change"}, {Key: "lang", Values: []string{"nl"}}, {Key: "absent"},
			{Key: "without", Values: []string{"tram"}, IsList: true}, {Key: "avoid", Values: []string{`a "b" \ #c`, "7"}, IsList: true},
		})
		if got, _ := os.ReadFile(c.Path()); err != nil || string(got) != strings.ReplaceAll(after, "\n", lineEnd) {
			t.Errorf("got %q (%v)", got, err)
		}
	}
}

func TestSavingGoesThroughALink(t *testing.T) {
	t.Parallel()
	own, dir := configOf(t, "config.toml", "# in my dotfiles\n"), t.TempDir()
	if err := os.Symlink(own.Path(), filepath.Join(dir, "config.toml")); err != nil {
		t.Skip(err)
	}
	err := store.OpenConfig(dir).Save([]store.Setting{{Key: "bike", Values: []string{"true"}}})
	if got, _ := own.Read(); err != nil || len(got) != 1 {
		t.Errorf("got %v (%v)", got, err)
	}
}
