package store

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"strings"

	"perron/data/internal/clean"
	"perron/data/internal/streetmap"
	"perron/data/internal/streetmap/osm"
	"perron/data/store/internal/lists"
)

const streetsVersion = 1

// Belgium's extract, whose address the environment may replace.
const (
	belgium         = "belgium"
	belgiumAddress  = "https://download.geofabrik.de/europe/belgium-latest.osm.pbf"
	streetsVariable = "PERRON_BELGIUM_STREETS_URL"
)

// OpenStreets returns the OpenStreetMap extracts that are kept in a folder. They are kept just as feeds
// are, but have no dates and no encoding, and a copy has only what perron uses of its source.
func OpenStreets(dir string) *Feeds { return open(dir, "streets", streetsVersion, extracts{}) }

// ExpandStreets is Expand for an extract: "belgium", a URL, or an .osm.pbf file.
func ExpandStreets(source string) ([]Feed, error) {
	file := source
	switch {
	case strings.EqualFold(source, belgium):
	case clean.IsAddress(source):
		u, err := webAddress(source)
		if err != nil {
			return nil, &streetmap.Error{Name: clean.Address(source), Err: err}
		}
		file = cmp.Or(strings.Trim(path.Base(u.Path), "/."), u.Hostname())
	default:
		if _, err := streetmap.Find(source); err != nil {
			return nil, err
		}
	}
	return []Feed{{Name: nameFor(cmp.Or(streetmap.NameOf(file), "map")), Source: source}}, nil
}

// extracts is the kind of the maps.
type extracts struct{}

func (extracts) noun() string   { return "map" }
func (extracts) ending() string { return streetmap.Ending }

func (extracts) builtIn(source string) (string, bool) {
	return belgium, strings.EqualFold(source, belgium)
}

func (extracts) checkHead(head []byte) error {
	if osm.CheckHead(head) != nil {
		return errors.New("the server sent something that is not an .osm.pbf map, such as an error page")
	}
	return nil
}

func (extracts) fetch(ctx context.Context, s *Feeds, f Feed, have edition, to string) (got edition, err error) {
	r := request{name: f.Name, have: have, to: filepath.Join(filepath.Dir(to), "download")}
	switch {
	case f.Source == belgium:
		r.url, err = belgiumURL()
	case clean.IsAddress(f.Source):
		r.url, err = webAddress(f.Source)
	case s.holds(f.Source):
		err = errOwnFolder
	default:
		return edition{}, distil(ctx, s, f.Name, f.Source, to)
	}
	if err != nil {
		return edition{}, err
	}
	if got, err = s.download(ctx, r); err != nil {
		return got, err
	}
	return got, distil(ctx, s, f.Name, r.to, to)
}

func belgiumURL() (*url.URL, error) {
	u, err := webAddress(cmp.Or(os.Getenv(streetsVariable), belgiumAddress))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", streetsVariable, err)
	}
	return u, nil
}

func distil(ctx context.Context, s *Feeds, name, from, to string) error {
	files, err := streetmap.Find(from)
	if err != nil {
		return err
	}
	files[0].Name = name
	return lists.WriteFrom(to, 0, func(w io.Writer) error {
		buffered := bufio.NewWriter(w)
		return cmp.Or(files[0].Distil(ctx, buffered, s.progress), buffered.Flush())
	})
}

// describe has no need to load the copy: it was made of what had been read.
func (extracts) describe(_ context.Context, _ *Feeds, f *Feed, _ string) error {
	f.Credit = streetmap.Credit + " (ODbL)"
	return nil
}
