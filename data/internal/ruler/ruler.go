// Package ruler is the one home of how long a walk is: along the streets if both its ends join them, and
// else in a straight line.
package ruler

import (
	"iter"

	"perron/data/internal/limits"
	"perron/data/internal/streetmap/plane"
	"perron/data/internal/streetmap/streets"
	"perron/data/internal/table"
	"perron/geo"
)

// Ruler measures walks. It is not safe for concurrent use.
type Ruler struct {
	table   *table.Table
	network *streets.Network // nil with no map
	search  *streets.Search  // nil until a walk follows the streets
	from    geo.Point        // where the search has started
	// rejoined has new joins for each stop whose joins in the table include a street that the network closes.
	rejoined map[table.StopIndex][]table.Join
}

// New returns the ruler for a table, and for the network that its stops have joined, if any.
func New(t *table.Table, network *streets.Network) *Ruler {
	return &Ruler{table: t, network: network, rejoined: map[table.StopIndex][]table.Join{}}
}

// Spot is an end of a walk.
type Spot struct {
	Point geo.Point
	Joins []table.Join
}

// AtStop returns the spot of a stop.
func (r *Ruler) AtStop(stop table.StopIndex) Spot {
	spot := Spot{Point: r.table.Stops[stop].Point}
	if r.network == nil {
		return spot
	}
	spot.Joins = r.table.Joins.Of(stop)
	if r.network.Closes(spot.Joins) {
		if _, known := r.rejoined[stop]; !known {
			r.rejoined[stop] = r.AtPoint(spot.Point).Joins
		}
		spot.Joins = r.rejoined[stop]
	}
	return spot
}

// AtPoint returns the spot of a point.
func (r *Ruler) AtPoint(p geo.Point) Spot {
	spot := Spot{Point: p}
	if r.network != nil {
		spot.Joins = r.network.Joins(plane.Of(p))
	}
	return spot
}

// isStraight reports whether the walk between two spots is a straight line.
func isStraight(a, b Spot) bool { return len(a.Joins) == 0 || len(b.Joins) == 0 }

// searchFrom returns the search from a spot. If the last search started at the same spot, that search is resumed.
func (r *Ruler) searchFrom(from Spot) *streets.Search {
	if r.search == nil {
		r.search = r.network.NewSearch()
	}
	if r.from != from.Point {
		r.from = from.Point
		r.search.Start(from.Joins)
	}
	return r.search
}

// Between returns the metres from one spot to another, unless the walk is longer than most.
func (r *Ruler) Between(from, to Spot, most float64) (metres float64, ok bool) {
	return r.measure(from, to, geo.Distance(from.Point, to.Point), most)
}

// measure is Between for a caller who already knows the straight distance.
func (r *Ruler) measure(from, to Spot, straight, most float64) (metres float64, ok bool) {
	if straight > most || isStraight(from, to) {
		return straight, straight <= most
	}
	length, ok := r.searchFrom(from).To(to.Joins, streets.LengthOf(most))
	return float64(float32(length.Metres())), ok // rounded as in a table.Move, so that Again gives the same time
}

// Near yields the stops that are at most some metres from a spot on foot, each with its metres. It picks them from
// straight, which must yield the stops that are within that distance in a straight line.
func (r *Ruler) Near(from Spot, most float64, straight iter.Seq2[table.StopIndex, float64]) iter.Seq2[table.StopIndex, float64] {
	if len(from.Joins) == 0 {
		return straight
	}
	return func(yield func(table.StopIndex, float64) bool) {
		for stop, apart := range straight {
			if metres, ok := r.measure(from, r.AtStop(stop), apart, most); ok && !yield(stop, metres) {
				return
			}
		}
	}
}

// Path returns the way that a walk of at most some metres takes, if the walk follows the streets.
func (r *Ruler) Path(from, to Spot, most float64, language string) (streets.Path, bool) {
	if isStraight(from, to) {
		return streets.Path{}, false
	}
	return r.searchFrom(from).Path(to.Joins, streets.LengthOf(most), language)
}

// Allowed returns a function that gives the walk of a change that a rule allows at any distance. Such a
// change is never lost: where the streets have no way within the largest radius, the walk is a straight line.
func (r *Ruler) Allowed(w table.Walking) func(a, b table.StopIndex) table.Move {
	known := map[[2]table.StopIndex]table.Move{}
	return func(a, b table.StopIndex) table.Move {
		move := r.table.MoveBetween(a, b, w)
		if r.network == nil || move.Kind() != table.CountedWalk || isStraight(r.AtStop(a), r.AtStop(b)) {
			return move
		}
		if measured, ok := known[[2]table.StopIndex{a, b}]; ok {
			return measured
		}
		if metres, ok := r.Between(r.AtStop(a), r.AtStop(b), float64(limits.Radius.Most)); ok {
			move = table.NewMove(table.CountedWalk, metres, w)
		}
		known[[2]table.StopIndex{a, b}] = move
		return move
	}
}

// Again appends some footpaths from a stop, timed again under other settings. It leaves out the footpaths that are
// longer than the new radius.
func (r *Ruler) Again(into []table.Footpath, from table.StopIndex, paths []table.Footpath, w table.Walking) []table.Footpath {
	a := r.AtStop(from)
	for _, path := range paths {
		b, metres := r.AtStop(path.Stop), float64(path.Walk.Metres)
		inStation := path.Walk.Kind() == table.PlatformChange
		if inStation || isStraight(a, b) {
			metres = table.Metres(a.Point, b.Point)
		}
		if inStation || metres <= w.Radius {
			into = append(into, table.Footpath{Stop: path.Stop, Walk: table.NewMove(path.Walk.Kind(), metres, w)})
		}
	}
	return into
}
