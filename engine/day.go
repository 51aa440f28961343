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
	s, end, stepped := newSuccession(q), q.At.Add(r.Within), time.Now()
	for {
		more, err := p.takeNext(budgeted, &s, end)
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

// takeNext adds to a list the next journey with rides, unless that journey is passed over. It reports whether such
// a journey leaves before some end.
func (p *Planner) takeNext(ctx context.Context, s *succession, end time.Time) (bool, error) {
	a, found, err := p.best(ctx, s.query, false, s.bound())
	if !found || err != nil || !a.Depart().Before(end) {
		return false, err
	}
	shown, err := p.boardAtOrigin(ctx, s.query, a)
	if err != nil {
		return false, err
	}
	s.take(shown)
	s.query.At = a.Depart().Add(time.Second)
	return true, nil
}
