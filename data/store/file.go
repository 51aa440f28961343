package store

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"

	"perron/data/internal/charset"
)

// ErrUnreadable is in the error for a stored file that is damaged, or comes from a newer perron. Such
// a file is never overwritten.
var ErrUnreadable = errors.New("it is left as it is")

// ErrUnwritable is in the error for a stored file that cannot be written, as on a full disk.
var ErrUnwritable = errors.New("nothing has been changed")

// document is the content of a stored JSON file.
type document[V any] struct {
	Version int `json:"version"`
	Items   []V `json:"items"`
}

// file is a stored list in one version of its format.
type file[V any] struct {
	path    string
	version int
}

// read returns the items, as far as perron knows their keys. A file that does not exist has none.
func (f file[V]) read() ([]V, error) {
	items, _, err := f.decode()
	return items, err
}

// readWhole is read, with an error beside the items if the file has a key that they lack. Writing them would lose it.
func (f file[V]) readWhole() ([]V, error) {
	items, text, err := f.decode()
	if err != nil || text == nil {
		return nil, err
	}
	if err := checkKeys(text, reflect.TypeFor[document[V]]()); err != nil {
		return items, f.flawed(err)
	}
	return items, nil
}

// decode returns the items, and the text in UTF-8. That is nil if the file does not exist.
func (f file[V]) decode() (items []V, text []byte, err error) {
	raw, err := os.ReadFile(asSaved(f.path))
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
		return nil, nil, fromNewerPerron(f.path, d.Version, f.version)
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
	return nil, nil, f.flawed(err)
}

// flawed returns the error for a flaw, which is worded to follow the name of the file.
func (f file[V]) flawed(flaw error) error {
	return fmt.Errorf("your %s %w, so mend %s or move it away; %w", filepath.Base(f.path), flaw, asSaved(f.path), ErrUnreadable)
}

// asSaved returns a path or, if there is only that, the path with the .txt that Notepad puts after it.
func asSaved(path string) string {
	if _, err := os.Lstat(path); err != nil {
		if _, err := os.Stat(path + ".txt"); err == nil {
			return path + ".txt"
		}
	}
	return path
}

func fromNewerPerron(path string, version, known int) error {
	return fmt.Errorf("%s comes from a newer perron (format %d, and this one knows %d), so upgrade perron; %w", path, version, known, ErrUnreadable)
}

// edit replaces the items by what a function makes of them, while other perrons wait.
func (f file[V]) edit(change func([]V) ([]V, error)) error {
	return briefly(f.path, func() error { return f.rewrite(change) })
}

// rewrite is edit for one who holds the lock.
func (f file[V]) rewrite(change func([]V) ([]V, error)) error {
	items, err := f.readWhole()
	if err == nil {
		items, err = change(items)
	}
	if err != nil {
		return err
	}
	return f.write(items)
}

// write replaces the items, all at once. The lock must be held.
func (f file[V]) write(items []V) error {
	return replaceDurably(asSaved(f.path), func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(document[V]{f.version, append([]V{}, items...)})
	})
}

// replaceDurably gives a file a new content, whole or not at all. A symbolic link stays, and its target is replaced.
func replaceDurably(path string, write func(io.Writer) error) error {
	path = targetOf(path)
	next := path + ".new"
	defer os.Remove(next)
	err := writeDurably(next, write)
	if err == nil {
		err = renameDurably(next, path)
	}
	return unwritable(path, err)
}

// unwritable returns the error for a file that could not be written, or nil if err is nil.
func unwritable(path string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot write %s: %w; %w", path, withoutPath(err), ErrUnwritable)
}

// targetOf follows the symbolic links at a path, also to a file that does not exist yet.
func targetOf(path string) string {
	const mostLinks = 40
	for range mostLinks {
		target, err := os.Readlink(path)
		if err != nil {
			break
		}
		if dir, _ := filepath.Split(path); !filepath.IsAbs(target) {
			target = dir + target // not cleaned: dir may itself be a link, which changes what .. means
		}
		path = target
	}
	return path
}

// renameDurably renames a file, and sees to it that a power cut does not put a later step first.
func renameDurably(from, to string) error {
	if err := os.Rename(from, to); err != nil {
		return err
	}
	if dir, err := os.Open(filepath.Dir(to)); err == nil {
		defer dir.Close()
		_ = dir.Sync() // not every system can
	}
	return nil
}

// writeDurably makes a file, and returns once its content is on the disk.
func writeDurably(path string, write func(io.Writer) error) error { return writeFrom(path, 0, write) }

// writeFrom is writeDurably for the rest of a file that has so many bytes. With none, it empties the file first.
func writeFrom(path string, has int64, write func(io.Writer) error) error {
	mode := os.O_APPEND
	if has == 0 {
		mode = os.O_CREATE | os.O_TRUNC
	}
	f, err := os.OpenFile(path, os.O_WRONLY|mode, 0o600)
	if err != nil {
		return err
	}
	if err = write(f); err == nil {
		err = f.Sync()
	}
	return cmp.Or(err, f.Close())
}
