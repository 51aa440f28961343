package earliest

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"perron/engine/internal/csa"
	"perron/engine/internal/ends"
	"perron/engine/internal/view"
)

// chooser picks the best of the journeys that arrive earliest. It only reads the result of a scan, and keeps its
// memory from one query to the next. The zero value is ready.
type chooser struct {
	profiles
	fewest fewest
}

// setPointers sets the journey pointers, and leaves the best journey in c.best.
func (c *chooser) setPointers(ctx context.Context, r Reachable) error {
	// Nothing that leaves after the arrival matters, though the scan may have gone on.
	byPeriod := func(b csa.Block, t csa.Time) int { return cmp.Compare(b.Period, t) }
	after, _ := slices.BinarySearchFunc(r.Blocks, r.earliest+1, byPeriod)
	r.Blocks = r.Blocks[:after]

	limit := rideLimit{most: noWay.rides()}
	if r.isWide { // little of the network makes the arrival with few rides, so counting them saves more than it costs
		limit = c.fewest.count(ctx, r)
	}
	// With a limit that is too low, the profile scan finds nothing, and quickly.
	for ; ; limit.most += 1 + limit.most/8 {
		c.scan(ctx, r, limit)
		switch {
		case ctx.Err() != nil || c.best.effort != noWay:
			return ctx.Err()
		case limit.most >= noWay.rides():
			return errors.New("the scan found an arrival, but no journey to it: this is a fault in perron")
		}
	}
}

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

// wayOn is the rest of a journey, for riders who are at a stop by a time.
type wayOn struct {
	stop   csa.Stop
	by     csa.Time
	effort effort
	next   pointerIndex
}

// stopLabel is the best boarding at a stop so far.
type stopLabel struct {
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
