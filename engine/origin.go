package engine

import (
	"cmp"
	"context"
	"slices"

	"perron/data"
	"perron/data/graph"
	"perron/engine/internal/csa"
	"perron/engine/internal/ends"
	"perron/engine/internal/rebuild"
	"perron/engine/internal/view"
	"perron/engine/journey"
)

// boardAtOrigin sees to it that nobody runs after their own bus. If a journey starts with a walk to a vehicle
// that calls at the origin, the journey boards at the origin instead, unless the walk puts the departure off by more
// than the walk takes.
func (p *Planner) boardAtOrigin(ctx context.Context, q journey.Query, a answer) (answer, error) {
	if a.First.Kind() == graph.NoMove || len(a.Segments) == 0 || len(q.From.Stops) == 0 {
		return a, nil
	}
	ride := a.Rides()[0]
	earliest := a.Depart().Add(-ride[0].Depart().Sub(a.Depart()))
	if q.ArriveBy || earliest.After(q.At) {
		q.At = earliest
	}
	v, err := p.network.View(ctx, withoutVia(fromOrigin(q)))
	if err != nil {
		return a, err
	}
	for _, hop := range p.hopsFrom(v, q.From.Stops, v.TimeOf(ride[0].Depart())) {
		longer := extendRide(v, nil, rebuild.RunOf(v, hop), int(hop.Call), ride)
		if segments := slices.Concat(longer, a.Segments[len(ride):]); longer != nil && rebuild.MeetsVia(a.View, segments) {
			a.First, a.Segments = ends.Way{}, segments
			break
		}
	}
	return a, nil
}

// hopsFrom returns the hops that may be boarded at some stops from a view's start up to some end, the latest first.
func (p *Planner) hopsFrom(v *view.View, stops []data.StopIndex, end csa.Time) (hops []csa.Hop) {
	var (
		near   csa.Regions
		blocks []csa.Block
	)
	for _, stop := range stops {
		near |= v.Region(csa.Stop(stop))
	}
	for period := csa.PeriodOf(v.Start); period <= end; period += csa.PeriodLength {
		blocks = p.network.AppendBlocks(blocks, v, period)
	}
	for k := range blocks {
		for j, part := range blocks[k].Near(near) {
			for i, c := range part.All() {
				if c.From != v.Nowhere && !v.IsSeat(c.From) && slices.Contains(stops, v.Positions[c.From]) {
					hops = append(hops, csa.RefTo(k, j, i).In(blocks))
				}
			}
		}
	}
	hops = slices.DeleteFunc(hops, func(h csa.Hop) bool { return h.Depart < v.Start || h.Depart > end })
	slices.SortFunc(hops, func(a, b csa.Hop) int {
		return cmp.Or(cmp.Compare(b.Depart, a.Depart), cmp.Compare(b.Call, a.Call))
	})
	return hops
}

// extendRide follows a vehicle from one of its runs' calls, to which the segments before lead. If the vehicle goes
// on to make a ride, extendRide returns all segments up to the end of that ride. Otherwise it returns nil.
func extendRide(v *view.View, before []rebuild.Segment, run graph.Run, call int, ride []rebuild.Segment) []rebuild.Segment {
	s := rebuild.NewSegment(v, run, call, len(v.Schedule(run.Index).Calls)-1)
	s.Seated = len(before) > 0
	for i, own := range ride {
		isJoining := i > 0 && s.Seated // another part of the vehicle
		if own.Run == run && call < own.To && !isJoining {
			s.To = own.To
			return slices.Concat(before, []rebuild.Segment{s}, ride[i+1:])
		}
	}
	before = append(slices.Clip(before), s)
	for _, next := range v.Continuations(run) {
		isRing := slices.ContainsFunc(before[1:], func(s rebuild.Segment) bool { return s.Run == next })
		if next.Start > ride[0].Run.Start || isRing || len(before) == mostRunsFollowed {
			continue
		}
		if segments := extendRide(v, before, next, 0, ride); segments != nil {
			return segments
		}
	}
	return nil
}
