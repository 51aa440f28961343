package earliest

import (
	"math"

	"perron/engine/internal/network"
)

// effort is what the rest of a journey asks of a traveller: its rides, and below them its seconds of
// changing and walking. Less is better.
type effort uint64

const (
	oneRide effort = 1 << 32
	noWay   effort = math.MaxUint64
)

func (e effort) rides() effort { return e / oneRide }

// rideAt returns the effort of boarding at a stop.
func rideAt(v *network.View, stop network.Stop) effort {
	if v.IsSeat(stop) {
		return 0
	}
	return oneRide
}

// Each of these is 0 for none.
type (
	pointerIndex int32
	entryIndex   int32
	stopNumber   int32
	runNumber    int32
)

// pointer is a journey pointer: a ride, and then the next pointer or the destination.
type pointer struct {
	board, exit network.Ref
	next        pointerIndex
}

// runLabel is the best that staying on a run offers.
type runLabel struct {
	effort effort
	exit   network.Ref
	next   pointerIndex
}

// entry is a way on for those who alight at a stop by a time. A stop's profile is a list of them, by
// rising time and effort.
type entry struct {
	effort effort
	by     network.Time
	next   pointerIndex
	later  entryIndex
}

// boarding is a way on for those who are ready at a stop by a time.
type boarding struct {
	stop network.Stop
	entry
}

// stopLabel is a stop's profile, and its best boarding so far.
type stopLabel struct {
	first    entryIndex
	depart   network.Time
	effort   effort
	isOrigin bool
}

// choice is a whole journey.
type choice struct {
	effort effort
	depart network.Time
	origin network.Access
	first  pointerIndex
}
