package network

import (
	"time"

	"perron/data/graph"
	"perron/engine/journey"
)

// RideLeg returns the ride on a run from one call to a later one.
func (v *View) RideLeg(run graph.Run, from, to int) journey.Leg {
	s := v.Schedule(run.Index)
	leg := journey.Leg{
		Mode: s.Mode, Trip: v.TripOf(run, from), From: v.CallAt(run, from), To: v.CallAt(run, to),
		Via: make([]journey.Call, 0, to-from-1),
	}
	start := time.Unix(run.Start, 0).In(v.zone(leg.From))
	leg.Depart, leg.Arrive = start.Add(duration(s.Times[from].Depart)), start.Add(duration(s.Times[to].Arrive))
	for i := from + 1; i < to; i++ {
		leg.Via = append(leg.Via, journey.Call{
			Stop: v.CallAt(run, i), Board: s.Calls[i].Board, Alight: s.Calls[i].Alight,
			Arrive: start.Add(duration(s.Times[i].Arrive)), Depart: start.Add(duration(s.Times[i].Depart)),
		})
	}
	return leg
}

// MarkSeated says of a leg that riders stay seated into its run from the one before.
func (v *View) MarkSeated(leg *journey.Leg, before, run graph.Run) {
	s := v.Schedule(before.Index)
	last := len(s.Calls) - 1
	leg.StaySeated = true
	leg.Junction = journey.Call{
		Stop: leg.From, Arrive: time.Unix(before.Start+int64(s.Times[last].Arrive), 0).In(leg.Depart.Location()), Depart: leg.Depart,
		Alight: s.Calls[last].Alight, Board: v.Schedule(run.Index).Calls[0].Board,
	}
	for _, other := range v.Onward(before) {
		if other != run {
			leg.OtherParts = append(leg.OtherParts, v.TripOf(other, 0))
		}
	}
}
