// Package ends joins the two ends of a query to the stops around them.
package ends

import (
	"cmp"
	"slices"

	"perron/data"
	"perron/data/graph"
	"perron/engine/internal/arrays"
	"perron/engine/journey"
)

// End is where a journey starts or ends, with the stops at which the journey may first board or last alight.
type End struct {
	data.End
	Access Access
	Ways   Ways
}

// Way leads between an end and an inner stop.
type Way struct {
	Stop graph.Stop
	End  data.StopIndex // the end's own stop, which may be where Stop lies; or NoStop for a point
	graph.Move
}

// Ways are sorted by stop. A stop has two ways if the quicker way counts as a walk and the slower way does not.
type Ways []Way

// At returns the ways that belong to a stop, the quickest first.
func (w Ways) At(stop graph.Stop) Ways {
	from, to := arrays.EqualRange(w, stop, func(way *Way) graph.Stop { return way.Stop })
	return w[from:to]
}

// Direct leads from the origin to the destination with no ride.
type Direct struct {
	From, To data.StopIndex // or NoStop for a point
	graph.Move
}

// Pair is both ends of a query. From is the real origin, also with ArriveBy.
type Pair struct {
	From, To End
	Direct   []Direct         // the quickest first
	Remote   []journey.Remote // the ends that reach further than the radius, for want of a stop
}

// Finder finds the ways of ends. Like its Walker, it is not safe for concurrent use.
type Finder struct {
	*graph.Graph
	*graph.Walker
}

// Find returns the ends of a query.
func (f Finder) Find(q journey.Query) Pair {
	p := Pair{From: End{End: q.From}, To: End{End: q.To}}
	first, last := inSearchOrder(q, &p.From, &p.To)
	for _, end := range []*End{first, last} {
		var remote []journey.Remote
		end.Access, remote = f.accessAt(q, end.End)
		end.Ways, p.Remote = f.waysOf(end), append(p.Remote, remote...)
	}
	p.Direct = f.direct(first, last)
	for i, d := range p.Direct {
		p.Direct[i].From, p.Direct[i].To = inSearchOrder(q, d.From, d.To)
	}
	first.Ways, last.Ways = f.withClasses(first.Ways), f.withClasses(last.Ways)
	return p
}

// inSearchOrder swaps what belongs to the origin and to the destination, if the search starts from the destination.
func inSearchOrder[V any](q journey.Query, from, to V) (first, last V) {
	if q.ArriveBy {
		return to, from
	}
	return from, to
}

// waysOf returns the ways between an end and the feed's stops within the range of its access.
func (f Finder) waysOf(end *End) Ways {
	var all Ways
	if len(end.Stops) == 0 {
		for _, path := range f.FootpathsNear(end.Point, end.Access.Range) {
			all = append(all, Way{graph.Stop(path.Stop), data.NoStop, path.Walk})
		}
	}
	for _, own := range end.Stops {
		all = append(all, Way{Stop: graph.Stop(own), End: own})
		for _, path := range f.Footpaths(own, end.Access.Range) {
			if !slices.Contains(end.Stops, path.Stop) {
				all = append(all, Way{graph.Stop(path.Stop), own, path.Walk})
			}
		}
	}
	slices.SortFunc(all, func(a, b Way) int {
		if a.Stop != b.Stop {
			return int(a.Stop - b.Stop)
		}
		return cmp.Or(int(a.Takes()-b.Takes()), int(a.End-b.End))
	})
	kept := all[:0]
	for _, way := range all {
		last := len(kept) - 1
		if last < 0 || kept[last].Stop != way.Stop || kept[last].Kind() == graph.CountedWalk && way.Kind() != graph.CountedWalk {
			kept = append(kept, way)
		}
	}
	return kept
}

// withClasses adds a way to each further inner stop of a stop, since no rule of changing binds at an end.
func (f Finder) withClasses(ways Ways) Ways {
	plain := len(ways)
	for _, way := range ways[:plain] {
		for _, inner := range f.Classes(data.StopIndex(way.Stop)) {
			ways = append(ways, Way{inner, way.End, way.Move})
		}
	}
	slices.SortStableFunc(ways[plain:], func(a, b Way) int { return int(a.Stop - b.Stop) })
	return ways
}

// StopsAt returns the stops of a place or, for a point, the stops within the radius. It leaves out the stops that
// a filter closes. The filter may be nil.
func (f Finder) StopsAt(place data.End, filter *graph.Filter) []data.StopIndex {
	stops := slices.Clone(place.Stops)
	if len(stops) == 0 {
		for _, path := range f.FootpathsNear(place.Point, f.Walking().Radius) {
			stops = append(stops, path.Stop)
		}
	}
	return slices.DeleteFunc(stops, filter.Closes)
}
