package store

import (
	"bufio"
	"cmp"
	"context"
	"io"
	"strings"

	"perron/data/internal/clean"
	"perron/data/internal/streetmap"
	"perron/data/internal/streetmap/osm"
	"perron/data/store/internal/downloads"
	"perron/data/store/internal/lists"
)

// extracts is the kind of the maps.
var extracts = kind{
	noun: "map", folder: "streets", ending: streetmap.Ending, version: 1,
	builtIn: []string{downloads.Belgium},
	format:  "an .osm.pbf map",
	isHead:  func(head []byte) bool { return osm.CheckHead(head) == nil },
	convert: distil, convertsDownloads: true,
	describe: func(_ context.Context, f *Feed, _ string, _ downloads.Progress) error {
		f.Credit = streetmap.Credit + " (ODbL)" // the copy need not be loaded: distil has read all that is in it
		return nil
	},
}

// OpenStreets returns the maps, or OpenStreetMap extracts, that are kept in a folder. Maps are kept just as feeds are,
// but have no dates and no encoding, and a map's copy has only the parts that perron uses.
func OpenStreets(dir string) *Feeds { return open(dir, extracts) }

// ExpandStreets is Expand for a map: "belgium", a URL, or an .osm.pbf file.
func ExpandStreets(source string) (_ []Feed, err error) {
	file := source
	switch {
	case strings.EqualFold(source, downloads.Belgium):
	case clean.IsAddress(source):
		if file, err = fileAt(source); err != nil {
			return nil, &streetmap.Error{Name: clean.Address(source), Err: err}
		}
	default:
		if _, err := streetmap.Find(source); err != nil {
			return nil, err
		}
	}
	return []Feed{{Name: nameFor(cmp.Or(streetmap.NameOf(file), "map")), Source: source}}, nil
}

// distil writes the parts of an extract that perron uses.
func distil(ctx context.Context, name, from, to string, progress downloads.Progress) error {
	files, err := streetmap.Find(from)
	if err != nil {
		return err
	}
	files[0].Name = name
	return lists.WriteFrom(to, 0, func(w io.Writer) error {
		buffered := bufio.NewWriter(w)
		return cmp.Or(files[0].Distil(ctx, buffered, progress), buffered.Flush())
	})
}
