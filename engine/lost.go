package engine

import (
	"cmp"
	"context"
	"slices"
	"time"

	"perron/data"
	"perron/engine/internal/network"
	"perron/engine/journey"
)

// mostCancelled is how many failures a reply's Cancelled may have.
const mostCancelled = 10

// addCancelled goes through the timetable's journeys that would have led a reply's list, and tells the reply which of
// them a cancellation has taken away.
func (p *Planner) addCancelled(ctx context.Context, reply *Reply) error {
	r, q := reply.Request, reply.Request.Query
	q.ArriveBy = q.ArriveBy && r.Kind != Day
	v, err := p.network.View(ctx, forRetiming(q))
	if err != nil {
		return err
	}
	s, lead := succession{query: q}, slices.Concat(reply.Journeys, reply.TradeOffs.Journeys)
	s.query.Live, s.horizon = nil, s.horizonOf(cmp.Or(q.Horizon, journey.Horizon))
	for _, j := range lead {
		_, end := s.span(j)
		s.endBy(end)
	}
	if !hasDisruptions(v, q.At, s.bound()) {
		return nil
	}
	for len(reply.Cancelled) < mostCancelled {
		planned, found, err := p.best(ctx, s.query, false, s.bound())
		if !found || err != nil {
			return err
		}
		start, _ := s.span(planned.Journey)
		isAsGood := func(j journey.Journey) bool { return s.compare(j, planned.Journey) <= 0 }
		if slices.ContainsFunc(lead, isAsGood) || r.length() > 0 && s.isBeyond(start, s.on(q.At, r.length())) {
			break
		}
		if failure, ok := cancellationOf(v, planned.Journey); ok && !hasRunOf(reply.Cancelled, failure) {
			reply.Cancelled = append(reply.Cancelled, failure)
		}
		s.query.At = s.on(start, time.Second)
	}
	return nil
}

// length returns for how long the journeys of a day or of a window may start, or 0 for any other request.
func (r Request) length() time.Duration {
	if r.Kind == Day {
		return r.Within
	}
	if r.Kind == TradeOffs {
		return r.Pareto.Window
	}
	return 0
}

// compare orders two journeys as the earliest arrival does, in the direction of the search.
func (s *succession) compare(a, b journey.Journey) int {
	startA, endA := s.span(a)
	startB, endB := s.span(b)
	byEnd, byStart := endA.Compare(endB), startB.Compare(startA)
	if s.query.ArriveBy {
		return cmp.Or(-byEnd, -byStart, cmp.Compare(a.Rides(), b.Rides()))
	}
	return cmp.Or(byEnd, cmp.Compare(a.Rides(), b.Rides()), byStart)
}

// hasDisruptions reports whether a run that was to be under way between two times is cancelled, or leaves out a stop.
func hasDisruptions(v *network.View, a, b time.Time) bool {
	for run := range v.Disrupted {
		times := v.Schedule(run.Index).Times
		if run.Start <= max(a.Unix(), b.Unix()) && run.Start+int64(times[len(times)-1].Arrive) >= min(a.Unix(), b.Unix()) {
			return true
		}
	}
	return false
}

// cancellationOf returns why a journey of the timetable fails on a view's times, if the first reason is a ride that
// is cancelled or leaves out one of its two stops.
func cancellationOf(v *network.View, planned journey.Journey) (journey.Failure, bool) {
	_, failure := v.Retime(planned)
	if failure == nil || !slices.Contains([]journey.Cause{journey.Cancelled, journey.NoBoarding, journey.NoAlighting}, failure.Cause) {
		return journey.Failure{}, false
	}
	ride := &failure.Ride
	run, _ := v.Find(ride.Run)
	ride.Cancelled = true
	ride.Alerts = v.AlertsFor(run, []data.StopIndex{ride.From.Index, ride.To.Index}, ride.Depart.Unix(), ride.Arrive.Unix())
	return *failure, v.IsDisrupted(run)
}

func hasRunOf(failures []journey.Failure, failure journey.Failure) bool {
	return slices.ContainsFunc(failures, func(other journey.Failure) bool { return other.Ride.Run == failure.Ride.Run })
}
