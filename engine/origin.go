package engine

import (
	"cmp"
	"context"
	"slices"

	"perron/data"
	"perron/data/graph"
	"perron/engine/internal/network"
	"perron/engine/journey"
)

// boardAtOrigin sees to it that nobody runs after their own bus. If a journey starts with a walk to a vehicle
// that calls at the origin, it boards there, unless the walk puts the departure off by more than it takes.
func (p *Planner) boardAtOrigin(ctx context.Context, q journey.Query, j network.Found) (network.Found, error) {
	walk := j.Legs[0]
	if walk.IsRide() || len(j.Stays) == 0 || len(q.From.Stops) == 0 {
		return j, nil
	}
	earliest := walk.Depart.Add(-walk.Arrive.Sub(walk.Depart))
	if q.ArriveBy || earliest.After(q.At) {
		q.At = earliest
	}
	v, err := p.network.View(ctx, withoutVia(fromOrigin(q)))
	if err != nil {
		return j, err
	}
	ride := vehicles(j)[0]
	for _, hop := range p.hopsFrom(v, q.From.Stops, v.TimeOf(walk.Arrive)) {
		stays := stayAboard(v, v.RunOf(hop), int(hop.Call), ride, nil)
		if stays == nil {
			continue
		}
		if home := withFirstRide(v, j, stays); v.Meets(q.Needs.Via, home.Legs) {
			return home, nil
		}
	}
	return j, nil
}

// hopsFrom returns those that may be boarded at some stops from a view's start up to a time, the latest first.
func (p *Planner) hopsFrom(v *network.View, stops []data.StopIndex, end network.Time) (hops []network.Hop) {
	var (
		near   network.Regions
		blocks []network.Block
	)
	for _, stop := range stops {
		near |= v.Region(network.Stop(stop))
	}
	for period := network.PeriodOf(v.Start); period <= end; period += network.PeriodLength {
		blocks = p.network.AppendBlocks(blocks, v, period)
	}
	leavesHere := func(c *network.Connection) bool {
		return c.From != v.Nowhere && !v.IsSeat(c.From) && slices.Contains(stops, v.Positions()[c.From])
	}
	for ref, c := range network.Near(blocks, near) {
		if leavesHere(c) {
			hops = append(hops, ref.In(blocks))
		}
	}
	hops = slices.DeleteFunc(hops, func(h network.Hop) bool { return h.Depart < v.Start || h.Depart > end })
	slices.SortFunc(hops, func(a, b network.Hop) int {
		return cmp.Or(cmp.Compare(b.Depart, a.Depart), cmp.Compare(b.Call, a.Call))
	})
	return hops
}

// stayAboard returns the stays from a run's call to the end of a ride, or nil if it is another vehicle.
// Those that lead up to it are given.
func stayAboard(v *network.View, run graph.Run, call int, ride, before []network.Stay) []network.Stay {
	for i, stay := range ride {
		isJoining := i > 0 && len(before) > 0 // another part of the vehicle
		if stay.Run == run && call < stay.To && !isJoining {
			return slices.Concat(before, []network.Stay{{Run: run, From: call, To: stay.To}}, ride[i+1:])
		}
	}
	before = append(slices.Clip(before), network.Stay{Run: run, From: call, To: len(v.Schedule(run.Index).Calls) - 1})
	for _, next := range v.Continuations(run) {
		isRing := slices.ContainsFunc(before[1:], func(stay network.Stay) bool { return stay.Run == next })
		if next.Start > ride[0].Run.Start || isRing || len(before) == mostRunsFollowed {
			continue
		}
		if stays := stayAboard(v, next, 0, ride, before); stays != nil {
			return stays
		}
	}
	return nil
}

// withFirstRide returns a journey with other stays in place of its first walk and its first ride.
func withFirstRide(v *network.View, j network.Found, stays []network.Stay) network.Found {
	old := len(vehicles(j)[0])
	legs := make([]journey.Leg, len(stays))
	for i, stay := range stays {
		legs[i] = v.RideLeg(stay)
		if i > 0 {
			v.MarkSeated(&legs[i-1], &legs[i], stays[i-1].Run, stay.Run)
		}
	}
	legs[len(legs)-1].StayAboard = j.Legs[old].StayAboard
	return network.Found{Journey: journey.Journey{Legs: append(legs, j.Legs[1+old:]...)}, Stays: slices.Concat(stays, j.Stays[old:])}
}
