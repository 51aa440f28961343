// Package cache keeps what has been compiled in a folder, and maps it into memory.
//
// A file's name comes from the paths of what it was made of, and its first bytes from their contents and
// from the program, so a changed feed or another build replaces the entry.
//
// A file is never changed in place: it is written under another name and renamed, so that readers and
// other writers see a whole file or no file.
package cache

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"perron/data/internal/mapped"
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

// The folder holds at most mostBytes and mostEntries, besides the newest entry and the map that was last used, either
// of which may be larger by itself. The entry that has been unused for longest is removed first.
const (
	mostBytes   = 1 << 30
	mostEntries = 15
)

// Key says what something was made from. The Name says which sources, and the Stamp changes when their content does.
type Key struct{ Name, Stamp string }

// And returns the key with one more source added.
func (k Key) And(name, stamp string) Key {
	return Key{fmt.Sprintf("%s%q\n", k.Name, name), fmt.Sprintf("%s%q\n", k.Stamp, stamp)}
}

// Entry is the place in the cache of one thing. The zero Entry keeps nothing.
type Entry struct {
	path  string
	stamp mapped.Stamp
}

// For returns the entry for a key in a folder. If dir is "", the entry keeps nothing.
func For(dir string, kind Kind, key Key) Entry {
	const nameBytes = 12
	if dir == "" {
		return Entry{}
	}
	name := sha256.Sum256([]byte(key.Name))
	return Entry{filepath.Join(dir, hex.EncodeToString(name[:nameBytes])+string(kind)), sha256.Sum256([]byte(build() + "\n" + key.Stamp))}
}

// Get returns the value that an entry holds. If the entry is missing, stale or damaged, the value is built and saved.
//
// Calling release gives the memory back. The value goes on working, and is unmapped once nothing refers to it.
func Get[T any, V mapped.Value[T]](e Entry, build func() (*T, error)) (value *T, release func() error, err error) {
	if value, release, err = mapped.Open[T, V](e.path, e.stamp); err == nil {
		_ = os.Chtimes(e.path, time.Time{}, time.Now()) // marks the entry as used; a read-only cache serves all the same
		return value, release, nil
	}
	built, err := build()
	if err != nil {
		return nil, nil, err
	}
	if e.path != "" && e.save(V(built).Parts()) == nil {
		if value, release, err = mapped.Open[T, V](e.path, e.stamp); err == nil {
			debug.FreeOSMemory() // building took several times the memory that the mapped value needs
			return value, release, nil
		}
	}
	return built, func() error { return nil }, nil
}

// save writes the entry. It makes room first, since the disk may be full.
func (e Entry) save(parts mapped.Parts) error {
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
	if err = errors.Join(mapped.Write(f, e.stamp, parts), f.Close()); err == nil {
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
