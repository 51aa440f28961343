package rebuild

import (
	"perron/data/graph"
	"perron/engine/journey"
)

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
