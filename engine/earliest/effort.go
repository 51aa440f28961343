package earliest

import (
	"math"

	"perron/engine/internal/csa"
	"perron/engine/internal/ends"
	"perron/engine/internal/view"
)

// effort is what the rest of a journey asks of a traveller: its rides in the upper bits, and its seconds of
// changing and walking in the lower bits. Less is better.
type effort uint64

const (
	oneRide effort = 1 << 32
	noWay   effort = math.MaxUint64
)

func (e effort) rides() effort { return e / oneRide }

// rideAt returns the effort of boarding at a stop.
func rideAt(v *view.View, stop csa.Stop) effort {
	if v.IsSeat(stop) {
		return 0
	}
	return oneRide
}

// These index the arrays of a profile scan. In each, 0 stands for none.
type (
	pointerIndex int32
	entryIndex   int32
	stopNumber   int32
	runNumber    int32
)

// pointer is a journey pointer: a ride, and then the next pointer or the destination.
type pointer struct {
	board, exit csa.Ref
	next        pointerIndex
}

// runLabel is the best that staying on a run offers.
type runLabel struct {
	effort effort
	exit   csa.Ref
	next   pointerIndex
}

// entry is a way on for riders who alight at a stop by a time. A stop's profile is a list of entries, by
// rising time and effort.
type entry struct {
	effort effort
	by     csa.Time
	next   pointerIndex
	later  entryIndex
}

// boarding is a way on for riders who are ready at a stop by a time.
type boarding struct {
	stop csa.Stop
	entry
}

// stopLabel is a stop's profile, and its best boarding so far.
type stopLabel struct {
	first    entryIndex
	depart   csa.Time
	effort   effort
	isOrigin bool
}

// choice is a whole journey.
type choice struct {
	effort effort
	depart csa.Time
	origin ends.Way
	first  pointerIndex
}
