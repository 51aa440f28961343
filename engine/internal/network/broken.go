package network

import (
	"perron/data/graph"
	"perron/engine/journey"
)

// Broken puts a journey that Retime refuses on the view's times all the same. Its legs may then overlap. A ride that
// does not run is Cancelled, and has the timetable's times. The journey is changed in place.
func (v *View) Broken(j journey.Journey) journey.Journey {
	var before graph.Run
	for i, old := range j.Legs {
		if !old.IsRide() {
			continue
		}
		var run graph.Run
		j.Legs[i], run = v.rideAsItStands(old)
		if old.StaySeated {
			v.MarkSeated(&j.Legs[i-1], &j.Legs[i], before, run)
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
func (v *View) rideAsItStands(old journey.Leg) (journey.Leg, graph.Run) {
	run, runs := v.Find(old.Run)
	isKnown := runs
	if !runs {
		run, isKnown = v.PlannedRun(old.Run)
	}
	if isKnown {
		if stay := v.stayOn(run, &old); stay.From >= 0 && stay.To >= 0 {
			ride := v.RideLeg(stay)
			ride.Cancelled = !runs
			return ride, run
		}
	}
	// It is an extra run that is gone, or that no longer has those stops.
	old.Cancelled, old.FromNews, old.ToNews, old.IfMissed = true, nil, nil, nil
	return old, run
}
