package data

import (
	"context"
	"errors"
	"fmt"

	"perron/data/internal/cache"
	"perron/data/internal/compile"
	"perron/data/internal/limits"
	"perron/data/internal/streetmap"
	"perron/data/internal/streetmap/plane"
	"perron/data/internal/table"
)

// ErrStreets is in every error that comes from a map that cannot be read, or that passes a limit.
var ErrStreets = streetmap.ErrMap

// StreetMap describes the map of a timetable.
type StreetMap struct {
	// Extracts are the names of its files. Idle are those of them that cover none of the stops.
	Extracts, Idle []string
	// Joined is how many stops lie on its streets. If none does, the map is not used at all.
	Joined    int
	Addresses int
	// Credit must go wherever the map is shown.
	Credit string
}

var mapFormat = cache.Format[streetmap.Map]{Encode: (*streetmap.Map).Encode, Decode: streetmap.Decode, Paged: true}

// openStreets gives the timetable its map, and its table with walks along that. It is told how to get the
// table with straight ones.
func (t *Timetable) openStreets(ctx context.Context, straight func() (*table.Table, error)) error {
	o := t.options
	files, err := streetmap.Find(o.Streets...)
	if err != nil {
		return err
	}
	var key cache.Key
	for _, f := range files {
		t.extracts, key = append(t.extracts, f.Name), key.And(f.Path, f.Stamp)
	}
	compileMap := func() (*streetmap.Map, error) { return streetmap.Compile(ctx, files, o.Progress) }
	m, err := get(t, mapFormat, cache.For(o.CacheDir, cache.Map, key), compileMap)
	if err != nil {
		return err
	}
	t.key = t.key.And(key.Name, fmt.Sprint(key.Stamp, m.Streets.Numbering()))
	t.table, err = get(t, tableFormat, o.entry(cache.Timetable, t.key), func() (*table.Table, error) {
		joined, err := straight()
		if err != nil {
			return nil, err
		}
		o.Progress(0, "Finding the walks along the streets")
		return joined, compile.OnStreets(ctx, joined, &m.Streets)
	})
	if errors.As(err, &limits.Error{}) && !errors.Is(err, ErrFeed) {
		return fmt.Errorf("%w with this map: %w", ErrFeed, err)
	}
	if err == nil && t.table.Joins.Len() > 0 {
		t.streets = m
	}
	return err
}

// StreetMap describes the map. It is zero if none was given.
func (t *Timetable) StreetMap() StreetMap {
	about := StreetMap{Extracts: append([]string(nil), t.extracts...)}
	if t.streets == nil {
		about.Idle = append(about.Idle, t.extracts...)
		return about
	}
	about.Addresses, about.Credit = t.streets.Gazetteer.Addresses(), streetmap.Credit
	for stop := range StopIndex(t.NumStops()) {
		about.Joined += min(1, len(t.table.Joins.Of(stop)))
	}
	for i, name := range t.extracts {
		if len(t.extracts) > 1 && !t.streets.Covers(streetmap.ExtractIndex(i), t.joinedPoints) {
			about.Idle = append(about.Idle, name)
		}
	}
	return about
}

func (t *Timetable) joinedPoints(yield func(plane.Point) bool) {
	for stop := range StopIndex(t.NumStops()) {
		if len(t.table.Joins.Of(stop)) > 0 && !yield(plane.Of(t.table.Stops[stop].Point)) {
			return
		}
	}
}
