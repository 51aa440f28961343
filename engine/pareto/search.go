// Package pareto finds every trade-off between the arrival time and the counts of a journey's buses,
// trams, trains, metros and walks. docs/algorithms.md explains how.
//
// Programs use its Options and Criteria with engine.Planner.TradeOffs.
package pareto

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"perron/engine/earliest"
	"perron/engine/internal/corridor"
	"perron/engine/internal/csa"
	"perron/engine/internal/network"
	"perron/engine/internal/parallel"
	"perron/engine/internal/rebuild"
	"perron/engine/internal/view"
	"perron/engine/journey"
)

// Options says which trade-offs to look for. Start from DefaultOptions.
type Options struct {
	Criteria Criteria
	// ByHops counts a vehicle's stop-to-stop connections, and not the ride as one.
	ByHops bool
	// Slack is how long after the earliest arrival a journey may arrive.
	Slack time.Duration
	// Window, unless it is 0, makes a later departure better too. The set then has each journey that leaves
	// within Window of the asked time, if the journey is a trade-off when asked at its departure, but not when asked
	// a second later. Walking all the way is listed once. For an arrive-by query, departures and arrivals swap roles.
	Window time.Duration
	// Time and Memory, in bytes, are the search's budget. Zero means the default. Memory covers the hours of the
	// timetable that the search lays out, too. The earliest journey is found whatever the budget.
	Time   time.Duration
	Memory int64
}

// DefaultOptions counts the rides of each mode and the walks, with an hour's slack, 10 s and 1 GiB.
func DefaultOptions() Options {
	return Options{Criteria: EachMode, Slack: time.Hour, Time: 10 * time.Second, Memory: 1 << 30}
}

// Set has one journey for each vector of arrival time and counts that no other dominates.
type Set struct {
	// Journeys are sorted by arrival or, for an arrive-by query, by falling departure. The journeys of a window
	// are sorted by departure, or by falling arrival.
	Journeys []journey.Journey
	// CompleteUntil is the arrival time up to which the set is exact. For an arrive-by query it is the
	// departure time from which the set is exact. If CompleteUntil is before the earliest arrival, Journeys holds only some
	// of the journeys that arrive earliest.
	// A window that was stopped has all journeys of its finished departures too.
	CompleteUntil time.Time
	// Stopped is the limit that ended the search short of its slack, or "".
	Stopped Limit
}

// Search keeps the memory of the scans from one query to the next. The zero value is ready.
type Search struct {
	scan    *earliest.Scan
	packing packing
	meter   meter

	builder  corridor.Builder
	bounds   bounds
	frontier frontier
	window   window
	profiles profiles
}

// Run finds the set for the view that scan was started on. It widens the slack in steps, and calls
// step with the exact set of each step but the last. If the first step may take long, Run first calls step with
// a few of its journeys.
func (s *Search) Run(ctx context.Context, n *network.Network, v *view.View, scan *earliest.Scan, o Options, step func(Set)) (Set, error) {
	o.Time, o.Memory = cmp.Or(o.Time, DefaultOptions().Time), cmp.Or(o.Memory, DefaultOptions().Memory)
	s.releaseOver(o.Memory / 2)
	defer s.releaseOver(keptBytes)
	s.scan = scan
	s.meter = meter{network: n, memory: min(o.Memory, mostBytes), used: s.bytes}
	s.meter.countHours()
	defer s.meter.end()

	arrival, found, err := scan.Arrival(ctx, o.firstReach())
	if !found || err != nil {
		return Set{CompleteUntil: v.Moment(v.Limit)}, err
	}
	s.meter.startClock(ctx, o.Time)
	var fits bool
	if s.packing, fits = newPacking(o.Criteria, o.ByHops, v.Modes, v.MostRides); !fits {
		return s.endedBy(ctx, spent{CounterLimit}, Set{CompleteUntil: v.Moment(arrival - 1)})
	}
	if seconds(o.Window) > 0 {
		return s.runWindow(ctx, v, o, n.WindowPart, arrival, step)
	}

	end := min(v.Limit, arrival+seconds(o.Slack))
	if o.Criteria == ridesAlone {
		first, _, err := scan.Journey(ctx)
		if err != nil {
			return Set{}, err
		}
		if len(first.Rides()) <= mostStairs {
			return s.runStairs(ctx, v, first.Journey(), end, step)
		}
	}
	return s.runSteps(ctx, v, o.ByHops, arrival, end, step)
}

// runSteps widens the set in steps, from the earliest arrival up to end, the latest arrival that counts.
func (s *Search) runSteps(ctx context.Context, v *view.View, byHops bool, arrival, end csa.Time, step func(Set)) (Set, error) {
	set := Set{CompleteUntil: v.Moment(arrival - 1)}
	for slack := firstSlack(byHops); ; {
		bound, before := min(end, arrival+slack), s.meter.work
		known := set.Journeys
		more, err := s.widen(known, bound, func(extremes []journey.Journey) {
			set.Journeys = extremes
			step(set)
		})
		if err != nil {
			return s.endedBy(ctx, err, set)
		}
		set = Set{Journeys: slices.Concat(known, more), CompleteUntil: v.Moment(bound)}
		if bound == end {
			return set, nil
		}
		step(set)
		slack = nextSlack(slack, s.meter.work-before, byHops)
	}
}

