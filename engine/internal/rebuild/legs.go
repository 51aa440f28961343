package rebuild

import (
	"slices"
	"time"

	"perron/data"
	"perron/data/graph"
	"perron/engine/internal/view"
	"perron/engine/journey"
)

// Builder makes the legs of a view's journeys. Like the view's Finder, it is not safe for concurrent use.
type Builder struct {
	*view.View
	Alerts AlertScope
}

// Journey builds the plan's legs.
func (p Plan) Journey() journey.Journey {
	b := Builder{View: p.View}
	from, to := &b.Ends.From, &b.Ends.To
	origin := func() data.Stop { return b.Finder.StopOrPoint(p.First.End, from.End) }
	destination := func() data.Stop { return b.Finder.StopOrPoint(p.Last.End, to.End) }
	if len(p.Segments) == 0 {
		return journey.Journey{Legs: []journey.Leg{b.moveLeg(from.Access.Mode, origin(), destination(), p.Depart(), p.First.Move)}}
	}
	legs := b.Legs(p.Segments...)
	if p.First.Kind() != graph.NoMove {
		legs = slices.Insert(legs, 0, b.moveLeg(from.Access.Mode, origin(), legs[0].From, p.Depart(), p.First.Move))
	}
	if last := &legs[len(legs)-1]; p.Last.Kind() != graph.NoMove {
		last.StayAboard = b.laterExit(p.Segments[len(p.Segments)-1], p.Last.Move)
		legs = append(legs, b.moveLeg(to.Access.Mode, last.To, destination(), last.Arrive, p.Last.Move))
	}
	return journey.Journey{Legs: legs}
}

// Legs returns a leg for each of some segments, and for each walk between two of them.
func (b Builder) Legs(segments ...Segment) []journey.Leg {
	legs := make([]journey.Leg, 0, 2*len(segments)+1)
	for i, s := range segments {
		leg := b.RideLeg(s)
		switch {
		case i == 0:
		case s.Seated:
			b.markSeated(&legs[len(legs)-1], &leg, segments[i-1].Run, s.Run)
		case s.Change.Kind() != graph.NoMove:
			legs = append(legs, b.changeLeg(&legs[len(legs)-1], &leg, s.Change))
		}
		legs = append(legs, leg)
	}
	return legs
}

// RideLeg returns the leg of a segment, as if riders boarded at its start and alighted at its end.
func (b Builder) RideLeg(s Segment) journey.Leg {
	b.PrefetchStops(s.calls())
	first, last := b.call(s.Run, &s.Schedule, s.From), b.call(s.Run, &s.Schedule, s.To)
	leg := journey.Leg{
		Mode: s.Schedule.Mode, Trip: b.TripOf(s.Run, s.From), From: first.Stop, To: last.Stop, Depart: first.Depart, Arrive: last.Arrive,
		Via: make([]journey.Call, 0, s.To-s.From-1), Run: b.IDOf(s.Run), FirstCall: s.From,
		AskedStepFree: b.Query.Needs.StepFree,
	}
	leg.Pickup, _ = graph.Arrangements(s.Schedule.Calls[s.From])
	_, leg.DropOff = graph.Arrangements(s.Schedule.Calls[s.To])
	for i := s.From + 1; i < s.To; i++ {
		leg.Via = append(leg.Via, b.call(s.Run, &s.Schedule, i))
	}
	if b.IsLive() {
		leg.FromNews, leg.ToNews, leg.Extra, leg.Alerts = first.News, last.News, b.IsExtra(s.Run), b.alertsOf(s)
	}
	return leg
}

// call returns a run's call number i, with the call's times in the time zone of its stop.
func (b Builder) call(run graph.Run, s *data.Schedule, i int) journey.Call {
	call, times := &s.Calls[i], s.Times[i]
	start := time.Unix(run.Start, 0).In(b.ZoneOf(call.Stop))
	c := journey.Call{
		Stop: b.CallAt(run, i), Board: call.Board, Alight: call.Alight,
		Arrive: start.Add(duration(times.Arrive)), Depart: start.Add(duration(times.Depart)),
	}
	if news := b.NewsOf(run); news != nil {
		b.addNews(&c, start, news[i])
	}
	return c
}

// markSeated says in two legs that riders stay seated from the run before into the next run.
func (b Builder) markSeated(legBefore, leg *journey.Leg, before, run graph.Run) {
	calls := b.Schedule(before.Index).Calls
	leg.StaySeated, leg.Pickup, legBefore.DropOff = true, data.Regular, data.Regular
	leg.Junction = journey.Call{
		Stop: leg.From, Arrive: legBefore.Arrive.In(leg.Depart.Location()), Depart: leg.Depart,
		Alight: calls[len(calls)-1].Alight, Board: b.Schedule(run.Index).Calls[0].Board,
		News: junctionNews(legBefore, leg),
	}
	for _, other := range b.Onward(before) {
		if other != run {
			leg.OtherParts = append(leg.OtherParts, b.TripOf(other, 0))
		}
	}
}

// tightDetour is how many times longer than a straight line the way along the streets often is.
const tightDetour = 1.4

// changeLeg returns the walk from the end of one ride to the start of the next.
func (b Builder) changeLeg(before, next *journey.Leg, move graph.Move) journey.Leg {
	walk := b.moveLeg(data.Walk, before.To, next.From, before.Arrive, move)
	if walk.Arrive.After(next.Depart) { // the feed promises that the change is quicker
		walk.Arrive = next.Depart
	}
	longer := b.Walking().Time(tightDetour * walk.Metres)
	walk.Tight = walk.Path == nil && !move.IsVouched() && before.Arrive.Add(duration(longer)).After(next.Depart)
	return walk
}

// moveLeg returns a leg on which the traveller moves alone.
func (b Builder) moveLeg(mode data.Mode, from, to data.Stop, depart time.Time, move graph.Move) journey.Leg {
	way := b.Finder.PathOf(from.Point, to.Point, move)
	leg := journey.Leg{
		Mode: mode, From: from, To: to,
		Depart: depart.In(b.zone(from)), Arrive: depart.Add(duration(move.Takes())).In(b.zone(to)),
		Metres: float64(move.Metres), OnFoot: duration(move.Takes()), InStation: move.Kind() == graph.PlatformChange,
		Path: slices.Clone(way.Points), Straight: b.HasStreets() && way.Points == nil,
	}
	for _, s := range way.Stretches {
		leg.Streets = append(leg.Streets, journey.Stretch{Name: s.Name, Kind: s.Kind.String(), Metres: s.Length.Metres()})
	}
	return leg
}

func (b Builder) zone(stop data.Stop) *time.Location {
	if stop.Index == data.NoStop {
		return b.Zone(data.End{Point: stop.Point})
	}
	return b.ZoneOf(stop.Index)
}
