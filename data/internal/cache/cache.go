// Package cache keeps what has been compiled in a folder, and maps it into memory.
//
// A file's name comes from the paths of what it was made of, and its first bytes from their contents and
// from the program, so a changed feed or another build replaces the entry.
//
// A file is never changed in place: it is written under another name and renamed, so that readers and
// other writers see a whole one or none.
package cache

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"time"

	"perron/data/internal/fault"
	"perron/data/memory"
)

// Kind is what an entry holds, and the ending of its file.
type Kind string

// The kinds.
const (
	Timetable Kind = ".timetable"
	Map       Kind = ".map"
	Footpaths Kind = ".footpaths"
	Shapes    Kind = ".shapes"
)

var kinds = []Kind{Timetable, Map, Footpaths, Shapes}

const (
	partialEnding = ".partial"
	// abandonedAfter is the age at which a partial file is taken to have lost its writer.
	abandonedAfter = 10 * time.Minute
)

// The folder holds at most so much, besides the newest entry and the map that was last used, which may be
// larger by itself. The longest unused goes first.
const (
	mostBytes   = 1 << 30
	mostEntries = 15
)

// Key says what something was made of: the Name stays the same when that changes, and the Stamp does not.
type Key struct{ Name, Stamp string }

// And returns the key of what was made of one more thing.
func (k Key) And(name, stamp string) Key {
	return Key{fmt.Sprintf("%s%q\n", k.Name, name), fmt.Sprintf("%s%q\n", k.Stamp, stamp)}
}

// Entry is the place in the cache of one thing. The zero Entry keeps nothing.
type Entry struct {
	path  string
	stamp [sha256.Size]byte
}

// For returns the entry for a key, in a folder unless that is "".
func For(dir string, kind Kind, key Key) Entry {
	const nameBytes = 12
	if dir == "" {
		return Entry{}
	}
	name := sha256.Sum256([]byte(key.Name))
	return Entry{filepath.Join(dir, hex.EncodeToString(name[:nameBytes])+string(kind)), sha256.Sum256([]byte(build() + "\n" + key.Stamp))}
}

// Format is how a T lies in a file. Decode goes on using the bytes.
type Format[T any] struct {
	Encode func(*T, io.Writer) error
	Decode func(b []byte, discard func()) (*T, error)
	// Paged says that the value checks its own bytes as it uses them, and calls discard if they are damaged.
	// Otherwise Decode is given only bytes that have all been checked.
	Paged bool
}

// Get returns what an entry holds. If that is missing, stale or damaged, it is built and saved.
//
// Calling release gives the memory back. The value stays sound, and is unmapped once nothing refers to it.
func (f Format[T]) Get(e Entry, build func() (*T, error)) (value *T, release func() error, err error) {
	if value, release, err = f.open(e); err == nil {
		return value, release, nil
	}
	built, err := build()
	if err != nil {
		return nil, nil, err
	}
	if e.path != "" && e.save(func(w io.Writer) error { return f.encode(built, w) }) == nil {
		if value, release, err = f.open(e); err == nil {
			debug.FreeOSMemory() // what the building took is several times what is left
			return value, release, nil
		}
	}
	return built, func() error { return nil }, nil
}

func (f Format[T]) encode(value *T, w io.Writer) error {
	if f.Paged {
		return f.Encode(value, w)
	}
	return writeSummed(w, func(w io.Writer) error { return f.Encode(value, w) })
}

var errStale = errors.New("the entry is stale")

func (f Format[T]) open(e Entry) (value *T, release func() error, err error) {
	mapped, err := mapFile(e.path)
	if err != nil {
		return nil, nil, err
	}
	if !f.Paged {
		memory.PreferHugePages(mapped)
	}
	err = fault.Guard(func() (err error) {
		value, err = f.decode(e, mapped)
		return err
	})
	if err != nil {
		mapped.unmap()
		return nil, nil, err
	}
	_ = os.Chtimes(e.path, time.Time{}, time.Now()) // marks it as used; a read-only cache serves all the same
	return value, sync.OnceValue(func() error {
		err := mapped.shed()
		runtime.AddCleanup(value, mapping.unmap, mapped)
		return err
	}), nil
}

func (f Format[T]) decode(e Entry, file mapping) (_ *T, err error) {
	body, current := bytes.CutPrefix(file, e.stamp[:])
	if !current {
		return nil, errStale
	}
	if !f.Paged {
		if body, err = checkSummed(body); err != nil {
			return nil, err
		}
	}
	return f.Decode(body, func() { _ = os.Remove(e.path) }) // another perron may have done so
}

// save writes the entry. It makes room first, since the disk may be full.
func (e Entry) save(encode func(io.Writer) error) error {
	dir := filepath.Dir(e.path)
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return err
	}
	e.prune(mostEntries, mostBytes)
	f, err := os.CreateTemp(dir, "*"+partialEnding)
	if err != nil {
		return err
	}
	// There is no Sync: what a power cut damages fails its checksum.
	w := newHugeWriter(f)
	_, err = w.Write(e.stamp[:])
	if err = errors.Join(err, encode(w), w.flush(), f.Close()); err == nil {
		err = os.Rename(f.Name(), e.path)
	}
	if err != nil {
		return errors.Join(err, os.Remove(f.Name()))
	}
	return nil
}

func (e Entry) prune(entries int, bytes int64) {
	dir := filepath.Dir(e.path)
	listing, _ := os.ReadDir(dir) // what cannot be listed stays
	var others []fs.FileInfo
	for _, item := range listing {
		if info, err := item.Info(); err == nil && item.Name() != filepath.Base(e.path) {
			others = append(others, info)
		}
	}
	slices.SortFunc(others, func(a, b fs.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	if i := slices.IndexFunc(others, func(info fs.FileInfo) bool { return filepath.Ext(info.Name()) == string(Map) }); i >= 0 {
		others = slices.Delete(others, i, i+1)
	}
	for _, info := range others {
		surplus := strings.HasSuffix(info.Name(), partialEnding) && time.Since(info.ModTime()) > abandonedAfter
		if slices.Contains(kinds, Kind(filepath.Ext(info.Name()))) {
			entries, bytes = entries-1, bytes-info.Size()
			surplus = entries < 0 || bytes < 0
		}
		if surplus {
			_ = os.Remove(filepath.Join(dir, info.Name())) // another perron may have it open, or have removed it
		}
	}
}
