package engine

import (
	"slices"

	"perron/data"
	"perron/data/graph"
	"perron/engine/internal/network"
	"perron/engine/journey"
)

// mostRunsFollowed ends the following of a vehicle that goes from line to line all day.
const mostRunsFollowed = 16

// vehicle follows a departure through the runs into which riders may stay seated.
type vehicle struct {
	view *network.View
	home []data.StopIndex // where it leaves from
	runs int              // followed so far
}

// rideToTheEnd returns the departure from one of a run's calls, unless it takes nobody away from q.From.
func rideToTheEnd(v *network.View, q journey.Query, run graph.Run, call int) (journey.Leg, bool) {
	follower := vehicle{view: v, home: q.From.Stops}
	if len(q.From.Stops) == 0 {
		follower.home = []data.StopIndex{v.Schedule(run.Index).Calls[call].Stop}
	}
	ends := follower.follow(run, call, false)
	if len(ends) == 0 {
		return journey.Leg{}, false
	}
	ride := ends[0].ByVehicle().Legs[0]
	if len(ends[0].Legs) > 1 {
		ride.Through = ends
	}
	isAway := func(stop data.Stop) bool { return !slices.Contains(q.From.Stops, stop.Index) }
	setsDownAway := func(call journey.Call) bool { return call.Alight && isAway(call.Stop) }
	return ride, len(ends) > 1 || isAway(ride.To) || slices.ContainsFunc(ride.Via, setsDownAway)
}

// follow returns the rides from one of a run's calls to each end of the vehicle. Once it has left home,
// a later run ends before it comes back.
func (f *vehicle) follow(run graph.Run, from int, hasLeft bool) (ends []journey.Journey) {
	f.runs++
	calls, lastExit, isBack := f.view.Schedule(run.Index).Calls, from, false
	for i := from + 1; i < len(calls); i++ {
		atHome := slices.Contains(f.home, calls[i].Stop)
		isBack = isBack || hasLeft && atHome
		if isBack && f.runs > 1 {
			break
		}
		hasLeft = hasLeft || !atHome
		if calls[i].Alight {
			lastExit = i
		}
	}
	for _, next := range f.view.Continuations(run) {
		if isBack || f.runs == mostRunsFollowed {
			continue
		}
		for _, end := range f.follow(next, 0, hasLeft) {
			end.Legs = slices.Insert(end.Legs, 0, f.view.RideLeg(network.Stay{Run: run, From: from, To: len(calls) - 1}))
			f.view.MarkSeated(&end.Legs[0], &end.Legs[1], run, next)
			ends = append(ends, end)
		}
	}
	if len(ends) == 0 && lastExit > from {
		return []journey.Journey{{Legs: []journey.Leg{f.view.RideLeg(network.Stay{Run: run, From: from, To: lastExit})}}}
	}
	return ends
}
