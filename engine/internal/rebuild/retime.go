package rebuild

import (
	"slices"
	"time"

	"perron/data"
	"perron/data/graph"
	"perron/engine/journey"
)

// Retime returns a journey on the same runs, at the times that the view has for those runs. If the journey cannot be
// made at those times, Retime says why. The view must not be mirrored.
func (b Builder) Retime(j journey.Journey) (journey.Journey, *journey.Failure) {
	var segments []Segment
	for i, old := range j.Legs {
		if !old.IsRide() {
			continue
		}
		staysOn := i+1 < len(j.Legs) && j.Legs[i+1].StaySeated
		s, cause := b.findSegment(&old, staysOn)
		if cause != 0 {
			return j, &journey.Failure{Cause: cause, Ride: old}
		}
		var by time.Duration
		switch {
		case b.Query.Needs.StepFree && b.TripOf(s.Run, s.From).Wheelchair == data.NotProvided:
			cause = journey.NoWheelchair
		case len(segments) == 0:
		case old.StaySeated:
			cause, by = b.trySeat(segments[len(segments)-1], s)
		default:
			s.Change, cause, by = b.tryChange(segments[len(segments)-1], s)
		}
		if cause != 0 {
			return j, &journey.Failure{Cause: cause, Ride: b.RideLeg(s), By: by}
		}
		segments = append(segments, s)
	}
	if len(segments) == 0 {
		return j, nil
	}
	return b.withEndWalks(segments, j.Legs), nil
}

// findSegment returns the segment of a ride, or else why there is none. Riders alight at its end, unless they stay on.
func (b Builder) findSegment(ride *journey.Leg, staysOn bool) (Segment, journey.Cause) {
	run, runs := b.Find(ride.Run)
	if !runs {
		return Segment{}, journey.Cancelled
	}
	switch s := b.segmentOn(run, ride); {
	case s.From < 0 || !s.Seated && !s.Schedule.Calls[s.From].Board:
		return Segment{}, journey.NoBoarding
	case s.To < 0 || !staysOn && !s.Schedule.Calls[s.To].Alight:
		return Segment{}, journey.NoAlighting
	default:
		return s, 0
	}
}

// segmentOn returns the segment of a run between a ride's two stops. Its From or To is -1 if the run has no call there.
func (b Builder) segmentOn(run graph.Run, ride *journey.Leg) Segment {
	s := Segment{Run: run, Schedule: b.Schedule(run.Index), Seated: ride.StaySeated}
	s.From = findCall(s.Schedule.Calls, ride.From.Index, 0, ride.FirstCall)
	s.To = findCall(s.Schedule.Calls, ride.To.Index, s.From+1, s.From+1+len(ride.Via))
	return s
}

// findCall returns the call at a stop, from some first call on, or -1. The call lies where it is expected, unless
// the run is an extra run, whose calls change from message to message.
func findCall(calls []data.Call, stop data.StopIndex, first, expected int) int {
	if expected >= first && expected < len(calls) && calls[expected].Stop == stop {
		return expected
	}
	for i := first; i < len(calls); i++ {
		if calls[i].Stop == stop {
			return i
		}
	}
	return -1
}

// trySeat returns the Cause and the By of the failure to stay seated from one segment into the next, or zeros.
func (b Builder) trySeat(before, next Segment) (journey.Cause, time.Duration) {
	if slices.Contains(b.Onward(before.Run), next.Run) {
		return 0, 0
	}
	return journey.Missed, max(0, -gapBetween(before, next))
}

// tryChange returns the move from one segment to the next, or else the Cause and the By of the failure to change.
func (b Builder) tryChange(before, next Segment) (graph.Move, journey.Cause, time.Duration) {
	takes, move, possible := b.quickestChange(before, next)
	gap := gapBetween(before, next)
	spare := gap - duration(min(takes, move.Takes()))
	switch {
	case possible && gap >= duration(takes):
		return move, 0, 0
	case possible && spare < 0:
		return move, journey.Missed, -spare
	}
	return move, journey.TooTight, max(0, gap)
}

// quickestChange returns the least time from the end of one segment to the start of the next, with its move.
func (b Builder) quickestChange(before, next Segment) (takes data.Seconds, move graph.Move, possible bool) {
	boardings := innerStops(b.Graph, next.Run, next.From, true)
	for _, from := range innerStops(b.Graph, before.Run, before.To, false) {
		for i, arc := range b.Changes.Arcs(from) {
			if slices.Contains(boardings, arc.Stop) && (!possible || arc.Takes < takes) {
				takes, move, possible = arc.Takes, b.Changes.Walks(from)[i], true
			}
		}
	}
	return takes, move, possible
}

// withEndWalks returns the journey of some segments, with the first and the last walk of the old legs.
func (b Builder) withEndWalks(segments []Segment, old []journey.Leg) journey.Journey {
	legs := b.Legs(segments...)
	if walk := old[0]; !walk.IsRide() {
		walk.To = legs[0].From
		legs = slices.Insert(legs, 0, shifted(walk, legs[0].Depart.Sub(walk.Arrive)))
	}
	if walk := old[len(old)-1]; !walk.IsRide() {
		last := &legs[len(legs)-1]
		walk.From, last.StayAboard = last.To, b.laterExit(segments[len(segments)-1], b.WalkOver(walk.Metres))
		legs = append(legs, shifted(walk, last.Arrive.Sub(walk.Depart)))
	}
	return journey.Journey{Legs: legs}
}

func shifted(walk journey.Leg, by time.Duration) journey.Leg {
	walk.Depart, walk.Arrive = walk.Depart.Add(by), walk.Arrive.Add(by)
	return walk
}

// Broken puts a journey that Retime refuses on the view's times all the same. Its legs may then overlap. A ride that
// does not run is Cancelled, and has the timetable's times. The journey is changed in place.
func (b Builder) Broken(j journey.Journey) journey.Journey {
	var before graph.Run
	for i, old := range j.Legs {
		if !old.IsRide() {
			continue
		}
		var run graph.Run
		j.Legs[i], run = b.rideAsItStands(old)
		if old.StaySeated {
			b.markSeated(&j.Legs[i-1], &j.Legs[i], before, run)
		}
		before = run
	}
	for i, walk := range j.Legs {
		if walk.IsRide() {
			continue
		}
		walk.Arrive, walk.Tight = walk.Depart.Add(walk.OnFoot), false
		switch {
		case i > 0:
			j.Legs[i] = shifted(walk, j.Legs[i-1].Arrive.Sub(walk.Depart))
		case len(j.Legs) > 1:
			j.Legs[i] = shifted(walk, j.Legs[1].Depart.Sub(walk.Arrive))
		}
	}
	return j
}

// rideAsItStands returns a ride on the view's times, and its run.
func (b Builder) rideAsItStands(old journey.Leg) (journey.Leg, graph.Run) {
	run, runs := b.Find(old.Run)
	isKnown := runs
	if !runs {
		run, isKnown = b.PlannedRun(old.Run)
	}
	if isKnown {
		if s := b.segmentOn(run, &old); s.From >= 0 && s.To >= 0 {
			ride := b.RideLeg(s)
			ride.Cancelled = !runs
			return ride, run
		}
	}
	// The ride was on an extra run that is gone, or that has lost the ride's stops.
	old.Cancelled, old.FromNews, old.ToNews, old.IfMissed = true, nil, nil, nil
	return old, run
}
