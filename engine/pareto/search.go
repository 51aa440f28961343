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
	"unsafe"

	"perron/engine/earliest"
	"perron/engine/internal/network"
	"perron/engine/journey"
)

// Options says which trade-offs to look for. Start from DefaultOptions.
type Options struct {
	Criteria Criteria
	// ByHops counts a vehicle's stop-to-stop connections, and not the ride as one.
	ByHops bool
	// Slack is how long after the earliest arrival a journey may arrive.
	Slack time.Duration
	// Time and Memory, in bytes, are the search's budget. Zero means the default.
	Time   time.Duration
	Memory int64
}

// DefaultOptions counts the rides of each mode and the walks, with an hour's slack, 10 s and 1 GiB.
func DefaultOptions() Options {
	return Options{Criteria: EachMode, Slack: time.Hour, Time: 10 * time.Second, Memory: 1 << 30}
}

// Set has one journey for each vector of arrival time and counts that no other dominates.
type Set struct {
	// Journeys are sorted by arrival or, for an arrive-by query, by falling departure.
	Journeys []journey.Journey
	// CompleteUntil is the arrival time up to which the set is exact. For an arrive-by query it is the
	// departure time from which it is. If that is before the earliest arrival, Journeys holds some of
	// the journeys that arrive then.
	CompleteUntil time.Time
	// Stopped is the limit that ended the search short of its slack, or "".
	Stopped Limit
}

// Search keeps the memory of the scans from one query to the next. The zero value is ready.
type Search struct {
	view     *network.View
	corridor *network.Corridor
	packing
	meter

	bounds   bounds
	frontier frontier
	profiles profiles
}

// Run finds the set for the view that scan was started on. It widens the slack in steps, and calls
// step with the exact set of each but the last. If the first step may take long, a few of its journeys
// come before it.
func (s *Search) Run(ctx context.Context, v *network.View, scan *earliest.Scan, o Options, step func(Set)) (Set, error) {
	most := network.Time(max(0, min(o.Slack, journey.Horizon)) / time.Second)
	arrival, found, err := scan.Arrival(ctx, min(most, firstRidesSlack))
	if !found || err != nil {
		return Set{CompleteUntil: v.Moment(v.Limit)}, err
	}
	budgeted, cancel := context.WithTimeoutCause(ctx, cmp.Or(o.Time, DefaultOptions().Time), spent{TimeLimit})
	defer cancel()
	defer s.release()
	s.view, s.meter = v, meter{ctx: budgeted, memory: cmp.Or(o.Memory, DefaultOptions().Memory), used: s.bytes}
	s.packing = newPacking(o.Criteria, o.ByHops, v.Modes)

	set := Set{CompleteUntil: v.Moment(arrival - 1)}
	end := min(v.Limit, arrival+most)
	for slack := firstSlack(o.ByHops); ; {
		bound, before := min(end, arrival+slack), s.work
		known := set.Journeys
		more, err := s.widen(scan, known, bound, func(extremes []journey.Journey) {
			set.Journeys = extremes
			step(set)
		})
		if limit := (spent{}); errors.As(err, &limit) {
			return stoppedAt(ctx, scan, set, limit.limit)
		} else if err != nil {
			return Set{}, err
		}
		if set = (Set{Journeys: slices.Concat(known, more), CompleteUntil: v.Moment(bound)}); bound == end {
			return set, nil
		}
		step(set)
		slack = nextSlack(slack, s.work-before, o.ByHops)
	}
}

const (
	minute = 60
	// firstRidesSlack is the slack of the first step by rides: a smaller one would come hardly sooner.
	firstRidesSlack = 60 * minute
)

func firstSlack(byHops bool) network.Time {
	if byHops {
		return 0
	}
	return firstRidesSlack
}

// nextSlack returns the slack of the step after one that took some work. A step starts afresh, so
// cheap ones stride, and costly ones creep so that little is lost when the budget ends one.
func nextSlack(slack network.Time, work int64, byHops bool) network.Time {
	const cheapWork, dearWork = 3_000_000, 100_000_000
	switch {
	case work > dearWork:
		return slack + max(5*minute, slack/2)
	case work > cheapWork && byHops:
		return slack + max(10*minute, slack)
	case byHops:
		return max(20*minute, 3*slack)
	}
	return 4 * slack
}

func stoppedAt(ctx context.Context, scan *earliest.Scan, set Set, limit Limit) (Set, error) {
	if set.Stopped = limit; len(set.Journeys) > 0 {
		return set, nil
	}
	first, _, err := scan.Journey(ctx)
	set.Journeys = []journey.Journey{first}
	return set, err
}

// widen returns the journeys that arrive by bound and belong in the set beside the known ones, which
// are the whole set for an earlier bound. If that may take long, it calls early with a few of them.
func (s *Search) widen(scan *earliest.Scan, known []journey.Journey, bound network.Time, early func([]journey.Journey)) ([]journey.Journey, error) {
	first := len(known) == 0
	rivals, err := s.narrow(scan, first, bound)
	if err != nil {
		return nil, err
	}
	if first && s.byHops && len(s.fields) > 1 && len(s.corridor.Hops) > s.view.LargeSearch {
		extremes, err := s.findExtremes(bound) // by hops, the first step has no slack
		if err != nil {
			return nil, err
		}
		early(extremes)
		rivals = append(rivals, extremes...)
	}
	return s.solve(rivals, known, bound)
}

// solve runs the frontier and then the profile scan over the corridor.
func (s *Search) solve(rivals, known []journey.Journey, bound network.Time) ([]journey.Journey, error) {
	goals := s.findGoals(rivals, known, bound)
	if s.check() {
		return nil, s.err
	}
	journeys := s.findJourneys(goals)
	return journeys, s.err
}

// narrow finds the corridor of the journeys that arrive by bound, and its bounds. For the first step it
// also returns the earliest journey, as the first to beat.
func (s *Search) narrow(scan *earliest.Scan, first bool, bound network.Time) (rivals []journey.Journey, err error) {
	if _, err := scan.Until(s.ctx, bound); err != nil {
		return nil, context.Cause(s.ctx)
	}
	// The other core finds the corridor, and this one follows it with the bounds.
	const piecesAhead = 256
	var (
		helper      network.Helper
		corridorErr error
	)
	pieces := make(chan network.Piece, piecesAhead)
	helper.Go(func() { s.corridor, corridorErr = scan.Corridor(s.ctx, bound, pieces) })
	defer func() { // should this goroutine panic
		for range pieces {
			continue
		}
		helper.Wait()
	}()
	if first {
		rivals = make([]journey.Journey, 1)
		rivals[0], _, err = scan.Journey(s.ctx)
	}
	s.findBounds(pieces, scan.Reached())
	helper.Wait()
	if err := cmp.Or(corridorErr, err, s.err); err != nil {
		return nil, cmp.Or(context.Cause(s.ctx), err)
	}
	return rivals, nil
}

func (s *Search) bytes() int64 {
	f, p := &s.frontier, &s.profiles
	const growing = 4 // an array that grows has old copies about, until they are collected
	corridor := int64(len(s.bounds.hops)) * int64(unsafe.Sizeof(network.Hop{}))
	return corridor + bytesOf(s.bounds.hops) + f.marks.bytes + f.bags.bytes + p.labels.bytes + growing*bytesOf(p.ways)
}

// release gives back the memory of an unusually large search.
func (s *Search) release() {
	const keptBytes = 64 << 20
	if s.bytes() > keptBytes {
		*s = Search{}
	}
}
