package engine

import (
	"context"
	"math"
	"time"

	"perron/data"
	"perron/engine/internal/rebuild"
	"perron/engine/journey"
)

// afterWalk is how far a list looks ahead once it has had the walk all the way.
const afterWalk = 2 * time.Hour

// Journeys returns up to n successive journeys. The first arrives earliest, then has the fewest rides,
// then leaves latest; each next journey is the best from a second after the journey before it leaves.
//
// With q.ArriveBy the first leaves latest of all that arrive in time, and each next journey arrives earlier.
//
// A vehicle is boarded at the origin unless walking ahead to it gains more than the walk takes. A journey is
// passed over if it takes the same vehicles as the journey before, or is no quicker than walking all the way. That
// walk is listed at most once, and the list ends two hours after it. A q.Horizon that is not zero binds the whole list.
func (p *Planner) Journeys(ctx context.Context, q journey.Query, n int) ([]journey.Journey, error) {
	return guarded(p, q.At, []data.End{q.From, q.To}, func() ([]journey.Journey, error) { return p.journeys(ctx, q, n, 0) })
}

// succession is a list of journeys in the making.
type succession struct {
	query    journey.Query // for the next answer
	journeys []journey.Journey
	last     rebuild.Plan // the plan of the last journey
	walked   time.Time    // the start of the walk all the way, once that walk is listed
	until    time.Time    // if set, the list takes no journey that ends beyond this time
	horizon  time.Time    // if set, no answer ends beyond this time
}

// newSuccession returns an empty list for a query.
func newSuccession(q journey.Query) succession {
	s := succession{query: q}
	if q.Horizon > 0 {
		s.horizon = s.horizonOf(q.Horizon)
	}
	return s
}

// horizonOf returns where a horizon ends. The horizon counts from the first whole second of the search.
func (s *succession) horizonOf(horizon time.Duration) time.Time {
	if s.query.ArriveBy {
		return s.query.At.Truncate(time.Second).Add(-horizon)
	}
	return s.query.At.Add(time.Second - 1).Truncate(time.Second).Add(horizon)
}

// bound returns how far the next search needs to look, or zero if the query's own horizon is the bound.
func (s *succession) bound() time.Time {
	if s.until.IsZero() || s.isBeyond(s.until, s.horizon) {
		return s.horizon
	}
	return s.until
}

// timed is a journey, or the plan of a journey.
type timed interface {
	Depart() time.Time
	Arrive() time.Time
}

// span returns the start and the end of a journey, in the direction of the search.
func (s *succession) span(j timed) (start, end time.Time) {
	if s.query.ArriveBy {
		return j.Arrive(), j.Depart()
	}
	return j.Depart(), j.Arrive()
}

// on returns the time that lies so much further in the direction of the search.
func (s *succession) on(t time.Time, d time.Duration) time.Time {
	if s.query.ArriveBy {
		d = -d
	}
	return t.Add(d)
}

// isBeyond reports whether a time lies further in the direction of the search than a bound. A zero bound is no bound.
func (s *succession) isBeyond(t, bound time.Time) bool {
	return !bound.IsZero() && !t.Equal(bound) && t.Before(bound) == s.query.ArriveBy
}

func (s *succession) endBy(t time.Time) {
	if !s.isBeyond(t, s.until) {
		s.until = t
	}
}

// journeys makes the list. Unless the tail is 0, the list ends so long after its first journey does.
func (p *Planner) journeys(ctx context.Context, q journey.Query, n int, tail time.Duration) ([]journey.Journey, error) {
	s := newSuccession(q)
	for len(s.journeys) < n {
		a, found, err := p.next(ctx, &s)
		if !found || err != nil {
			return s.journeys, err
		}
		shown, err := p.boardAtOrigin(ctx, s.query, a)
		if err != nil {
			return s.journeys, err
		}
		start, end := s.span(shown)
		if s.isBeyond(end, s.until) || !s.walked.IsZero() && s.isBeyond(start, s.on(s.walked, afterWalk)) {
			break
		}
		if tail > 0 {
			s.endBy(s.on(end, tail))
		}
		s.take(shown)
		start, _ = s.span(a)
		s.query.At = s.on(start, time.Second)
	}
	return s.journeys, nil
}

// take builds the legs of an answer and lists its journey, unless the journey is to be passed over.
func (s *succession) take(a answer) {
	j := a.journey()
	switch {
	case j.Rides() == 0:
		s.walked, _ = s.span(j)
		s.endBy(s.on(s.walked, afterWalk+a.onFoot)) // what ends later is no quicker than walking
	case j.Duration() >= a.onFoot, len(s.journeys) > 0 && sameVehicles(a.Plan, s.last, j, s.journeys[len(s.journeys)-1]):
		return
	}
	s.journeys, s.last = append(s.journeys, j), a.Plan
}

// answer is the plan of the best journey from some time, as the scan finds it.
type answer struct {
	rebuild.Plan
	builder rebuild.Builder
	onFoot  time.Duration // how long walking all the way takes, or forEver
}

func (a answer) journey() journey.Journey { return a.builder.Journey(a.Plan) }

const forEver time.Duration = math.MaxInt64

// next returns the answer to a list's query, from the memo if the memo has it.
func (p *Planner) next(ctx context.Context, s *succession) (a answer, found bool, err error) {
	q, mayWalk := s.query, s.walked.IsZero()
	if a, found = p.memo.find(q, mayWalk); found {
		_, end := s.span(a)
		return a, !s.isBeyond(end, s.horizon), nil
	}
	if a, found, err = p.best(ctx, q, mayWalk, s.bound()); found && err == nil {
		p.memo.add(q.At, mayWalk, a)
	}
	return a, found, err
}

// looseLimit is a number of rides that most journeys keep to anyway, even across a country.
const looseLimit = 6

// best returns the answer to a query. It looks no further than a time, unless that time is zero.
func (p *Planner) best(ctx context.Context, q journey.Query, mayWalk bool, until time.Time) (answer, bool, error) {
	if most := q.Needs.MostRides; most >= looseLimit { // the scan that counts rides would have little to rule out
		free := q
		free.Needs.MostRides = 0
		if a, found, err := p.scanFor(ctx, free, mayWalk, until); !found || err != nil || len(a.Rides()) <= most {
			return a, found, err
		}
	}
	return p.scanFor(ctx, q, mayWalk, until)
}

func (p *Planner) scanFor(ctx context.Context, q journey.Query, mayWalk bool, until time.Time) (a answer, found bool, err error) {
	v, err := p.network.View(ctx, q)
	if err != nil {
		return a, false, err
	}
	a.builder, a.onFoot = p.network.Builder(v), forEver
	if len(v.Direct) > 0 {
		a.onFoot = time.Duration(v.Direct[0].Takes()) * time.Second
	}
	if !mayWalk {
		v = v.OnlyRiding()
	}
	if !until.IsZero() {
		v = v.Within(v.MostRides, min(v.Limit, v.TimeOf(until)))
	}
	p.scan.Start(p.network, v)
	if !q.ArriveBy {
		a.Plan, found, err = p.scan.Journey(ctx)
		return a, found, err
	}
	// The mirrored scan finds only the latest departure. The journey is the best one forwards from then.
	latest, found, err := p.scan.Arrival(ctx, 0)
	if !found || err != nil {
		return a, false, err
	}
	q.At, q.ArriveBy = v.Moment(latest), false
	return p.scanFor(ctx, q, mayWalk, time.Time{})
}
