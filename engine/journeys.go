package engine

import (
	"context"
	"math"
	"time"

	"perron/data"
	"perron/engine/internal/network"
	"perron/engine/journey"
)

// afterWalk is how far a list looks ahead once it has had the walk all the way.
const afterWalk = 2 * time.Hour

// Journeys returns up to n successive journeys. The first arrives earliest, then has the fewest rides,
// then leaves latest; each next one is that answer from a second after the one before leaves.
//
// With q.ArriveBy the first leaves latest of those that arrive in time, and each next one arrives before it.
//
// A vehicle is boarded at the origin unless walking ahead to it gains more than the walk takes. Passed over
// are a journey on the same vehicles as the one before, and one that is no quicker than walking all the way.
// That is listed at most once, and the list ends two hours after it. A q.Horizon that is not zero binds the whole list.
func (p *Planner) Journeys(ctx context.Context, q journey.Query, n int) ([]journey.Journey, error) {
	return guarded(p, q.At, []data.End{q.From, q.To}, func() ([]journey.Journey, error) { return p.journeys(ctx, q, n, 0) })
}

// succession is a list of journeys in the making.
type succession struct {
	query    journey.Query // for the next answer
	journeys []journey.Journey
	last     network.Found // of those
	walked   time.Time     // the start of the walk all the way, once that is listed
	until    time.Time     // if set, the list takes no journey that ends beyond it
	horizon  time.Time     // if set, no answer ends beyond it
}

// newSuccession returns an empty list for a query.
func newSuccession(q journey.Query) succession {
	s := succession{query: q}
	if q.Horizon > 0 {
		s.horizon = s.horizonOf(q.Horizon)
	}
	return s
}

// horizonOf returns where a horizon ends. It counts from the first whole second of the search.
func (s *succession) horizonOf(horizon time.Duration) time.Time {
	if s.query.ArriveBy {
		return s.query.At.Truncate(time.Second).Add(-horizon)
	}
	return s.query.At.Add(time.Second - 1).Truncate(time.Second).Add(horizon)
}

// bound returns how far the next search needs to look, or zero if its own horizon says that.
func (s *succession) bound() time.Time {
	if s.until.IsZero() || s.isBeyond(s.until, s.horizon) {
		return s.horizon
	}
	return s.until
}

// span returns the start and the end of a journey, in the direction of the search.
func (s *succession) span(j journey.Journey) (start, end time.Time) {
	if s.query.ArriveBy {
		return j.Arrive(), j.Depart()
	}
	return j.Depart(), j.Arrive()
}

// on returns the time that lies so much further in that direction.
func (s *succession) on(t time.Time, d time.Duration) time.Time {
	if s.query.ArriveBy {
		d = -d
	}
	return t.Add(d)
}

// isBeyond reports whether a time lies further in that direction than a bound, if there is one.
func (s *succession) isBeyond(t, bound time.Time) bool {
	return !bound.IsZero() && !t.Equal(bound) && t.Before(bound) == s.query.ArriveBy
}

func (s *succession) endBy(t time.Time) {
	if !s.isBeyond(t, s.until) {
		s.until = t
	}
}

// journeys makes the list. With a tail, that ends so long after its first journey does.
func (p *Planner) journeys(ctx context.Context, q journey.Query, n int, tail time.Duration) ([]journey.Journey, error) {
	s := newSuccession(q)
	for len(s.journeys) < n {
		a, found, err := p.next(ctx, &s)
		if !found || err != nil {
			return s.journeys, err
		}
		shown, err := p.boardAtOrigin(ctx, s.query, a.Found)
		if err != nil {
			return s.journeys, err
		}
		start, end := s.span(shown.Journey)
		if s.isBeyond(end, s.until) || !s.walked.IsZero() && s.isBeyond(start, s.on(s.walked, afterWalk)) {
			break
		}
		if tail > 0 {
			s.endBy(s.on(end, tail))
		}
		s.take(shown, a.onFoot)
		start, _ = s.span(a.Journey)
		s.query.At = s.on(start, time.Second)
	}
	return s.journeys, nil
}

// take lists a journey, unless it is to be passed over.
func (s *succession) take(j network.Found, onFoot time.Duration) {
	switch {
	case j.Rides() == 0:
		s.walked, _ = s.span(j.Journey)
		s.endBy(s.on(s.walked, afterWalk+onFoot)) // what ends later is no quicker than walking
	case j.Duration() >= onFoot, sameVehicles(j, s.last):
		return
	}
	s.journeys, s.last = append(s.journeys, clone(j.Journey)), j
}

// answer is the best journey from some time, as the scan finds it.
type answer struct {
	network.Found
	onFoot time.Duration // how long walking all the way takes, or for ever
}

const forEver time.Duration = math.MaxInt64

// next returns the answer to a list's query, from the memo if it is there.
func (p *Planner) next(ctx context.Context, s *succession) (a answer, found bool, err error) {
	q, mayWalk := s.query, s.walked.IsZero()
	if a, found = p.memo.find(q, mayWalk); found {
		_, end := s.span(a.Journey)
		return a, !s.isBeyond(end, s.horizon), nil
	}
	if a, found, err = p.best(ctx, q, mayWalk, s.bound()); found && err == nil {
		p.memo.add(q.At, mayWalk, a)
	}
	return a, found, err
}

// looseLimit is a number of rides that most journeys keep to anyway, even across a country.
const looseLimit = 6

// best returns the answer to a query. It looks no further than a time, unless that is zero.
func (p *Planner) best(ctx context.Context, q journey.Query, mayWalk bool, until time.Time) (answer, bool, error) {
	if most := q.Needs.MostRides; most >= looseLimit { // the scan that counts rides would have little to rule out
		free := q
		free.Needs.MostRides = 0
		if a, found, err := p.scanFor(ctx, free, mayWalk, until); !found || err != nil || a.Rides() <= most {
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
	a.onFoot = forEver
	if len(v.Direct) > 0 {
		a.onFoot = time.Duration(v.Direct[0].Walk.Takes()) * time.Second
	}
	if !mayWalk {
		v.Direct = nil
	}
	if !until.IsZero() {
		v.Limit = min(v.Limit, v.TimeOf(until))
	}
	p.scan.Start(p.network, v)
	if !q.ArriveBy {
		a.Found, found, err = p.scan.Journey(ctx)
		return a, found, err
	}
	latest, found, err := p.scan.Arrival(ctx, 0)
	if !found || err != nil {
		return a, false, err
	}
	q.At, q.ArriveBy = v.Moment(latest), false
	return p.scanFor(ctx, q, mayWalk, time.Time{})
}
