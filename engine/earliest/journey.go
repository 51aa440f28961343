package earliest

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"perron/engine/internal/network"
)

// longJourney is the time beyond which a journey may well hold a long wait. Much of the network can
// then make its arrival, but little of it with few rides, so counting those saves more than it costs.
const longJourney = 5 * network.HourLength

// Journey returns the best journey of the view that the scan was started on, if there is one. The first way
// that a scan finds often has needless rides, so a profile scan chooses among all that arrive as early.
func (s *Scan) Journey(ctx context.Context) (j network.Found, found bool, err error) {
	v := s.view
	arrival, found, err := s.Arrival(ctx, 0)
	if !found || err != nil {
		return j, false, err
	}
	if len(v.Direct) > 0 && v.Start+v.Direct[0].Walk.Takes() == arrival {
		return network.Found{Journey: v.Walk(v.Direct[0])}, true, nil
	}
	// Nothing that leaves after the arrival matters, though the scan may have gone on.
	reached := s.result()
	byPeriod := func(b network.Block, t network.Time) int { return cmp.Compare(b.Period, t) }
	after, _ := slices.BinarySearchFunc(reached.Blocks, arrival+1, byPeriod)
	reached.Blocks = reached.Blocks[:after]

	limit := rideLimit{most: noWay.rides()}
	if arrival >= v.Start+longJourney {
		s.fewest.count(ctx, reached)
		limit = s.fewest.limit(reached, arrival)
	}
	// With a limit that is too low, the profile scan finds nothing, and quickly.
	for ; ; limit.most += 1 + limit.most/8 {
		j, found := s.profiles.scan(ctx, reached, arrival, limit)
		switch {
		case ctx.Err() != nil:
			return j, false, ctx.Err()
		case found:
			return j, true, nil
		case limit.most >= noWay.rides():
			return j, false, errors.New("the scan found an arrival, but no journey to it: this is a fault in perron")
		}
	}
}
