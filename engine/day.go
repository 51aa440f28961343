package engine

import (
	"cmp"
	"context"
	"time"

	"perron/engine/journey"
	"perron/engine/pareto"
)

// dayStep is the time between two steps of a Day: about as long as a frame lasts.
const dayStep = 25 * time.Millisecond

// day returns the reply to a request for a Day. Meanwhile it gives step the journeys so far.
func (p *Planner) day(ctx context.Context, r Request, q journey.Query, step func(Reply)) (Reply, error) {
	budgeted, cancel := context.WithTimeout(ctx, cmp.Or(r.Pareto.Time, pareto.DefaultOptions().Time))
	defer cancel()
	s, stepped := newSuccession(q, q.Horizon), time.Now()
	for {
		a, more, err := p.best(budgeted, s.query, false, s.bound())
		if more = more && s.offsetOf(a.Depart()) < r.Within; more {
			more, err = p.take(budgeted, s, a, 0)
		}
		if err != nil && ctx.Err() == nil && budgeted.Err() != nil {
			return Reply{Journeys: s.journeys, Stopped: pareto.TimeLimit}, nil
		}
		if !more || err != nil {
			return Reply{Journeys: s.journeys}, err
		}
		if time.Since(stepped) >= dayStep {
			step(Reply{Journeys: cloneAll(s.journeys)})
			stepped = time.Now()
		}
	}
}
