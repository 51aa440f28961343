package data

import (
	"slices"

	"perron/data/internal/streetmap"
	"perron/data/internal/streetmap/plane"
)

// ErrStreets is in every error that comes from a map that cannot be read, or that passes a limit.
var ErrStreets = streetmap.ErrMap

// StreetMap describes the map of a timetable.
type StreetMap struct {
	// Extracts are the names of the map's files. Idle lists the extracts that cover none of the stops.
	Extracts, Idle []string
	// Joined is how many stops lie on the map's streets. If no stop does, the map is not used at all.
	Joined    int
	Addresses int
	// Credit must go wherever the map is shown.
	Credit string
}

// StreetMap describes the map. The result is zero if no map was given.
func (t *Timetable) StreetMap() StreetMap {
	m, extracts := t.core().Map(), t.core().Extracts()
	about := StreetMap{Extracts: slices.Clone(extracts)}
	if m == nil {
		about.Idle = slices.Clone(extracts)
		return about
	}
	about.Addresses, about.Credit = m.Gazetteer.Addresses(), streetmap.Credit
	for stop := range StopIndex(t.NumStops()) {
		about.Joined += min(1, len(t.table().Joins.Of(stop)))
	}
	for i, name := range extracts {
		if len(extracts) > 1 && !m.Covers(streetmap.ExtractIndex(i), t.joinedPoints) {
			about.Idle = append(about.Idle, name)
		}
	}
	return about
}

func (t *Timetable) joinedPoints(yield func(plane.Point) bool) {
	for stop := range StopIndex(t.NumStops()) {
		if len(t.table().Joins.Of(stop)) > 0 && !yield(plane.Of(t.table().Stops[stop].Point)) {
			return
		}
	}
}
