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
)

// ErrUnreadable is in the error for a stored file that is damaged, or comes from a newer perron. Such
// a file is never overwritten.
var ErrUnreadable = errors.New("it is left as it is")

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

// read returns the items. A file that does not exist has none.
func (f file[V]) read() ([]V, error) {
	text, err := os.ReadFile(f.path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, fmt.Errorf("%w; %w", err, ErrUnreadable)
	}
	var d document[V]
	err = json.Unmarshal(text, &d) // fills in the version even if the items have another shape
	switch {
	case d.Version > f.version:
		return nil, fromNewerPerron(f.path, d.Version, f.version)
	case err != nil || d.Version < 1:
		return nil, fmt.Errorf("%s is damaged, so mend it or move it away; %w", f.path, ErrUnreadable)
	}
	return d.Items, nil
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
	items, err := f.read()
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
	return replaceDurably(f.path, func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(document[V]{f.version, append([]V{}, items...)})
	})
}

// replaceDurably gives a file a new content, whole or not at all.
func replaceDurably(path string, write func(io.Writer) error) error {
	next := path + ".new"
	defer os.Remove(next)
	if err := writeDurably(next, write); err != nil {
		return err
	}
	return renameDurably(next, path)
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
func writeDurably(path string, write func(io.Writer) error) error {
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o600)
	if err != nil {
		return err
	}
	if err = write(f); err == nil {
		err = f.Sync()
	}
	return cmp.Or(err, f.Close())
}
