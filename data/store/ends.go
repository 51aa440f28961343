package store

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"perron/data"
	"perron/geo"
)

// End is the end of a journey as it is stored. A new edition of a feed may change its ids, or give them to other
// stops, so an End also has a name and a position by which In can find it again.
type End struct {
	Name string  `json:"name"`
	Ref  string  `json:"ref"`
	Lat  float64 `json:"lat"`
	Lon  float64 `json:"lon"`
	// OneStop is set if the end is a single stop of a larger place. Platform is then that stop's platform, if any.
	OneStop  bool   `json:"one_stop,omitempty"`
	Platform string `json:"platform,omitempty"`
	// Alias is the user's name for the end, if there is exactly one such name. When the name moves, the end follows.
	Alias string `json:"alias,omitempty"`
}

// A stop is still the same if it has kept its name within movedMetres, or has a new name within renamedMetres.
const (
	movedMetres   = 1000
	renamedMetres = 100
)

// Keep returns the End to store for an end in a timetable.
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

// In finds the stored end in a timetable. If the end's id is gone, or belongs to another stop, In returns a nearby
// place with the end's name, or else the place at the end's position, or else that position as a point.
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
		byRef.Name = cmp.Or(e.Name, byRef.Name) // an address keeps its stored name
		return byRef, nil
	case isKnown && byRef.Name == e.Name && apart <= movedMetres && e.isAt(t, byRef):
		return byRef, nil
	}
	if place, ok := e.namesake(t); ok {
		return e.within(t, place), nil
	}
	return e.onTheSpot(t)
}

// isAt reports whether an end with e's name is what was stored, and not another stop or a mere part of the place.
func (e End) isAt(t *data.Timetable, end data.End) bool {
	if e.OneStop {
		return len(end.Stops) == 1 && t.Stop(end.Stops[0]).Platform == e.Platform && e.metresTo(end.Point) < 1
	}
	place, ok := t.PlaceOf(end.Stops[0])
	return len(end.Stops) > 1 || !ok || len(t.Place(place).Stops) == 1
}

// namesake returns the nearest place that has e's name in any language, within movedMetres.
func (e End) namesake(t *data.Timetable) (data.End, bool) {
	const mostMatches = 200
	found := slices.DeleteFunc(t.Search(e.Name, mostMatches), func(m data.Match) bool {
		return len(m.Stops) == 0 || m.Name != e.Name && m.Matched != e.Name || e.metresTo(m.Point) > movedMetres
	})
	if len(found) == 0 || len(found) > 1 && !e.point().Known() {
		return data.End{}, false
	}
	return slices.MinFunc(found, func(a, b data.Match) int { return cmp.Compare(e.metresTo(a.Point), e.metresTo(b.Point)) }).End, true
}

// within returns a whole place or, if e was one stop, the place's stop with e's platform, or else the nearest stop.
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

// onTheSpot returns the place at e's position, or else that position as a point.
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
