package earliest

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"perron/engine/internal/csa"
	"perron/engine/internal/ends"
)

// Chooser picks the best of the journeys that arrive earliest. It only reads the result of a scan, and keeps its
// memory from one query to the next. The zero value is ready.
type Chooser struct {
	profiles
	fewest fewest
}

// setPointers returns how the best journey leaves the origin, and the journey's first pointer.
func (c *Chooser) setPointers(ctx context.Context, r Reachable) (ends.Way, pointerIndex, error) {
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
			return c.best.origin, c.best.first, ctx.Err()
		case limit.most >= noWay.rides():
			return ends.Way{}, 0, errors.New("the scan found an arrival, but no journey to it: this is a fault in perron")
		}
	}
}
