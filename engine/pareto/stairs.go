package pareto

import (
	"context"

	"perron/data/graph"
	"perron/engine/internal/csa"
	"perron/engine/internal/rebuild"
	"perron/engine/internal/view"
	"perron/engine/journey"
)

// ridesAlone is the criteria with which the set is a staircase: each journey is the earliest that has fewer
// rides than the journey before.
const ridesAlone = Criteria(1) << Rides

// mostStairs is the most rides that a staircase's first journey may have, since a limit on rides is a small number (graph.Rides).
const mostStairs = 100

// runStairs finds the set for ridesAlone, given the earliest journey and the latest arrival that counts. Each journey is
// a step. The fewer rides a journey has, the less of the network is left to the next scan.
func (s *Search) runStairs(ctx context.Context, v *view.View, last journey.Journey, end csa.Time, step func(Set)) (Set, error) {
	set := Set{Journeys: []journey.Journey{last}}
	for last.Rides() > 1 && v.ArrivalOf(last) < end {
		set.CompleteUntil = v.Moment(v.ArrivalOf(last))
		step(set)
		s.scan.Restart(v.Within(graph.Rides(last.Rides()-1), end))
		next, found, err := s.scan.Journey(s.meter.ctx)
		if err != nil {
			return s.endedBy(ctx, s.meter.cause(err), set)
		}
		if !found {
			break
		}
		last = next.Journey()
		set.Journeys = append(set.Journeys, last)
	}
	if last.Rides() == 1 && v.ArrivalOnFoot() <= end {
		set.Journeys = append(set.Journeys, rebuild.OnFoot(v, v.Direct[0]).Journey())
	}
	set.CompleteUntil = v.Moment(end)
	return set, nil
}
