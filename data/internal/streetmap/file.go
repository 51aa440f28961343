package streetmap

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"perron/data/internal/clean"
	"perron/data/internal/limits"
	"perron/data/internal/streetmap/gazetteer"
	"perron/data/internal/streetmap/names"
	"perron/data/internal/streetmap/osm"
	"perron/data/internal/streetmap/plane"
	"perron/data/internal/streetmap/streets"
)

// ErrMap is in every Error.
var ErrMap = errors.New("a map cannot be read")

// Error says why an extract cannot be read.
type Error struct {
	Name string
	Err  error
}

func (e *Error) Error() string { return clean.ID(fmt.Sprintf("cannot read map %s: %v", e.Name, e.Err)) }

// Unwrap returns ErrMap and the cause.
func (e *Error) Unwrap() []error { return []error{ErrMap, e.Err} }

// Ending is the ending of an extract's file name.
const Ending = ".osm.pbf"

// NameOf returns the name of the extract at a path: its base name, in lower case, less its ending.
func NameOf(path string) string {
	name := strings.ToLower(filepath.Base(path))
	for _, ending := range []string{".pbf", ".osm", "-latest"} {
		name = strings.TrimSuffix(name, ending)
	}
	return clean.Name(name)
}

// File is an extract, found but not yet read.
type File struct {
	Name, Path string
	// Stamp changes when the content does.
	Stamp string
}

// Find returns the extracts at some paths, each once.
func Find(paths ...string) (files []File, err error) {
	for _, path := range paths {
		f, err := find(path)
		if err != nil {
			return nil, &Error{clean.Address(path), err}
		}
		if !slices.Contains(files, f) {
			files = append(files, f)
		}
	}
	return files, nil
}

func find(path string) (File, error) {
	const sampleBytes = 64 << 10
	info, err := os.Stat(path)
	switch {
	case err != nil && clean.IsAddress(path):
		return File{}, errors.New("it is an address, not a path: download it with perron streets add")
	case errors.Is(err, fs.ErrNotExist):
		return File{}, errors.New("there is no such file")
	case err != nil:
		return File{}, err
	case !info.Mode().IsRegular():
		return File{}, errors.New("it is no plain file: a map is one " + Ending + " file")
	}
	sample, err := limits.ReadStart(path, sampleBytes)
	if err != nil {
		return File{}, err
	}
	absolute, err := filepath.Abs(path)
	return File{NameOf(path), absolute, fmt.Sprint(info.Size(), info.ModTime().UnixNano(), crc32.ChecksumIEEE(sample))}, err
}

// sieve keeps all that a map is made of.
var sieve = osm.Sieve{
	Reads: func(key string) bool { return slices.Contains(keys, key) || names.Reads(key) },
	Node:  gazetteer.Needs,
	Way: func(tags osm.Tags) osm.Need {
		if _, isDrawn := layerOf(tags); isDrawn || streets.IsWalkable(tags) {
			return osm.Whole
		}
		return gazetteer.Needs(tags)
	},
	Relation: func(tags osm.Tags) osm.Need {
		if isWater(tags) {
			return osm.Whole
		}
		return gazetteer.Needs(tags)
	},
}

var keys = slices.Concat(streets.Keys, gazetteer.Keys, drawnKeys)

// read returns what a map is made of. Its error is an *Error, unless the reading was cancelled.
func (f File) read(ctx context.Context, progress func(done float64)) (_ *osm.Extract, err error) {
	defer func() {
		if err != nil {
			err = &Error{f.Name, err}
		}
		err = cmp.Or(ctx.Err(), err)
	}()
	file, err := os.Open(f.Path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	e, err := osm.Read(ctx, io.NewSectionReader(file, 0, info.Size()), sieve, progress)
	if err != nil {
		return nil, err
	}
	if !streets.HasStreets(e) {
		return nil, errors.New("it has no streets to walk on; if it should have, it is cut short")
	}
	return e, limits.MapLength.Check(kilometresIn(e))
}

// kilometresIn returns a rough upper estimate of the length of all ways. The work of compiling grows with that length.
func kilometresIn(e *osm.Extract) int64 {
	var (
		units int64
		line  []plane.Point
	)
	for way := range osm.WayIndex(len(e.Ways.IDs)) {
		for line := range e.Lines(way, &line) {
			for i := 1; i < len(line); i++ {
				units += plane.Span(line[i-1], line[i])
			}
		}
	}
	return int64(float64(units) * plane.MetresPerUnit / 1000)
}

// Distil writes a smaller extract that has only what a map is made of. For a country, it is under a third of the size.
func (f File) Distil(ctx context.Context, to io.Writer, progress func(done float64, doing string)) error {
	const share = 0.8
	e, err := f.read(ctx, func(done float64) { progress(share*done, "Reading the map "+f.Name) })
	if err != nil {
		return err
	}
	progress(share, "Saving what is needed of "+f.Name)
	return e.Write(ctx, to)
}
