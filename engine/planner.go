package engine

import (
	"context"
	"errors"
	"time"

	"perron/data"
	"perron/engine/earliest"
	"perron/engine/internal/network"
	"perron/engine/journey"
	"perron/engine/pareto"
)

// Planner answers queries on a timetable, one at a time. It keeps its memory and the hours that it
// has laid out from one query to the next, so keep it. Give each goroutine its own.
//
// A query needs a time, and ends that pass data.Timetable.CheckEnd. Results are the caller's to edit.
// A panic in a search, on any goroutine, becomes an error with data.ErrFault in it.
type Planner struct {
	timetable *data.Timetable
	network   *network.Network // nil until the first search
	scan      earliest.Scan
	pareto    pareto.Search
	memo      memo
}

// NewPlanner returns a planner for a timetable.
func NewPlanner(t *data.Timetable) *Planner { return &Planner{timetable: t} }

// guard runs a search, if its query has a time and its ends are the timetable's. A fault in it becomes
// its error, and the planner starts afresh.
func (p *Planner) guard(at time.Time, ends []data.End, search func() error) error {
	err := data.Guard(func() error {
		if err := network.Check(p.timetable, at, ends...); err != nil {
			return err
		}
		if p.network == nil {
			p.network = network.New(p.timetable)
		}
		return search()
	})
	if errors.Is(err, data.ErrFault) {
		*p = Planner{timetable: p.timetable}
	}
	return err
}

// guarded is guard for a search with a result.
func guarded[Result any](p *Planner, at time.Time, ends []data.End, search func() (Result, error)) (result Result, err error) {
	err = p.guard(at, ends, func() (err error) {
		result, err = search()
		return err
	})
	return result, err
}

// fromOrigin returns a query for what leaves the origin, wherever it goes.
func fromOrigin(q journey.Query) journey.Query {
	q.To, q.ArriveBy = data.End{}, false
	return q
}

// withoutVia returns a query for what needs no layers, such as a look at single rides.
func withoutVia(q journey.Query) journey.Query {
	q.Needs.Via = journey.Via{}
	return q
}

// preparing returns the time spent so far on laying out hours and footpaths.
func (p *Planner) preparing() time.Duration {
	if p.network == nil {
		return 0
	}
	return p.network.Preparing
}

// layOutAhead prepares for the queries near the last one, until it is cancelled. A fault in it is left for the
// search that meets it too.
func (p *Planner) layOutAhead(ctx context.Context) {
	if p.network == nil {
		return
	}
	err := data.Guard(func() error {
		p.network.LayOutAhead(ctx)
		return nil
	})
	if err != nil {
		*p = Planner{timetable: p.timetable}
	}
}

// start makes the view of a query, and sets the scan at its origin.
func (p *Planner) start(ctx context.Context, q journey.Query) (*network.View, error) {
	v, err := p.network.View(ctx, q)
	if err == nil {
		p.scan.Start(p.network, v)
	}
	return v, err
}

// TradeOffs returns the Pareto set. The search widens in steps, and calls step, unless that is nil,
// with the set of each step before the last. A spent budget is no error: see pareto.Set.Stopped.
func (p *Planner) TradeOffs(ctx context.Context, q journey.Query, o pareto.Options, step func(pareto.Set)) (pareto.Set, error) {
	return guarded(p, q.At, []data.End{q.From, q.To}, func() (pareto.Set, error) { return p.tradeOffs(ctx, q, o, step) })
}

func (p *Planner) tradeOffs(ctx context.Context, q journey.Query, o pareto.Options, step func(pareto.Set)) (pareto.Set, error) {
	v, err := p.start(ctx, q)
	if err != nil {
		return pareto.Set{}, err
	}
	v.CountsFoot = o.Criteria.Has(pareto.Foot)
	zone := p.timetable.Zone(q.To)
	if q.ArriveBy {
		zone = p.timetable.Zone(q.From)
	}
	set, err := p.pareto.Run(ctx, p.network, v, &p.scan, o, func(set pareto.Set) {
		if step == nil {
			return
		}
		own := cloneAll(set.Journeys) // the search goes on using them
		step(pareto.Set{Journeys: own, CompleteUntil: set.CompleteUntil.In(zone), Stopped: set.Stopped})
	})
	set.CompleteUntil = set.CompleteUntil.In(zone)
	return set, err
}
