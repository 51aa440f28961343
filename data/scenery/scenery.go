// Package scenery is what a map shows beneath a journey: streets, railways and water or, where there is no
// extract, the network's own lines.
//
// It is there for the explorer, which cannot reach into data's internal folder. It is no part of the
// promised API.
package scenery

import (
	"iter"
	"runtime"

	"perron/data"
	"perron/data/internal/core"
	"perron/data/internal/streetmap"
	"perron/data/internal/streetmap/plane"
	"perron/data/internal/streetmap/sketch"
	"perron/data/internal/table"
	"perron/geo"
)

// Layer is a kind of line. The layers that matter most come first.
type Layer = sketch.Layer

// The layers that the explorer names. Package sketch explains them.
const (
	River  = sketch.River
	Rail   = sketch.Rail
	Road   = sketch.Road
	Pond   = sketch.Pond
	Street = sketch.Street
	Layers = sketch.Layers
)

// Scenery is the lines to draw beneath the journeys of one timetable. It is safe for concurrent use.
type Scenery struct {
	timetable *core.Timetable
	lines     *sketch.Sketch
}

// New returns the scenery of a timetable. For a country, that takes about a tenth of a second.
func New(t *data.Timetable) *Scenery {
	inside := (*core.Timetable)(t)
	return &Scenery{inside, linesOf(inside.Table())}
}

// Strokes yields the straight lines of a layer of the extracts that may touch the box between two corners,
// with the detail that suits a drawing with so many metres to a dot.
func (s *Scenery) Strokes(layer Layer, southWest, northEast geo.Point, metres float64) iter.Seq2[geo.Point, geo.Point] {
	return func(yield func(from, to geo.Point) bool) {
		if m := s.timetable.Map(); m != nil {
			m.Sketch.Strokes(layer, southWest, northEast, metres)(yield)
			runtime.KeepAlive(m)
		}
	}
}

// Lines is Strokes for the network's own lines, from stop to stop.
func (s *Scenery) Lines(layer Layer, southWest, northEast geo.Point, metres float64) iter.Seq2[geo.Point, geo.Point] {
	return s.lines.Strokes(layer, southWest, northEast, metres)
}

// Credit must be shown wherever the Strokes are.
const Credit = streetmap.Credit

// StreetAt returns the name of the nearest named street, or "" if no such street is near.
func (s *Scenery) StreetAt(p geo.Point) string {
	if s.timetable.Map() == nil {
		return ""
	}
	return s.timetable.Streets(false).NameNear(plane.Of(p), s.timetable.Options().Language)
}

// layerOf has, by mode, the layer on which the lines of that mode are drawn.
var layerOf = [data.Walk]Layer{data.Train: Rail, data.Metro: Rail, data.Tram: Rail, data.Other: sketch.Motorway, data.Bus: sketch.Motorway}

type hop struct {
	from, to table.StopIndex
	layer    Layer
}

// linesOf draws each hop from stop to stop, except hops that skip the stops of other trips, which would only cut the
// corners.
func linesOf(t *table.Table) *sketch.Sketch {
	hops := hopsOf(t)
	point := func(stop table.StopIndex) plane.Point { return plane.Of(t.Stops[stop].Point) }
	var b sketch.Builder
	for from := range table.StopIndex(hops.Len()) {
		for _, h := range hops.Of(from) {
			if h.from < h.to && !skips(t, &hops, h) {
				b.Add(h.layer, []plane.Point{point(h.from), point(h.to)})
			}
		}
	}
	return b.Sketch()
}

// hopsOf lists the hops by stop, each once in both directions. A place's first stop stands for all of its stops.
func hopsOf(t *table.Table) table.Lists[table.StopIndex, hop] {
	standIn := func(stop table.StopIndex) table.StopIndex {
		if place := t.Stops[stop].Place; place != table.None {
			return t.PlaceStops.Of(place)[0]
		}
		return stop
	}
	var all []hop
	met, seen := make([]bool, len(t.Calls)), map[hop]bool{}
	for i := range t.Trips {
		trip := &t.Trips[i]
		if met[trip.Calls] {
			continue
		}
		met[trip.Calls] = true
		calls, _ := t.CallsOf(trip)
		for k := 1; k < len(calls); k++ {
			a, b := standIn(calls[k-1].Stop), standIn(calls[k].Stop)
			h := hop{min(a, b), max(a, b), layerOf[t.Routes[trip.Route].Mode]}
			if !seen[h] && a != b && t.Stops[a].Point.Known() && t.Stops[b].Point.Known() {
				seen[h], all = true, append(all, h, hop{h.to, h.from, h.layer})
			}
		}
	}
	return table.GroupBy(len(t.Stops), all, func(h hop) table.StopIndex { return h.from })
}

// skips reports whether a hop passes by other stops: from each of its ends, a shorter hop leads the same way.
func skips(t *table.Table, hops *table.Lists[table.StopIndex, hop], h hop) bool {
	const (
		detour = 1.1
		looked = 32
	)
	apart := func(a, b table.StopIndex) float64 {
		return plane.Metres(plane.Of(t.Stops[a].Point), plane.Of(t.Stops[b].Point))
	}
	direct := apart(h.from, h.to)
	hasShorter := func(from, to table.StopIndex) bool {
		others := hops.Of(from)
		for _, other := range others[:min(len(others), looked)] {
			if other.layer == h.layer && other.to != to && apart(from, other.to) < direct && apart(from, other.to)+apart(other.to, to) < detour*direct {
				return true
			}
		}
		return false
	}
	return hasShorter(h.from, h.to) && hasShorter(h.to, h.from)
}
