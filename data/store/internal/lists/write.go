package lists

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Replace gives a file a new content, whole or not at all. A symbolic link stays, and its target is replaced.
func Replace(path string, content []byte) error {
	path = targetOf(path)
	next := path + ".new"
	defer os.Remove(next)
	err := WriteFrom(next, 0, func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	})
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
	return fmt.Errorf("cannot write %s: %w; %w", path, WithoutPath(err), ErrUnwritable)
}

// WithoutPath returns the cause of a file's error, for a message that names the file already.
func WithoutPath(err error) error {
	if onDisk := (*fs.PathError)(nil); errors.As(err, &onDisk) {
		return onDisk.Err
	}
	return err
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

// renameDurably renames a file and syncs its folder, so that a power cut cannot keep a later step but lose the rename.
func renameDurably(from, to string) error {
	if err := os.Rename(from, to); err != nil {
		return err
	}
	if dir, err := os.Open(filepath.Dir(to)); err == nil {
		defer dir.Close()
		_ = dir.Sync() // not every system can sync a folder
	}
	return nil
}

// WriteFrom adds to a file that is offset bytes long, and returns once the content is on the disk. With an offset
// of 0, it makes a new file or empties the old file.
func WriteFrom(path string, offset int64, write func(io.Writer) error) error {
	mode := os.O_APPEND
	if offset == 0 {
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
