package store

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"perron/data"
	"perron/geo"
)

// End is one as it is stored. The ids of a feed change, and are given to other stops, so it has what else
// tells the end again.
type End struct {
	Name string  `json:"name"`
	Ref  string  `json:"ref"`
	Lat  float64 `json:"lat"`
	Lon  float64 `json:"lon"`
	// OneStop is set if it is a single stop of a larger place, which may have a Platform.
	OneStop  bool   `json:"one_stop,omitempty"`
	Platform string `json:"platform,omitempty"`
	// Alias, if the user has just one name for it, is that. The end then goes wherever that name does.
	Alias string `json:"alias,omitempty"`
}

// A stop is still the same if it has moved so far and kept its name, or so far and has another.
const (
	movedMetres   = 1000
	renamedMetres = 100
)

// Keep returns one of a timetable's ends as it is stored.
func Keep(t *data.Timetable, end data.End) End {
	kept := End{Name: end.Name, Ref: end.Ref, Lat: end.Point.Lat, Lon: end.Point.Lon}
	if len(end.Stops) == 1 {
		if place, ok := t.PlaceOf(end.Stops[0]); ok && len(t.Place(place).Stops) > 1 {
			kept.OneStop, kept.Platform = true, t.Stop(end.Stops[0]).Platform
		}
	}
	if names := slices.DeleteFunc(t.Aliases(), func(a data.Alias) bool { return a.End.Ref != end.Ref }); len(names) == 1 {
		kept.Alias = names[0].Name
	}
	return kept
}

func (e End) point() geo.Point { return geo.Point{Lat: e.Lat, Lon: e.Lon} }

func (e End) metresTo(p geo.Point) float64 {
	if !e.point().Known() || !p.Known() {
		return 0
	}
	return geo.Distance(e.point(), p)
}

// In returns the end in a timetable. If its id is gone or has gone to another stop, that is the place of its name
// nearby, or else the place that now lies there. If there is none, it is the point where the end was.
func (e End) In(t *data.Timetable) (data.End, error) {
	for _, alias := range t.Aliases() {
		if e.Alias != "" && data.SameAlias(alias.Name, e.Alias) {
			return alias.End, nil
		}
	}
	byRef, err := t.Resolve(e.Ref)
	apart, isKnown := e.metresTo(byRef.Point), err == nil
	switch {
	case isKnown && len(byRef.Stops) == 0:
		byRef.Name = cmp.Or(e.Name, byRef.Name) // an address
		return byRef, nil
	case isKnown && byRef.Name == e.Name && apart <= movedMetres && e.isAt(t, byRef):
		return byRef, nil
	}
	if place, ok := e.namesake(t); ok {
		return e.within(t, place), nil
	}
	return e.onTheSpot(t)
}

// isAt reports whether an end of its name is the one that was kept, and no other stop or part of that place.
func (e End) isAt(t *data.Timetable, end data.End) bool {
	if e.OneStop {
		return len(end.Stops) == 1 && t.Stop(end.Stops[0]).Platform == e.Platform && e.metresTo(end.Point) < 1
	}
	place, ok := t.PlaceOf(end.Stops[0])
	return len(end.Stops) > 1 || !ok || len(t.Place(place).Stops) == 1
}

// namesake returns the nearest place of its name, in any language, unless that is far.
func (e End) namesake(t *data.Timetable) (data.End, bool) {
	const looked = 200
	found := slices.DeleteFunc(t.Search(e.Name, looked), func(m data.Match) bool {
		return len(m.Stops) == 0 || m.Name != e.Name && m.Matched != e.Name || e.metresTo(m.Point) > movedMetres
	})
	if len(found) == 0 || len(found) > 1 && !e.point().Known() {
		return data.End{}, false
	}
	return slices.MinFunc(found, func(a, b data.Match) int { return cmp.Compare(e.metresTo(a.Point), e.metresTo(b.Point)) }).End, true
}

// within returns as much of a place as the end was: all of it, or the stop with its platform, or the nearest.
func (e End) within(t *data.Timetable, place data.End) data.End {
	if !e.OneStop {
		return place
	}
	unlike := func(i data.StopIndex) float64 {
		stop := t.Stop(i)
		if stop.Platform != e.Platform {
			return e.metresTo(stop.Point) + movedMetres
		}
		return e.metresTo(stop.Point)
	}
	stop := t.Stop(slices.MinFunc(place.Stops, func(a, b data.StopIndex) int { return cmp.Compare(unlike(a), unlike(b)) }))
	if one, err := t.Resolve("id:" + stop.ID + "@" + stop.Feed); err == nil {
		return one
	}
	return place
}

// onTheSpot returns the place that lies where the end did, or else that point.
func (e End) onTheSpot(t *data.Timetable) (data.End, error) {
	if !e.point().Known() {
		return data.End{}, fmt.Errorf("these feeds have no stop %q", e.Name)
	}
	degrees := func(d float64) string { return strconv.FormatFloat(d, 'f', -1, 64) }
	found := t.Search(degrees(e.Lat)+","+degrees(e.Lon), 2)
	switch {
	case len(found) == 0:
		return data.End{}, fmt.Errorf("%q has no position on Earth", e.Name)
	case len(found) > 1 && e.metresTo(found[1].Point) <= renamedMetres:
		return e.within(t, found[1].End), nil
	}
	found[0].Name = e.Name
	return found[0].End, nil
}
