package network

import (
	"slices"
	"time"

	"perron/data"
	"perron/data/graph"
	"perron/engine/journey"
)

// Stay is a stay aboard one run, from one of its calls to a later one, in the real direction.
type Stay struct {
	Run      graph.Run
	From, To int
}

// RideLeg returns the leg of a stay.
func (v *View) RideLeg(stay Stay) journey.Leg {
	s := v.Schedule(stay.Run.Index)
	v.PrefetchStops(s.Calls[stay.From : stay.To+1])
	first, last := v.call(stay.Run, &s, stay.From), v.call(stay.Run, &s, stay.To)
	leg := journey.Leg{
		Mode: s.Mode, Trip: v.TripOf(stay.Run, stay.From), From: first.Stop, To: last.Stop, Depart: first.Depart, Arrive: last.Arrive,
		Via: make([]journey.Call, 0, stay.To-stay.From-1), Run: v.IDOf(stay.Run), FirstCall: stay.From,
		AskedStepFree: v.query.Needs.StepFree,
	}
	leg.Pickup, _ = graph.Arrangements(s.Calls[stay.From])
	_, leg.DropOff = graph.Arrangements(s.Calls[stay.To])
	for i := stay.From + 1; i < stay.To; i++ {
		leg.Via = append(leg.Via, v.call(stay.Run, &s, i))
	}
	if v.IsLive() {
		leg.FromNews, leg.ToNews, leg.Extra, leg.Alerts = first.News, last.News, v.IsExtra(stay.Run), v.alertsFor(stay, &leg)
	}
	return leg
}

// call returns one of a run's, with its times in the zone of its stop.
func (v *View) call(run graph.Run, s *data.Schedule, i int) journey.Call {
	call, times := &s.Calls[i], s.Times[i]
	start := time.Unix(run.Start, 0).In(v.ZoneOf(call.Stop))
	c := journey.Call{
		Stop: v.CallAt(run, i), Board: call.Board, Alight: call.Alight,
		Arrive: start.Add(duration(times.Arrive)), Depart: start.Add(duration(times.Depart)),
	}
	if news := v.NewsOf(run); news != nil {
		v.addNews(&c, start, news[i])
	}
	return c
}

// MarkSeated says of two legs that riders stay seated from the run of the one into that of the other.
func (v *View) MarkSeated(legBefore, leg *journey.Leg, before, run graph.Run) {
	calls := v.Schedule(before.Index).Calls
	leg.StaySeated, leg.Pickup, legBefore.DropOff = true, data.Regular, data.Regular
	leg.Junction = journey.Call{
		Stop: leg.From, Arrive: legBefore.Arrive.In(leg.Depart.Location()), Depart: leg.Depart,
		Alight: calls[len(calls)-1].Alight, Board: v.Schedule(run.Index).Calls[0].Board,
		News: junctionNews(legBefore, leg),
	}
	for _, other := range v.Onward(before) {
		if other != run {
			leg.OtherParts = append(leg.OtherParts, v.TripOf(other, 0))
		}
	}
}

// Continuations returns the runs into which riders may stay seated at the end of one, less those that the
// query leaves out.
func (v *View) Continuations(run graph.Run) []graph.Run {
	return slices.DeleteFunc(v.Onward(run), func(next graph.Run) bool { return !v.Takes(next.Index) })
}
