package engine

import (
	"context"
	"time"

	"perron/data"
	"perron/engine/earliest"
	"perron/engine/internal/network"
	"perron/engine/journey"
	"perron/engine/pareto"
)

// Planner answers queries on a timetable, one at a time. It keeps its memory and the hours that it
// has laid out from one query to the next, so keep it. Give each goroutine its own.
type Planner struct {
	network *network.Network
	scan    earliest.Scan
	pareto  pareto.Search
	memo    memo
}

// NewPlanner returns a planner for a timetable.
func NewPlanner(t *data.Timetable) *Planner { return &Planner{network: network.New(t)} }

// Journeys returns up to n successive journeys. The first arrives earliest, then has the fewest rides,
// then leaves latest; each next one is that answer from a second after the one before leaves.
//
// With q.ArriveBy the first leaves latest of those that arrive in time, and each next one arrives
// before it. Walking all the way is listed at most once.
func (p *Planner) Journeys(ctx context.Context, q journey.Query, n int) ([]journey.Journey, error) {
	var journeys []journey.Journey
	for mayWalk := true; len(journeys) < n; {
		j, found := p.memo.find(q, mayWalk)
		if !found {
			var err error
			if j, found, err = p.journey(ctx, q, mayWalk); !found || err != nil {
				return journeys, err
			}
			p.memo.add(q.At, mayWalk, j)
		}
		journeys, mayWalk = append(journeys, j), mayWalk && j.Rides() > 0
		if q.At = j.Depart().Add(time.Second); q.ArriveBy {
			q.At = j.Arrive().Add(-time.Second)
		}
	}
	return journeys, nil
}

func (p *Planner) journey(ctx context.Context, q journey.Query, mayWalk bool) (j journey.Journey, found bool, err error) {
	v, err := p.start(ctx, q, mayWalk)
	if err != nil {
		return j, false, err
	}
	if !q.ArriveBy {
		return p.scan.Journey(ctx)
	}
	latest, found, err := p.scan.Arrival(ctx, 0)
	if !found || err != nil {
		return j, false, err
	}
	q.At, q.ArriveBy = v.Moment(latest), false
	return p.journey(ctx, q, mayWalk)
}

func (p *Planner) start(ctx context.Context, q journey.Query, mayWalk bool) (*network.View, error) {
	v, err := p.network.View(ctx, q)
	if err != nil {
		return nil, err
	}
	if !mayWalk {
		v.Direct = nil
	}
	p.scan.Start(v)
	return v, nil
}

// TradeOffs returns the Pareto set. The search widens in steps, and calls step, unless that is nil,
// with the set of each step before the last. A spent budget is no error: see pareto.Set.Stopped.
func (p *Planner) TradeOffs(ctx context.Context, q journey.Query, o pareto.Options, step func(pareto.Set)) (pareto.Set, error) {
	v, err := p.start(ctx, q, true)
	if err != nil {
		return pareto.Set{}, err
	}
	zone := p.network.Zone(q.To)
	if q.ArriveBy {
		zone = p.network.Zone(q.From)
	}
	set, err := p.pareto.Run(ctx, v, &p.scan, o, func(set pareto.Set) {
		if set.CompleteUntil = set.CompleteUntil.In(zone); step != nil {
			step(set)
		}
	})
	set.CompleteUntil = set.CompleteUntil.In(zone)
	return set, err
}
