package lists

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

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

type item struct {
	Name     string `json:"name"`
	Checksum string `json:"sha256,omitempty"`
}

func listIn(dir string) File[item] { return Open[item](dir, "places.json", 1) }

func addTo(dir, name string) error {
	return listIn(dir).Edit(func(all []item) ([]item, error) { return append(all, item{Name: name}), nil })
}

func TestAListIsWrittenAsIndentedJSONWithItsVersion(t *testing.T) {
	t.Parallel()
	list := listIn(t.TempDir())
	for want, items := range map[string][]item{
		"{\n  \"version\": 1,\n  \"items\": []\n}\n":                                                  nil,
		"{\n  \"version\": 1,\n  \"items\": [\n    {\n      \"name\": \"B\\u0026B\"\n    }\n  ]\n}\n": {{Name: "B&B"}},
	} {
		must(t, list.Write(items))
		if got, err := os.ReadFile(list.Path); string(got) != want {
			t.Errorf("got %s (%v), want %s", got, err, want)
		}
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
		must(t, errors.Join(err, os.WriteFile(filepath.Join(dir, c.file), []byte(text), 0o600), addTo(dir, "work")))
		if places, err := listIn(dir).ReadWhole(); err != nil || len(places) != 2 || places[0].Name != "Mémé" {
			t.Errorf("%s in %v: got %+v (%v)", c.file, c.form, places, err)
		}
	}
}

func TestWritingGoesThroughASymbolicLink(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	link, target := filepath.Join(dir, "places.json"), filepath.Join("dotfiles", "mine.json")
	must(t, os.Mkdir(filepath.Join(dir, "dotfiles"), 0o700))
	if err := os.Symlink(target, link); err != nil {
		t.Skip(err)
	}
	for _, name := range []string{"home", "work"} { // at first, the link leads nowhere
		must(t, addTo(dir, name))
		text, err := os.ReadFile(filepath.Join(dir, target))
		if now, _ := os.Readlink(link); now != target || !strings.Contains(string(text), name) {
			t.Errorf("the link leads to %q, and its target has %s (%v)", now, text, err)
		}
	}
}

func TestANoteIsMissingUnlessItCanBeRead(t *testing.T) {
	t.Parallel()
	note, nowhere := NoteIn[int](t.TempDir(), "new/note.json"), NoteIn[int]("", "note.json")
	if nowhere.Write(1) || nowhere.Locked(t.Context(), func() {}) {
		t.Error("a note with no folder was written or locked")
	}
	note.Locked(t.Context(), func() { note.Write(7) })
	if got, ok := note.Read(); got != 7 || !ok {
		t.Errorf("got %d and %t", got, ok)
	}
	must(t, os.WriteFile(string(note), []byte("{"), 0o600))
	if _, ok := note.Read(); ok {
		t.Error("a damaged note was read")
	}
}

func TestAPendingCopyIsLeftToThePerronThatHoldsTheLock(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	list := WithCopies[item]{listIn(dir), dir, ".zip", func(i item) (string, string) { return i.Name, i.Checksum }}
	must(t, list.Locked(t.Context(), func() {}, func() error {
		must(t, errors.Join(os.WriteFile(list.CopyPath("x")+pendingEnding, nil, 0o600), list.Recover()))
		if len(list.pending()) != 1 {
			t.Error("a reader has deleted the copy during a commit")
		}
		return nil
	}))
	if err := list.Recover(); err != nil || len(list.pending()) > 0 {
		t.Errorf("a copy that the list lacks is still pending (%v)", err)
	}
}