// seconds returns a duration in seconds, clamped between 0 and the longest horizon.
func seconds(d time.Duration) csa.Time {
	return csa.Time(max(0, min(d, journey.LongestHorizon)) / time.Second)
}

const (
	minute = 60
	// firstRidesSlack is the slack of the first step by rides: a step with less slack would hardly be quicker.
	firstRidesSlack = 60 * minute
)

func firstSlack(byHops bool) csa.Time {
	if byHops {
		return 0
	}
	return firstRidesSlack
}

// firstReach returns how far beyond the earliest arrival the first scan is likely to be needed.
func (o Options) firstReach() csa.Time {
	if o.Criteria == ridesAlone {
		return 0
	}
	return min(seconds(o.Slack), firstRidesSlack)
}

// nextSlack returns the slack of the next step, given the slack and the work of the last. Each step starts afresh,
// so the slack grows quickly after a cheap step. After a costly step it grows slowly, so that little is lost if the budget runs out.
func nextSlack(slack csa.Time, work int64, byHops bool) csa.Time {
	const cheapWork, costlyWork = 3_000_000, 100_000_000
	switch {
	case work > costlyWork:
		return slack + max(5*minute, slack/2)
	case work > cheapWork && byHops:
		return slack + max(10*minute, slack)
	case byHops:
		return max(20*minute, 3*slack)
	}
	return 4 * slack
}

// endedBy returns the result of a search that an error has ended. After a spent budget, the result is the set of
// the last whole step or, if no step was finished, the earliest journey.
func (s *Search) endedBy(ctx context.Context, err error, set Set) (Set, error) {
	var limit spent
	if !errors.As(err, &limit) {
		return Set{}, err
	}
	set.Stopped = limit.limit
	if len(set.Journeys) > 0 {
		return set, nil
	}
	first, found, err := s.scan.Journey(ctx)
	if found {
		set.Journeys = []journey.Journey{first.Journey()}
	}
	return set, err
}

// widen returns the journeys that arrive by bound and belong in the set beside the known journeys, which
// are the whole set for an earlier bound. If the search may take long, widen first calls early with a few of the journeys.
func (s *Search) widen(known []journey.Journey, bound csa.Time, early func([]journey.Journey)) ([]journey.Journey, error) {
	forward, err := s.scan.Until(s.meter.ctx, bound)
	if err != nil {
		return nil, s.meter.cause(err)
	}
	if len(known) > 0 {
		whole, err := s.narrow(forward, bound)
		if err != nil {
			return nil, s.meter.cause(err)
		}
		return s.solve(whole, nil, known, bound)
	}
	// In the first step, the earliest journey is the first to beat. Choosing it and cutting the corridor both only read
	// the result of the scan, so they share the cores.
	var (
		whole    step
		first    rebuild.Plan
		firstErr error
	)
	parallel.Both(
		func() { whole, err = s.narrow(forward, bound) },
		func() { first, _, firstErr = s.scan.Journey(s.meter.ctx) },
	)
	if err = cmp.Or(err, firstErr); err != nil {
		return nil, s.meter.cause(err)
	}
	rivals := []journey.Journey{first.Journey()}
	if whole.byHops && len(whole.fields) > 1 && len(whole.Connections) > s.meter.network.LargeSearch && whole.View.MostRides == 0 {
		extremes, err := s.findExtremes(whole, bound) // by hops, the first step has no slack
		if err != nil {
			return nil, err
		}
		early(extremes)
		rivals = append(rivals, extremes...)
	}
	return s.solve(whole, rivals, nil, bound)
}

// narrow finds the corridor of the journeys that arrive by bound, and its bounds.
func (s *Search) narrow(forward earliest.Reachable, bound csa.Time) (step, error) {
	narrowed, err := s.builder.Build(s.meter.ctx, forward, bound, s.meter.check)
	if err != nil {
		return step{}, err
	}
	whole := step{narrowed, s.packing, &s.meter}
	s.bounds.find(whole)
	return whole, s.meter.err
}

// solve runs the frontier and then the profile scan over the corridor.
func (s *Search) solve(on step, rivals, known []journey.Journey, bound csa.Time) ([]journey.Journey, error) {
	vectors := s.frontier.find(on, &s.bounds, rivals, known, bound)
	if err := s.meter.check(); err != nil || len(vectors) == 0 {
		return nil, err
	}
	wanted := &goals{&s.frontier, vectors, make([]answer, len(vectors))}
	s.profiles.scanAll(on, wanted)
	journeys := wanted.journeys(&s.profiles)
	return journeys, s.meter.err
}

func (s *Search) bytes() int64 {
	return s.builder.Bytes() + bytesOf(s.bounds.connections) + s.frontier.bytes() + s.window.bytes() + s.profiles.bytes()
}

// keptBytes is the most memory that a search keeps for the next query.
const keptBytes = 64 << 20

// releaseOver gives back the memory of the passes, if they hold more than the given bytes.
func (s *Search) releaseOver(bytes int64) {
	if s.bytes() > bytes {
		*s = Search{scan: s.scan, packing: s.packing, meter: s.meter}
	}
}
