package engine

import (
	"cmp"
	"context"
	"slices"
	"time"

	"perron/data"
	"perron/engine/internal/rebuild"
	"perron/engine/internal/view"
	"perron/engine/journey"
)

// mostCancelled is how many failures a reply's Cancelled may have.
const mostCancelled = 10

// cancelled goes through the timetable's journeys that would have led a list, and returns those journeys' rides that
// a cancellation has taken away. It is given the view on live times from which the list came.
func (p *Planner) cancelled(ctx context.Context, r Request, live *view.View, listed []journey.Journey) (failures []journey.Failure, err error) {
	q := live.Query
	s := newSuccession(q, cmp.Or(q.Horizon, journey.Horizon))
	s.query.Live = nil
	for _, j := range listed {
		_, end := s.span(j)
		s.lastEnd = min(s.lastEnd, end)
	}
	if !hasDisruptions(live, q.At, s.bound()) {
		return nil, nil
	}
	b, err := p.builderFor(ctx, forRetiming(q))
	if err != nil {
		return nil, err
	}
	for len(failures) < mostCancelled {
		a, found, err := p.best(ctx, s.query, false, s.bound())
		if !found || err != nil {
			return failures, err
		}
		planned := a.Journey()
		start, _ := s.span(planned)
		isAsGood := func(j journey.Journey) bool { return s.compare(j, planned) <= 0 }
		if slices.ContainsFunc(listed, isAsGood) || r.length() > 0 && start > r.length() {
			break
		}
		failure, isCancelled := cancellationOf(b, planned)
		if isCancelled && !slices.ContainsFunc(failures, func(f journey.Failure) bool { return f.Ride.Run == failure.Ride.Run }) {
			failures = append(failures, failure)
		}
		s.pass(a)
	}
	return failures, nil
}

// compare orders two journeys as Planner.Journeys prefers them, in the direction of the search.
func (s *succession) compare(a, b journey.Journey) int {
	startA, endA := s.span(a)
	startB, endB := s.span(b)
	byEnd, byStart := cmp.Compare(endA, endB), cmp.Compare(startB, startA)
	if s.query.ArriveBy {
		return cmp.Or(byEnd, byStart, cmp.Compare(a.Rides(), b.Rides()))
	}
	return cmp.Or(byEnd, cmp.Compare(a.Rides(), b.Rides()), byStart)
}

// hasDisruptions reports whether a run that was to be under way between two times is cancelled, or leaves out a stop.
func hasDisruptions(v *view.View, a, b time.Time) bool {
	for run := range v.Disrupted {
		times := v.Schedule(run.Index).Times
		if run.Start <= max(a.Unix(), b.Unix()) && run.Start+int64(times[len(times)-1].Arrive) >= min(a.Unix(), b.Unix()) {
			return true
		}
	}
	return false
}

// cancellationOf returns why a journey of the timetable fails on a builder's live times, if the first reason is a ride that
// is cancelled or leaves out one of its two stops.
func cancellationOf(b rebuild.Builder, planned journey.Journey) (journey.Failure, bool) {
	_, failure := b.Retime(planned)
	if failure == nil || !slices.Contains([]journey.Cause{journey.Cancelled, journey.NoBoarding, journey.NoAlighting}, failure.Cause) {
		return journey.Failure{}, false
	}
	ride := &failure.Ride
	run, _ := b.Find(ride.Run)
	ride.Cancelled = true
	ride.Alerts = b.AlertsFor(run, []data.StopIndex{ride.From.Index, ride.To.Index}, ride.Depart.Unix(), ride.Arrive.Unix())
	return *failure, b.IsDisrupted(run)
}
