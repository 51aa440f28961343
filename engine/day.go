package engine

import (
	"cmp"
	"context"
	"time"

	"perron/engine/journey"
	"perron/engine/pareto"
)

// dayStep is the time between two steps of a Day: about that of a frame.
const dayStep = 25 * time.Millisecond

// day fills in the reply to a request for that, and gives step the journeys so far.
func (p *Planner) day(ctx context.Context, reply *Reply, q journey.Query, step func(Reply)) error {
	r := reply.Request
	budgeted, cancel := context.WithTimeout(ctx, cmp.Or(r.Pareto.Time, pareto.DefaultOptions().Time))
	defer cancel()
	s, end, stepped := newSuccession(q), q.At.Add(r.Within), time.Now()
	for {
		more, err := p.takeNext(budgeted, &s, end)
		reply.Journeys = s.journeys
		if err != nil && ctx.Err() == nil && budgeted.Err() != nil {
			reply.Stopped = pareto.TimeLimit
			return nil
		}
		if !more || err != nil {
			return err
		}
		if time.Since(stepped) >= dayStep {
			step(Reply{Request: r, Journeys: cloneAll(s.journeys)})
			stepped = time.Now()
		}
	}
}

// takeNext adds to a list the next journey with rides, unless that is passed over. It reports whether there
// was one that leaves before some end.
func (p *Planner) takeNext(ctx context.Context, s *succession, end time.Time) (bool, error) {
	a, found, err := p.best(ctx, s.query, false, s.bound())
	if !found || err != nil || !a.Depart().Before(end) {
		return false, err
	}
	shown, err := p.boardAtOrigin(ctx, s.query, a.Found)
	if err != nil {
		return false, err
	}
	s.take(shown, a.onFoot)
	s.query.At = a.Depart().Add(time.Second)
	return true, nil
}
