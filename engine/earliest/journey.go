package earliest

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"perron/engine/internal/network"
	"perron/engine/journey"
)

// Where a journey holds a long wait, much of the network can make its arrival, but little of it with few
// rides. Beyond either of these, counting those saves more than it costs.
const (
	longJourney = 5 * network.HourLength
	longScan    = 40_000 // connections reached
)

// Journey returns the best journey of the view that the scan was started on, if there is one.
func (s *Scan) Journey(ctx context.Context) (j journey.Journey, found bool, err error) {
	var follower follower
	defer follower.join() // should this goroutine panic
	arrival, found, err := s.arrival(ctx, 0, func() {
		if s.period > s.view.Start+longJourney || s.reached.Length > longScan {
			follower.follow(ctx, &s.chooser.fewest, s.view, &s.reached)
		}
	})
	counting := follower.join()
	if !found || err != nil {
		return j, false, err
	}
	j, err = s.chooser.choose(ctx, s.result(), arrival, counting)
	return j, err == nil, err
}

// Chooser picks one of the journeys that arrive earliest: the first way that a scan finds often has
// needless rides. It keeps its memory from one query to the next. The zero value is ready.
type Chooser struct {
	fewest   fewest
	profiles profiles
}

// Journey returns the best journey among the connections that a scan has reached, given its arrival.
func (c *Chooser) Journey(ctx context.Context, reached network.Reached, arrival network.Time) (journey.Journey, error) {
	return c.choose(ctx, reached, arrival, false)
}

// choose is Journey. With counting, fewest has been started on those connections.
func (c *Chooser) choose(ctx context.Context, reached network.Reached, arrival network.Time, counting bool) (journey.Journey, error) {
	v := reached.View
	if len(v.Direct) > 0 && v.Start+v.Direct[0].Walk.Takes() == arrival {
		return v.Walk(v.Direct[0]), nil
	}
	// Nothing that leaves after the arrival matters, though the scan may have gone on.
	after, _ := slices.BinarySearchFunc(reached.Blocks, arrival+1, func(b network.Block, t network.Time) int { return cmp.Compare(b.Period, t) })
	reached.Blocks = reached.Blocks[:after]

	if !counting && arrival >= v.Start+longJourney {
		c.fewest.start(v)
		counting = true
	}
	limit := rideLimit{most: noWay.rides()}
	if counting {
		c.fewest.count(ctx, reached.Blocks)
		limit = c.leastLimit(reached, arrival)
	}
	// With a limit that is too low, the scan finds nothing, and quickly.
	for ; ; limit.most += 1 + limit.most/8 {
		j, found := c.profiles.scan(ctx, reached, arrival, limit)
		switch {
		case ctx.Err() != nil:
			return j, ctx.Err()
		case found:
			return j, nil
		case limit.most >= noWay.rides():
			return j, errors.New("the scan found an arrival, but no journey to it: this is a fault in perron")
		}
	}
}

// leastLimit returns the fewest rides with which the arrival may be possible.
func (c *Chooser) leastLimit(reached network.Reached, arrival network.Time) rideLimit {
	limit := rideLimit{&c.fewest, noWay.rides()}
	for _, a := range reached.View.Targets {
		if reached.Arrival[a.Stop]+a.Walk.Takes() == arrival {
			limit.most = min(limit.most, effort(c.fewest.arrival[a.Stop]))
		}
	}
	return limit
}

// rideLimit is the most rides that a journey may have. With no fewest, nothing is ruled out.
type rideLimit struct {
	fewest *fewest
	most   effort
}

// allowsBoarding reports whether one may board at a stop, with some effort to come after that ride.
func (l rideLimit) allowsBoarding(stop network.Stop, rest effort) bool {
	return l.fewest == nil || effort(l.fewest.boarding[stop])+rest.rides() <= l.most
}

// allowsAlighting reports whether one may alight at a stop, with some effort to come.
func (l rideLimit) allowsAlighting(stop network.Stop, rest effort) bool {
	return l.fewest == nil || effort(l.fewest.arrival[stop])+rest.rides() <= l.most
}
