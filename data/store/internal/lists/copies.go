package lists

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
)

// Copies is a folder with a file for each item of a list, such as the zip of each feed.
//
// The list and a copy are two files, and must change together. So, under the list's lock:
//
//  1. the new copy is put beside the old copy, with ".pending" after its name;
//  2. the list is rewritten with the new copy's checksum, and from then on the change counts as made;
//  3. the pending copy takes the old copy's place if the list has its checksum, and is deleted if not.
//
// Step 3 can be taken at any time, so if a perron is killed halfway, the next perron finishes the work.
type Copies struct {
	// List is the path of the list. The copies lie in Dir, and their names end in Ending.
	List, Dir, Ending string
	// Checksums reads the list, and returns the checksum of each copy by the copy's path.
	Checksums func() (map[string]string, error)
}

const pendingEnding = ".pending"

// Path returns where the copy with a name lies.
func (c Copies) Path(name string) string { return filepath.Join(c.Dir, name+c.Ending) }

// Locked runs an action under the list's lock, with no copy pending. If the lock is slow to come, it calls waiting.
func (c Copies) Locked(ctx context.Context, waiting func(), action func() error) error {
	return locked(ctx, c.List, waiting, func() error {
		if err := c.finish(); err != nil {
			return err
		}
		return action()
	})
}

// Commit makes the file at a path the copy with a name. It calls writeList for step 2. The caller must hold the lock.
func (c Copies) Commit(name, path string, writeList func() error) error {
	pending := c.Path(name) + pendingEnding
	if err := renameDurably(path, pending); err != nil {
		return err
	}
	if err := writeList(); err != nil {
		return errors.Join(err, c.finish())
	}
	return renameDurably(pending, c.Path(name))
}

// Recover finishes the work of a perron that was killed. It never waits: a perron that holds the lock does that itself.
func (c Copies) Recover() error {
	if len(c.pending()) == 0 {
		return nil
	}
	lock := lockOf(c.List)
	defer lock.Close()
	if free, err := lock.TryLock(); !free {
		return err
	}
	return c.finish()
}

// pending returns the paths of the copies that are between steps 1 and 3.
func (c Copies) pending() (paths []string) {
	entries, _ := os.ReadDir(c.Dir) // with no folder, nothing is pending
	for _, entry := range entries {
		if strings.HasSuffix(entry.Name(), c.Ending+pendingEnding) {
			paths = append(paths, filepath.Join(c.Dir, entry.Name()))
		}
	}
	return paths
}

// finish takes step 3 for every pending copy. The caller must hold the lock.
func (c Copies) finish() error {
	for _, path := range c.pending() {
		listed, err := c.Checksums()
		if err != nil {
			return err
		}
		sum, err := Checksum(path)
		if err != nil {
			return err
		}
		if final := strings.TrimSuffix(path, pendingEnding); listed[final] == sum {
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

// Checksum returns a file's SHA-256, in hexadecimal.
func Checksum(path string) (string, error) {
	f, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer f.Close()
	hash := sha256.New()
	_, err = io.Copy(hash, f)
	return hex.EncodeToString(hash.Sum(nil)), err
}
