package engine

import (
	"context"
	"slices"
	"time"

	"perron/data"
	"perron/data/graph"
	"perron/engine/internal/network"
	"perron/engine/journey"
)

// arrivals makes a board of those, as departures does.
func (b *board) arrivals(ctx context.Context, n int, tail time.Duration) []journey.Leg {
	var rides []journey.Leg
	first, last := b.Moment(b.Start).Unix(), b.Moment(b.Limit).Unix()
	for from := first; from <= last && len(rides) < n && ctx.Err() == nil; from += network.HourLength {
		to := min(last, from+network.HourLength-1)
		var due []journey.Leg
		for index, start := range b.RunsBetween(from, to) {
			due = b.appendArrivals(due, graph.Run{Index: index, Start: start}, from, to, false)
		}
		for run := range b.Disrupted {
			due = b.appendArrivals(due, run, from, to, true)
		}
		slices.SortStableFunc(due, func(x, y journey.Leg) int { return x.Arrive.Compare(y.Arrive) })
		for _, ride := range due {
			if tail > 0 {
				last = min(last, ride.Arrive.Add(tail).Unix())
			}
			if ride.Arrive.Unix() <= last && !hasTwin(rides, &ride) {
				rides = append(rides, ride)
			}
		}
	}
	return rides
}

// appendArrivals appends a run's between two Unix times. Of a disrupted run, it takes those that are cancelled.
func (b *board) appendArrivals(rides []journey.Leg, run graph.Run, from, to int64, disrupted bool) []journey.Leg {
	s := b.Schedule(run.Index)
	for i := 1; i < len(s.Calls); i++ {
		if !b.here[s.Calls[i].Stop] {
			continue
		}
		at := run.Start + int64(s.Times[i].Arrive)
		if at < from || at > to || !b.SetsDown(s.Calls[i]) || !b.lists(run.Index) || disrupted && b.setsDownLive(run, i) {
			continue
		}
		if b.hasTo && !b.goesOn(run, i) {
			continue
		}
		first := max(0, slices.IndexFunc(s.Calls[:i], func(call data.Call) bool { return call.Board }))
		ride := b.RideLeg(network.Stay{Run: run, From: first, To: i})
		ride.Cancelled = disrupted
		rides = append(rides, ride)
	}
	return rides
}

// goesOn reports whether a vehicle goes on from one of its run's calls to where the board asks.
func (b *board) goesOn(run graph.Run, call int) bool {
	goesThere := func(run graph.Run, call int) bool {
		ride, leaves := rideToTheEnd(b.View, b.query, run, call)
		return leaves && b.goesThere(&ride)
	}
	if call < len(b.Schedule(run.Index).Calls)-1 {
		return goesThere(run, call)
	}
	return slices.ContainsFunc(b.Continuations(run), func(next graph.Run) bool { return goesThere(next, 0) })
}

// setsDownLive reports whether, on live times, riders can alight at one of a run's calls.
func (b *board) setsDownLive(planned graph.Run, call int) bool {
	run, runs := b.Find(b.IDOf(planned))
	return runs && b.Schedule(run.Index).Calls[call].Alight
}

// hasTwin reports whether a board of arrivals has a vehicle already, from another feed.
func hasTwin(rides []journey.Leg, ride *journey.Leg) bool {
	for i := len(rides) - 1; i >= 0 && ride.Arrive.Sub(rides[i].Arrive) <= twinTime; i-- {
		other := &rides[i]
		if mayBeTwins(ride, other) && coincide(ride.To, other.To, ride.Arrive, other.Arrive) && (startsOn(ride, other) || startsOn(other, ride)) {
			return true
		}
	}
	return false
}
