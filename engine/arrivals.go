package engine

import (
	"slices"

	"perron/data"
	"perron/data/graph"
	"perron/engine/internal/rebuild"
	"perron/engine/journey"
)

// arrival returns the ride that arrives at a visit, and whether the board lists that ride.
func (b *board) arrival(v visit) (journey.Leg, bool) {
	if b.hasTo && !b.goesOn(v) {
		return journey.Leg{}, false
	}
	first := max(0, slices.IndexFunc(b.Schedule(v.run.Index).Calls[:v.call], func(call data.Call) bool { return call.Board }))
	return b.RideLeg(rebuild.NewSegment(b.View, v.run, first, v.call)), true
}

// goesOn reports whether the vehicle of a visit goes on to where the board asks.
func (b *board) goesOn(v visit) bool {
	goesThere := func(v visit) bool {
		_, isListed := b.departure(v)
		return isListed
	}
	if v.call < len(b.Schedule(v.run.Index).Calls)-1 {
		return goesThere(v)
	}
	return slices.ContainsFunc(b.Continuations(v.run), func(next graph.Run) bool { return goesThere(visit{run: next}) })
}

// addArrivalOnce adds an arrival to a board, unless the board has its vehicle from another feed.
func addArrivalOnce(rides []journey.Leg, ride journey.Leg) []journey.Leg {
	for i := len(rides) - 1; i >= max(0, len(rides)-mostRivals) && ride.Arrive.Sub(rides[i].Arrive) <= twinTime; i-- {
		other := &rides[i]
		if mayBeTwins(&ride, other) && coincide(ride.To, other.To, ride.Arrive, other.Arrive) && (startsOn(&ride, other) || startsOn(other, &ride)) {
			return rides
		}
	}
	return append(rides, ride)
}
