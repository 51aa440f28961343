package pareto

import (
	"iter"
	"math/bits"

	"perron/data"
	"perron/data/graph"
	"perron/engine/journey"
)

// Criterion is something that a journey has a number of, and of which less is better. The arrival
// time always counts, and is not a Criterion.
type Criterion uint8

// The criteria.
const (
	Bus Criterion = iota
	Tram
	Train
	Metro
	Other
	Walk  // moves between stops, except moves inside a station
	Rides // vehicles boarded, of any mode
	Foot  // minutes on foot, rounded up for each move that Walk counts
)

// definitions has all that is known of each criterion. The packing of the counts, the flag, the JSON, the table's
// columns and the reasons follow from it.
var definitions = []definition{
	Bus:   {"bus", Label{"B", "bus", "no bus"}, legsOrHops, 8, byRun(data.Bus)},
	Tram:  {"tram", Label{"T", "tram", "no tram"}, legsOrHops, 8, byRun(data.Tram)},
	Train: {"train", Label{"R", "train", "no train"}, legsOrHops, 8, byRun(data.Train)},
	Metro: {"metro", Label{"M", "metro", "no metro"}, legsOrHops, 8, byRun(data.Metro)},
	Other: {"other", Label{"O", "other", "no other"}, legsOrHops, 8, byRun(data.Other)},
	Walk:  {"walk", Label{"W", "walk", "no walking"}, legs, 8, byEdge(data.Walk, graph.CountedWalk)},
	Rides: {"rides", Label{"#", "ride", "no rides"}, legs, 8, byRun(data.Bus, data.Tram, data.Train, data.Metro, data.Other)},
	Foot:  {"foot", Label{"F", "on foot", "no walking"}, minutes, 8, byEdge(data.Walk, graph.CountedWalk)},
}

type definition struct {
	name  string
	label Label
	unit  unit
	// width is the fewest bits that the criterion's counter may have. The highest bit is the guard, so 8 count to 127.
	width int
	charge
}

// Label has the words with which a criterion is shown.
type Label struct {
	Letter string // the heading of a narrow column
	Noun   string // as in "less tram" and "less on foot" or, in the plural, "fewer trams"
	None   string // says that a journey's count is 0, as in "no walking"
}

// unit is what a criterion counts.
type unit uint8

const (
	legs       unit = iota // rides and walks; staying seated is no new ride
	hops                   // a ride's moves from one stop to the next
	minutes                // in motion, rounded up for each hop and each walk
	legsOrHops             // whichever Options.ByHops says
)

// charge says which parts of a journey add to a criterion.
type charge struct {
	modes  data.Modes     // of the legs that count
	byEdge bool           // the scans charge edges, and not runs
	kind   graph.MoveKind // of the moves on those edges
}

// byRun charges the riders of the runs of some modes.
func byRun(modes ...data.Mode) (c charge) {
	for _, mode := range modes {
		c.modes = c.modes.With(mode)
	}
	return c
}

// byEdge charges the moves of one kind, between stops and at a journey's ends. Their legs have the given mode.
func byEdge(mode data.Mode, kind graph.MoveKind) charge {
	return charge{data.Modes(0).With(mode), true, kind}
}

func (c Criterion) unit(byHops bool) unit {
	switch declared := definitions[c].unit; {
	case declared != legsOrHops:
		return declared
	case byHops:
		return hops
	}
	return legs
}

// String returns the criterion's name in lower case.
func (c Criterion) String() string { return definitions[c].name }

// Label returns the words with which the criterion is shown.
func (c Criterion) Label() Label { return definitions[c].label }

// Unit returns the unit of Count: "hop", "min", or "" for a plain number of rides or walks.
func (c Criterion) Unit(byHops bool) string {
	return [...]string{legs: "", hops: "hop", minutes: "min"}[c.unit(byHops)]
}

// Modes returns the modes of the legs that add to the criterion.
func (c Criterion) Modes() data.Modes { return definitions[c].modes }

// Count returns a journey's number for the criterion. With byHops, vehicles count their stop-to-stop
// connections and not their rides. Staying seated is no new ride.
func (c Criterion) Count(j journey.Journey, byHops bool) (n int) {
	for i := range j.Legs {
		switch leg, unit := &j.Legs[i], c.unit(byHops); {
		case !c.Modes().Has(leg.Mode) || leg.InStation:
		case unit == hops:
			n += len(leg.Via) + 1
		case unit == minutes:
			n += minutesInMotion(leg)
		case !leg.StaySeated:
			n++
		}
	}
	return n
}

func minutesInMotion(leg *journey.Leg) (n int) {
	if !leg.IsRide() {
		return roundUp(seconds(leg.OnFoot))
	}
	left := leg.Depart
	for _, call := range leg.Via {
		n, left = n+roundUp(seconds(call.Arrive.Sub(left))), call.Depart
	}
	return n + roundUp(seconds(leg.Arrive.Sub(left)))
}

// roundUp returns a time in whole minutes.
func roundUp(takes data.Seconds) int { return int(takes+minute-1) / minute }

// Criteria is a set of criteria.
type Criteria uint32

// EachMode is the usual set: the five kinds of vehicle, and walks.
const EachMode Criteria = 1<<Rides - 1

// AllCriteria returns the set of every criterion. Later versions may have more.
func AllCriteria() Criteria { return 1<<len(definitions) - 1 }

// Has reports whether c is in the set.
func (s Criteria) Has(c Criterion) bool { return s>>c&1 != 0 }

// With returns the set with c in it.
func (s Criteria) With(c Criterion) Criteria { return s | 1<<c }

func (s Criteria) size() int { return bits.OnesCount32(uint32(s)) }

// All yields the criteria of the set, in their order.
func (s Criteria) All() iter.Seq[Criterion] {
	return func(yield func(Criterion) bool) {
		for c := range Criterion(len(definitions)) {
			if s.Has(c) && !yield(c) {
				return
			}
		}
	}
}
