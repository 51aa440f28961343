package network

import (
	"slices"
	"time"

	"perron/data"
	"perron/data/graph"
	"perron/engine/journey"
)

// Retime returns a journey on the same runs, at the times that a view has for them. If that cannot be made,
// it says why. The view is not mirrored.
func (v *View) Retime(j journey.Journey) (journey.Journey, *journey.Failure) {
	var (
		legs   []journey.Leg
		before *Stay
	)
	for i, old := range j.Legs {
		if !old.IsRide() {
			continue
		}
		staysOn := i+1 < len(j.Legs) && j.Legs[i+1].StaySeated
		stay, cause := v.findStay(&old, staysOn)
		if cause != 0 {
			return j, &journey.Failure{Cause: cause, Ride: old}
		}
		ride := v.RideLeg(stay)
		if ride.AskedStepFree && ride.Trip.Wheelchair == data.NotProvided {
			return j, &journey.Failure{Cause: journey.NoWheelchair, Ride: ride}
		}
		var failure *journey.Failure
		switch {
		case before == nil:
		case old.StaySeated:
			failure = v.staySeated(&legs[len(legs)-1], &ride, *before, stay)
		default:
			legs, failure = v.change(legs, &ride, *before, stay)
		}
		if failure != nil {
			return j, failure
		}
		legs, before = append(legs, ride), &stay
	}
	if before == nil {
		return j, nil
	}
	return journey.Journey{Legs: v.withEndWalks(legs, j.Legs, *before)}, nil
}

// findStay returns the stay of a ride, at whose end riders alight unless they stay on; or else why there is none.
func (v *View) findStay(ride *journey.Leg, staysOn bool) (Stay, journey.Cause) {
	run, runs := v.Find(ride.Run)
	if !runs {
		return Stay{}, journey.Cancelled
	}
	switch stay, calls := v.stayOn(run, ride), v.Schedule(run.Index).Calls; {
	case stay.From < 0 || !ride.StaySeated && !calls[stay.From].Board:
		return Stay{}, journey.NoBoarding
	case stay.To < 0 || !staysOn && !calls[stay.To].Alight:
		return Stay{}, journey.NoAlighting
	default:
		return stay, 0
	}
}

// stayOn returns the stay between a ride's two stops on a run. An end at which the run has no call is -1.
func (v *View) stayOn(run graph.Run, ride *journey.Leg) Stay {
	calls := v.Schedule(run.Index).Calls
	from := findCall(calls, ride.From.Index, 0, ride.FirstCall)
	return Stay{run, from, findCall(calls, ride.To.Index, from+1, from+1+len(ride.Via))}
}

// findCall returns the call at a stop, from some first one on, or -1. That is where it was expected, unless
// the run is an extra one, whose calls change from message to message.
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

func (v *View) staySeated(legBefore, ride *journey.Leg, before, stay Stay) *journey.Failure {
	if !slices.Contains(v.Onward(before.Run), stay.Run) {
		return &journey.Failure{Cause: journey.Missed, Ride: *ride, By: max(0, legBefore.Arrive.Sub(ride.Depart))}
	}
	v.MarkSeated(legBefore, ride, before.Run, stay.Run)
	return nil
}

// change appends the walk, if there is one, from the last of some legs to a ride, if that can be caught.
func (v *View) change(legs []journey.Leg, ride *journey.Leg, before, stay Stay) ([]journey.Leg, *journey.Failure) {
	last := &legs[len(legs)-1]
	takes, move, possible := v.quickestChange(before, stay)
	gap := ride.Depart.Sub(last.Arrive)
	spare := gap - duration(min(takes, move.Takes()))
	switch {
	case possible && gap >= duration(takes):
		return v.appendChange(legs, ride, move), nil
	case possible && spare < 0:
		return nil, &journey.Failure{Cause: journey.Missed, Ride: *ride, By: -spare}
	}
	return nil, &journey.Failure{Cause: journey.TooTight, Ride: *ride, By: max(0, gap)}
}

// quickestChange returns the least time from the end of one stay to the start of another, and its walk.
func (v *View) quickestChange(before, after Stay) (takes data.Seconds, move graph.Move, possible bool) {
	boardings := v.innerStops(after.Run, after.From, true)
	for _, from := range v.innerStops(before.Run, before.To, false) {
		for i, arc := range v.Changes.Arcs(from) {
			if slices.Contains(boardings, arc.Stop) && (!possible || arc.Takes < takes) {
				takes, move, possible = arc.Takes, v.Changes.Walks(from)[i], true
			}
		}
	}
	return takes, move, possible
}

// innerStops returns those at which riders board at one of a run's calls, or else alight.
func (v *View) innerStops(run graph.Run, call int, boards bool) []Stop {
	stops, hop := []Stop{Stop(v.Schedule(run.Index).Calls[call].Stop)}, call
	if !boards {
		hop--
	}
	for _, port := range v.AppendPorts(nil, run) {
		switch {
		case int(port.Hop) != hop || port.Boards != boards || v.IsSeat(port.Stop):
		case port.Extra:
			stops = append(stops, port.Stop)
		default:
			stops[0] = port.Stop
		}
	}
	return stops
}

// withEndWalks returns some legs, from the first ride to the last, with the walks that the old ones have
// before and after those.
func (v *View) withEndWalks(legs, old []journey.Leg, lastStay Stay) []journey.Leg {
	if walk := old[0]; !walk.IsRide() {
		walk.To = legs[0].From
		legs = slices.Insert(legs, 0, shifted(walk, legs[0].Depart.Sub(walk.Arrive)))
	}
	if walk := old[len(old)-1]; !walk.IsRide() {
		last := &legs[len(legs)-1]
		walk.From, last.StayAboard = last.To, v.laterExit(lastStay, v.WalkOver(walk.Metres))
		legs = append(legs, shifted(walk, last.Arrive.Sub(walk.Depart)))
	}
	return legs
}

func shifted(walk journey.Leg, by time.Duration) journey.Leg {
	walk.Depart, walk.Arrive = walk.Depart.Add(by), walk.Arrive.Add(by)
	return walk
}
