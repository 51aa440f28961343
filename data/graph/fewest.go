package graph

import (
	"slices"

	"perron/data"
	"perron/data/internal/table"
)

// Rides is a number of rides.
type Rides uint8

// RidesToGo has, by stop, the fewest rides that lead to a destination if no vehicle is ever missed. The counts
// may be too low, and are never too high. In a mirrored one, vehicles run backwards.
type RidesToGo struct {
	Alighted []Rides // for those who have alighted there
	Boarding []Rides // for those who board there, with that ride
}

// rideFlood spreads back from the destination, one ride at a time.
type rideFlood struct {
	*Graph
	*Patterns
	RidesToGo
	mirrored bool
	into     *Edges
	further  table.Lists[data.StopIndex, data.StopIndex] // into, for the further inner stops of each stop

	rides   Rides
	ridden  []int32          // by pattern: of how many calls, from its first, riders reach the destination
	alights []data.StopIndex // whose count is that of the last round
	boards  []data.StopIndex // whose count is that of this round
}

// RidesToGo counts the rides to some stops, up to some most. A stop that needs more has one more than that.
func (g *Graph) RidesToGo(p *Patterns, targets []data.StopIndex, most Rides, mirrored bool) RidesToGo {
	f := rideFlood{Graph: g, Patterns: p, mirrored: mirrored, into: &g.settled.ChangesInto, ridden: make([]int32, len(p.calls))}
	if mirrored {
		f.into = &g.settled.Changes
	}
	f.further = table.Group(g.NumStops(), g.furtherEdges(f.into))
	f.Alighted, f.Boarding = slices.Repeat([]Rides{most + 1}, g.NumStops()), slices.Repeat([]Rides{most + 1}, g.NumStops())
	for _, stop := range targets {
		f.alightAt(stop)
	}
	for f.rides < most && len(f.alights) > 0 {
		f.rides++
		f.rideBack()
		f.walkBack()
	}
	return f.RidesToGo
}

func (f *rideFlood) alightAt(stop data.StopIndex) {
	if f.rides < f.Alighted[stop] {
		f.Alighted[stop], f.alights = f.rides, append(f.alights, stop)
	}
}

// rideBack follows each pattern back from the stops of the last round.
func (f *rideFlood) rideBack() {
	f.boards = f.boards[:0]
	for _, stop := range f.alights {
		for _, visit := range f.visits.Of(stop) {
			f.follow(visit.pattern, f.turned(f.calls[visit.pattern], visit.call))
		}
	}
	for _, run := range f.running {
		for k := int32(0); run.IsExtra() && int(k) < len(run.Calls); k++ {
			if f.Alighted[run.Calls[k].Stop] < f.rides {
				f.boardBetween(run.Calls, 0, f.turned(run.Calls, k))
			}
		}
	}
}

// turned returns the place of a call in the flood's direction, and the reverse.
func (f *rideFlood) turned(calls []table.Call, call int32) int32 {
	if f.mirrored {
		return int32(len(calls)) - 1 - call
	}
	return call
}

// follow goes back from a call of a pattern, and on into those from which riders may stay seated.
func (f *rideFlood) follow(p patternIndex, call int32) {
	from := f.ridden[p]
	if call <= from {
		return
	}
	f.ridden[p] = call
	f.boardBetween(f.calls[p], from, call)
	if from > 0 {
		return
	}
	feeders := f.before.Of(p)
	if f.mirrored {
		feeders = f.after.Of(p)
	}
	for _, feeder := range feeders {
		f.follow(feeder, int32(len(f.calls[feeder]))-1)
	}
}

func (f *rideFlood) boardBetween(calls []table.Call, from, to int32) {
	for k := from; k < to; k++ {
		if stop := calls[f.turned(calls, k)].Stop; f.rides < f.Boarding[stop] {
			f.Boarding[stop], f.boards = f.rides, append(f.boards, stop)
		}
	}
}

// walkBack follows the changes into the stops of this round.
func (f *rideFlood) walkBack() {
	f.alights = f.alights[:0]
	at := f.Positions()
	for _, stop := range f.boards {
		for _, arc := range f.into.Arcs(Stop(stop)) {
			f.alightAt(at[arc.Stop])
		}
		for _, other := range f.further.Of(stop) {
			f.alightAt(other)
		}
	}
}

// furtherEdges yields those of some edges that start at a further inner stop, as edges between stops.
func (g *Graph) furtherEdges(edges *Edges) func(yield func(from, to data.StopIndex) bool) {
	return func(yield func(from, to data.StopIndex) bool) {
		at := g.Positions()
		for inner := Stop(g.NumStops()); inner < g.firstSeat; inner++ {
			for _, arc := range edges.Arcs(inner) {
				if !yield(at[inner], at[arc.Stop]) {
					return
				}
			}
		}
	}
}
