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

	"github.com/gofrs/flock"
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
		return nil, fmt.Errorf("%s comes from a newer perron (format %d, and this one knows %d), so upgrade perron; %w", f.path, d.Version, f.version, ErrUnreadable)
	case err != nil || d.Version < 1:
		return nil, fmt.Errorf("%s is damaged, so mend it or move it away; %w", f.path, ErrUnreadable)
	}
	return d.Items, nil
}

// change replaces the items with what edit makes of them, while other perrons wait. The new list is
// safely on disk before edit's commit, if it has one, is called, and takes effect only after that.
func (f file[V]) change(edit func([]V) (items []V, commit func() error, err error)) error {
	if err := os.MkdirAll(filepath.Dir(f.path), 0o700); err != nil {
		return err
	}
	lock := flock.New(f.path + ".lock")
	if err := lock.Lock(); err != nil {
		return err
	}
	defer lock.Close()
	items, err := f.read()
	if err != nil {
		return err
	}
	items, commit, err := edit(items)
	if err != nil {
		return err
	}
	next := f.path + ".new"
	defer os.Remove(next)
	err = writeDurably(next, func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(document[V]{f.version, append([]V{}, items...)})
	})
	if err == nil && commit != nil {
		err = commit()
	}
	if err != nil {
		return err
	}
	return os.Rename(next, f.path)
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
