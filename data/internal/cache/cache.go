// Package cache keeps compiled tables in a folder, and maps them into memory.
//
// A file's name comes from the feeds' paths, and its first bytes from their contents and from the
// program, so a changed feed or another build replaces the entry.
//
// A file is never changed in place: it is written under another name and renamed, so that readers and
// other writers see a whole one or none.
package cache

import (
	"bufio"
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"time"

	"perron/data/internal/fault"
	"perron/data/internal/gtfs"
	"perron/data/internal/table"
)

const (
	ending        = ".timetable"
	partialEnding = ".partial"
	// abandonedAfter is the age at which a partial file is taken to have lost its writer.
	abandonedAfter = 10 * time.Minute
)

// The folder holds at most so much, besides the newest entry. The longest unused goes first.
const (
	mostBytes   = 1 << 30
	mostEntries = 15
)

// Entry is the place in the cache of one set of feeds.
type Entry struct {
	path  string
	stamp [sha256.Size]byte
}

// For returns the entry for some feeds as they are now.
func For(dir string, sources gtfs.Sources) (Entry, error) {
	name, stamp := sha256.New(), sha256.New()
	fmt.Fprintln(stamp, build())
	for _, s := range sources {
		contents, err := s.Stamp()
		if err != nil {
			return Entry{}, err
		}
		fmt.Fprintf(name, "%q %q\n", s.Name, s.Path)
		fmt.Fprintf(stamp, "%q %q\n", s.Name, contents)
	}
	const nameBytes = 12
	return Entry{filepath.Join(dir, hex.EncodeToString(name.Sum(nil)[:nameBytes])+ending), [sha256.Size]byte(stamp.Sum(nil))}, nil
}

var errStale = errors.New("the compiled timetable is stale")

// Open maps the entry's table into memory. Any error means only that the table must be compiled again.
//
// Calling release gives the memory back. The table stays sound, and is unmapped once nothing refers to it.
func (e Entry) Open() (t *table.Table, release func() error, err error) {
	mapped, err := mapFile(e.path)
	if err != nil {
		return nil, nil, err
	}
	err = fault.Guard(func() (err error) {
		t, err = e.decode(mapped)
		return err
	})
	if err != nil {
		mapped.unmap()
		return nil, nil, err
	}
	_ = os.Chtimes(e.path, time.Time{}, time.Now()) // marks it as used; a read-only cache serves all the same
	return t, sync.OnceValue(func() error {
		err := mapped.shed()
		runtime.AddCleanup(t, mapping.unmap, mapped)
		return err
	}), nil
}

func (e Entry) decode(b []byte) (*table.Table, error) {
	body, current := bytes.CutPrefix(b, e.stamp[:])
	if !current {
		return nil, errStale
	}
	return table.Decode(body)
}

// Save writes a table as the entry. It makes room first, since the disk may be full.
func (e Entry) Save(t *table.Table) error {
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
	w := bufio.NewWriter(f)
	_, err = w.Write(e.stamp[:])
	if err = errors.Join(err, t.Encode(w), w.Flush(), f.Close()); err == nil {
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
	for _, info := range others {
		surplus := strings.HasSuffix(info.Name(), partialEnding) && time.Since(info.ModTime()) > abandonedAfter
		if strings.HasSuffix(info.Name(), ending) {
			entries, bytes = entries-1, bytes-info.Size()
			surplus = entries < 0 || bytes < 0
		}
		if surplus {
			_ = os.Remove(filepath.Join(dir, info.Name())) // another perron may have it open, or have removed it
		}
	}
}
