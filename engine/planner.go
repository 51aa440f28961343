package engine

import (
	"context"
	"errors"
	"time"

	"perron/data"
	"perron/engine/earliest"
	"perron/engine/internal/network"
	"perron/engine/internal/rebuild"
	"perron/engine/journey"
	"perron/engine/pareto"
)

// Planner answers queries on a timetable, one at a time. It keeps its memory and the hours that it
// has laid out from one query to the next, so keep the planner. Give each goroutine a planner of its own.
//
// A query needs a time, and ends that pass data.Timetable.CheckEnd. Results are the caller's to edit.
// A panic in a search, on any goroutine, becomes an error with data.ErrFault in it.
type Planner struct {
	network network.Network
	scan    earliest.Scan
	pareto  pareto.Search
	memo    memo
}

// NewPlanner returns a planner for a timetable.
func NewPlanner(t *data.Timetable) *Planner { return &Planner{network: *network.New(t)} }

// guarded runs a search, if its query has a time and its ends belong to the timetable. A fault in the search becomes
// an error, and the planner starts afresh.
func guarded[Result any](p *Planner, at time.Time, ends []data.End, search func() (Result, error)) (result Result, err error) {
	err = p.guard(func() (err error) {
		if err = p.network.Check(at, ends...); err == nil {
			result, err = search()
		}
		return err
	})
	return result, err
}

func (p *Planner) guard(work func() error) error {
	err := data.Guard(work)
	if errors.Is(err, data.ErrFault) {
		*p = *NewPlanner(p.network.Timetable)
	}
	return err
}

// fromOrigin returns a query for what leaves the origin, wherever that leads.
func fromOrigin(q journey.Query) journey.Query {
	q.To, q.ArriveBy = data.End{}, false
	return q
}

// withoutVia returns a query for what needs no layers, such as a look at single rides.
func withoutVia(q journey.Query) journey.Query {
	q.Needs.Via = journey.Via{}
	return q
}

// layOutAhead prepares for the queries near the last query, until it is cancelled. It reports no fault: a search
// that needs the same hours will meet the fault again.
func (p *Planner) layOutAhead(ctx context.Context) {
	_ = p.guard(func() error {
		p.network.Hours.LayOutAhead(ctx)
		return nil
	})
}

// builderFor makes the view of a query, and returns the builder of its legs.
func (p *Planner) builderFor(ctx context.Context, q journey.Query) (rebuild.Builder, error) {
	v, err := p.network.View(ctx, q)
	return rebuild.Builder{View: v}, err
}

// TradeOffs returns the Pareto set. The search widens in steps, and calls step, unless step is nil,
// with the set of each step before the last. A spent budget is no error: see pareto.Set.Stopped.
func (p *Planner) TradeOffs(ctx context.Context, q journey.Query, o pareto.Options, step func(pareto.Set)) (pareto.Set, error) {
	return guarded(p, q.At, []data.End{q.From, q.To}, func() (pareto.Set, error) { return p.tradeOffs(ctx, q, o, step) })
}

func (p *Planner) tradeOffs(ctx context.Context, q journey.Query, o pareto.Options, step func(pareto.Set)) (pareto.Set, error) {
	v, err := p.network.View(ctx, q)
	if err != nil {
		return pareto.Set{}, err
	}
	if o.Criteria.Has(pareto.Foot) {
		v = v.CountingFoot()
	}
	p.scan.Start(&p.network, v)
	zone := p.network.Timetable.Zone(q.To)
	if q.ArriveBy {
		zone = p.network.Timetable.Zone(q.From)
	}
	set, err := p.pareto.Run(ctx, &p.network, v, &p.scan, o, func(set pareto.Set) {
		if step == nil {
			return
		}
		own := cloneAll(set.Journeys) // the search goes on using its journeys
		step(pareto.Set{Journeys: own, CompleteUntil: set.CompleteUntil.In(zone), Stopped: set.Stopped})
	})
	set.CompleteUntil = set.CompleteUntil.In(zone)
	return set, err
}
