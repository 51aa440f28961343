package earliest

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"perron/engine/internal/network"
)

// isWide reports whether much of the network may make an arrival: the journey may well hold a long wait, or much of
// what a large scan has reached lay on the guide's way too. Little of that does so with few rides, so counting those
// saves more than it costs.
func (s *Scan) isWide(arrival network.Time) bool {
	const longJourney, share = 5 * network.HourLength, 10
	reached, guided := s.reached.Length, s.reached.Length-s.unguided
	return arrival >= s.view.Start+longJourney || reached > s.view.LargeSearch && guided*share > reached
}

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
	if s.isWide(arrival) {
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
