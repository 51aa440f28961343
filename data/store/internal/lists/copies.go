package lists

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// WithCopies is a list with a file for each item, such as the copy of each feed's zip.
//
// The list and a copy are two files, and must change together. So, under the list's lock:
//
//  1. the new copy is put beside the old copy, with ".pending" after its name;
//  2. the list is rewritten with the new copy's checksum, and from then on the change counts as made;
//  3. the pending copy takes the old copy's place if the list has its checksum, and is deleted if not.
//
// Step 3 can be taken at any time, so if a perron is killed halfway, the next perron finishes the work.
type WithCopies[V any] struct {
	File[V]
	// The copies lie in Dir, and their names end in Ending.
	Dir, Ending string
	// CopyOf returns the name and the Checksum of an item's copy.
	CopyOf func(V) (name, checksum string)
}

const pendingEnding = ".pending"

// CopyPath returns where the copy with a name lies.
func (c WithCopies[V]) CopyPath(name string) string { return filepath.Join(c.Dir, name+c.Ending) }

// Locked runs an action under the list's lock, with no copy pending. If the lock is slow to come, it calls waiting.
func (c WithCopies[V]) Locked(ctx context.Context, waiting func(), action func() error) error {
	return locked(ctx, c.Path, waiting, func() error {
		if err := c.finish(); err != nil {
			return err
		}
		return action()
	})
}

// Commit writes the items, and makes the file at a path the copy with a name. The caller must hold the lock.
func (c WithCopies[V]) Commit(items []V, name, path string) error {
	pending := c.CopyPath(name) + pendingEnding
	if err := renameDurably(path, pending); err != nil {
		return err
	}
	if err := c.Write(items); err != nil {
		return errors.Join(err, c.finish())
	}
	return renameDurably(pending, c.CopyPath(name))
}

// Recover finishes the work of a perron that was killed. It never waits for the lock, since the perron that holds
// the lock will finish the work.
func (c WithCopies[V]) Recover() error {
	if len(c.pending()) == 0 {
		return nil
	}
	lock := lockOf(c.Path)
	defer lock.Close()
	if free, err := lock.TryLock(); !free {
		return err
	}
	return c.finish()
}

// pending returns the paths of the copies that are between steps 1 and 3.
func (c WithCopies[V]) pending() (paths []string) {
	entries, _ := os.ReadDir(c.Dir) // with no folder, nothing is pending
	for _, entry := range entries {
		if strings.HasSuffix(entry.Name(), c.Ending+pendingEnding) {
			paths = append(paths, filepath.Join(c.Dir, entry.Name()))
		}
	}
	return paths
}

// finish takes step 3 for every pending copy. The caller must hold the lock.
func (c WithCopies[V]) finish() error {
	for _, path := range c.pending() {
		items, err := c.Read()
		if err != nil {
			return err
		}
		sum, _, err := Checksum(path)
		if err != nil {
			return err
		}
		final := strings.TrimSuffix(path, pendingEnding)
		if slices.ContainsFunc(items, func(item V) bool {
			name, listed := c.CopyOf(item)
			return c.CopyPath(name) == final && listed == sum
		}) {
			err = renameDurably(path, final)
		} else {
			err = os.Remove(path)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// Checksum returns a file's SHA-256 in hexadecimal, and the file's size.
func Checksum(path string) (sum string, size int64, err error) {
	f, err := os.Open(path)
	if err != nil {
		return "", 0, err
	}
	defer f.Close()
	hash := sha256.New()
	size, err = io.Copy(hash, f)
	return hex.EncodeToString(hash.Sum(nil)), size, err
}
