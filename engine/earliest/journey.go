package earliest

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"perron/engine/internal/network"
	"perron/engine/journey"
)

// longJourney is the time beyond which a journey may well hold a long wait. Much of the network can
// then make its arrival, but little of it with few rides, so counting those saves more than it costs.
const longJourney = 5 * network.HourLength

// longTrail is the number of usable connections beyond which the other core starts on that count, so
// that it is done soon after the scan.
const longTrail = 40_000

// Journey returns the best journey of the view that the scan was started on, if there is one.
func (s *Scan) Journey(ctx context.Context) (j journey.Journey, found bool, err error) {
	c, v := &s.choice, s.view
	c.fewest.reset(v)
	defer c.fewest.join() // should this goroutine panic
	arrival, found, err := s.arrival(ctx, 0, func() {
		if (s.now > v.Start+longJourney || s.reached.length > longTrail) && s.now <= s.best {
			c.fewest.tell(ctx, v, &s.reached)
		}
	})
	c.fewest.join()
	if !found || err != nil {
		return j, false, err
	}
	if len(v.Direct) > 0 && v.Start+v.Direct[0].Takes == arrival {
		return v.Walk(v.Direct[0]), true, nil
	}
	// Nothing that leaves after the arrival matters, though the scan may have gone on.
	after, _ := slices.BinarySearchFunc(s.reached.stretches, arrival+1, func(in stretch, t moment) int { return cmp.Compare(in.start, t) })
	stretches, rides := s.reached.stretches[:after], noWay.rides()
	if arrival >= v.Start+longJourney || c.fewest.started() {
		c.fewest.follow(ctx, v, stretches)
		for _, a := range v.Targets {
			if s.arrived[a.Stop]+a.Takes == arrival {
				rides = min(rides, effort(c.fewest.arrived[a.Stop]))
			}
		}
	}
	// With a bound on the rides that is too low, the pass finds nothing, and quickly.
	for ; ; rides += 1 + rides/8 {
		c.start(s, arrival, rides)
		for k := int32(after) - 1; k >= 0 && ctx.Err() == nil; k-- {
			if stretches[k].instant {
				c.settle(k)
			} else {
				c.scan(k)
			}
		}
		switch {
		case ctx.Err() != nil:
			return j, false, ctx.Err()
		case c.best.effort != noWay:
			return c.rebuild(), true, nil
		case rides >= noWay.rides():
			return j, false, errors.New("the scan found an arrival, but no journey to it: this is a fault in perron")
		}
	}
}
