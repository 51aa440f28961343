// Package lists keeps lists in JSON files that carry the version of their format.
//
// Several perrons may run at once, and any may be killed. So a file is changed under a lock, and is replaced whole
// or not at all. A file that perron cannot fully understand is never overwritten.
package lists

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"

	"perron/data/internal/charset"
)

// The errors for a file that cannot be read, and for a file that cannot be written, wrap these.
var (
	ErrUnreadable = errors.New("it is left as it is")
	ErrUnwritable = errors.New("nothing has been changed")
)

// document is the content of a File.
type document[V any] struct {
	Version int `json:"version"`
	Items   []V `json:"items"`
}

// File is a list on the disk. A file that does not exist is an empty list.
type File[V any] struct {
	Path    string
	version int
}

// Open returns the list in a folder's file, without reading it. The version is the newest format that perron knows.
func Open[V any](dir, name string, version int) File[V] {
	return File[V]{filepath.Join(dir, name), version}
}

// Read returns the items, and ignores any key that perron does not know.
func (f File[V]) Read() ([]V, error) {
	items, _, err := f.decode()
	return items, err
}

// ReadWhole is Read, but returns an error beside the items if writing them back would lose a key of the file.
func (f File[V]) ReadWhole() ([]V, error) {
	items, text, err := f.decode()
	if err != nil || text == nil {
		return nil, err
	}
	if err := checkKeys(text, reflect.TypeFor[document[V]]()); err != nil {
		return items, f.unreadable(err)
	}
	return items, nil
}

// decode returns the items, and the file's text in UTF-8. The text is nil if the file does not exist.
func (f File[V]) decode() (items []V, text []byte, err error) {
	raw, err := os.ReadFile(AsSaved(f.Path))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil, nil
	} else if err != nil {
		return nil, nil, fmt.Errorf("%w; %w", err, ErrUnreadable)
	}
	var (
		d         document[V]
		syntax    *json.SyntaxError
		wrongKind *json.UnmarshalTypeError
	)
	text, _ = charset.Edited(raw)
	err = json.Unmarshal(text, &d) // fills in the version even if the items have another shape
	switch {
	case d.Version > f.version:
		return nil, nil, FromNewerPerron(f.Path, d.Version, f.version)
	case errors.As(err, &syntax):
		err = fmt.Errorf("is damaged on line %d (%w)", lineAt(text, syntax.Offset), err)
	case errors.As(err, &wrongKind):
		err = fmt.Errorf("is damaged on line %d (%s cannot be a JSON %s)", lineAt(text, wrongKind.Offset), cmp.Or(wrongKind.Field, "the whole"), wrongKind.Value)
	case err != nil:
		err = fmt.Errorf("is damaged (%w)", err)
	case d.Version < 1:
		err = cmp.Or(checkKeys(text, reflect.TypeOf(d)), errors.New("is damaged (it has no version)"))
	default:
		return d.Items, text, nil
	}
	return nil, nil, f.unreadable(err)
}

// unreadable returns the error for a flaw in the file. The flaw is worded to follow the file's name.
func (f File[V]) unreadable(flaw error) error {
	return fmt.Errorf("your %s %w, so mend %s or move it away; %w", filepath.Base(f.Path), flaw, AsSaved(f.Path), ErrUnreadable)
}

// AsSaved returns the path of a file that the user may have edited. Notepad adds .txt to a name, so if the file
// exists only with that ending, AsSaved adds it too.
func AsSaved(path string) string {
	if _, err := os.Lstat(path); err != nil {
		if _, err := os.Stat(path + ".txt"); err == nil {
			return path + ".txt"
		}
	}
	return path
}

// FromNewerPerron returns the error for a file whose format is newer than the known version.
func FromNewerPerron(path string, version, known int) error {
	return fmt.Errorf("%s comes from a newer perron (format %d, and this one knows %d), so upgrade perron; %w", path, version, known, ErrUnreadable)
}

// Edit replaces the items by what change makes of them, under the lock. It waits some seconds for the lock at most.
func (f File[V]) Edit(change func([]V) ([]V, error)) error {
	return LockedBriefly(f.Path, func() error { return f.rewrite(change) })
}

// EditContext is Edit, but waits for the lock until ctx ends.
func (f File[V]) EditContext(ctx context.Context, change func([]V) ([]V, error)) error {
	return locked(ctx, f.Path, func() {}, func() error { return f.rewrite(change) })
}

func (f File[V]) rewrite(change func([]V) ([]V, error)) error {
	items, err := f.ReadWhole()
	if err == nil {
		items, err = change(items)
	}
	if err != nil {
		return err
	}
	return f.Write(items)
}

// Write replaces the items, all at once. The caller must hold the lock.
func (f File[V]) Write(items []V) error {
	text, err := json.MarshalIndent(document[V]{f.version, append([]V{}, items...)}, "", "  ")
	if err != nil {
		return unwritable(f.Path, err)
	}
	return Replace(AsSaved(f.Path), append(text, '\n'))
}

// A Note is the path of a File with one item, which one perron leaves for another. Losing a note costs no more than
// a request, so a note that cannot be read counts as missing. The empty Note keeps nothing.
type Note[V any] string

// NoteIn returns the note in a folder's file, or the empty Note if dir is "".
func NoteIn[V any](dir, name string) Note[V] {
	if dir == "" {
		return ""
	}
	return Note[V](filepath.Join(dir, name))
}

func (n Note[V]) file() File[V] { return File[V]{string(n), 1} }

// Read returns the note's item, and whether there is an item.
func (n Note[V]) Read() (item V, ok bool) {
	if n != "" {
		if items, _ := n.file().Read(); len(items) > 0 {
			return items[0], true
		}
	}
	return item, false
}

// Write replaces the note's item, and reports whether it could. No other perron may be writing the note.
func (n Note[V]) Write(item V) bool { return n != "" && n.file().Write([]V{item}) == nil }

// Locked runs an action under the note's lock, and reports whether it could get the lock before ctx ended.
func (n Note[V]) Locked(ctx context.Context, action func()) bool {
	return n != "" && locked(ctx, string(n), func() {}, func() error {
		action()
		return nil
	}) == nil
}
