package engine

import (
	"slices"

	"perron/data"
	"perron/data/graph"
	"perron/engine/internal/rebuild"
	"perron/engine/internal/view"
	"perron/engine/journey"
)

// mostRunsFollowed ends the following of a vehicle that goes from line to line all day.
const mostRunsFollowed = 16

// vehicle follows a departure through the runs into which riders may stay seated.
type vehicle struct {
	view *view.View
	home []data.StopIndex // where the departure leaves from
	runs int              // how many runs have been followed so far
}

// rideToTheEnd returns the departure from one of a run's calls, unless it takes nobody away from the origin.
func rideToTheEnd(b rebuild.Builder, run graph.Run, call int) (journey.Leg, bool) {
	origin := b.Query.From.Stops
	follower := vehicle{view: b.View, home: origin}
	if len(origin) == 0 {
		follower.home = []data.StopIndex{b.Schedule(run.Index).Calls[call].Stop}
	}
	var ends []journey.Journey
	for _, segments := range follower.follow(run, call, false) {
		ends = append(ends, journey.Journey{Legs: b.Legs(segments...)})
	}
	if len(ends) == 0 {
		return journey.Leg{}, false
	}
	ride := ends[0].ByVehicle().Legs[0]
	if len(ends[0].Legs) > 1 {
		ride.Through = ends
	}
	isAway := func(stop data.Stop) bool { return !slices.Contains(origin, stop.Index) }
	setsDownAway := func(call journey.Call) bool { return call.Alight && isAway(call.Stop) }
	return ride, len(ends) > 1 || isAway(ride.To) || slices.ContainsFunc(ride.Via, setsDownAway)
}

// follow returns the segments from one of a run's calls to each end of the vehicle. Once the vehicle has left home,
// a later run is followed only until just before the vehicle comes back.
func (f *vehicle) follow(run graph.Run, from int, hasLeft bool) (ends [][]rebuild.Segment) {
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
			end[0].Seated = true
			ends = append(ends, slices.Insert(end, 0, rebuild.NewSegment(f.view, run, from, len(calls)-1)))
		}
	}
	if len(ends) == 0 && lastExit > from {
		return [][]rebuild.Segment{{rebuild.NewSegment(f.view, run, from, lastExit)}}
	}
	return ends
}
