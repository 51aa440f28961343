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

// succession is a list of journeys in the making. Its times are offsets from the asked time, in the direction of the
// search, so that the same rules serve ArriveBy.
type succession struct {
	asked    time.Time
	query    journey.Query // for the next answer
	journeys []journey.Journey
	last     rebuild.Plan // the plan of the last journey

	// Each of these is forEver until it binds.
	horizon   time.Duration // no answer ends later
	lastEnd   time.Duration // the list takes no journey that ends later
	lastStart time.Duration // the list takes no journey that starts later; it binds once the walk all the way is listed
}

const forEver time.Duration = math.MaxInt64

// newSuccession returns an empty list for a query. Unless the horizon is 0, it binds the whole list.
func newSuccession(q journey.Query, horizon time.Duration) *succession {
	s := &succession{asked: q.At.Round(0), query: q, horizon: forEver, lastEnd: forEver, lastStart: forEver}
	if horizon > 0 {
		// A horizon counts from the first whole second of the search.
		s.horizon = horizon + max(s.offsetOf(q.At.Truncate(time.Second)), s.offsetOf(q.At.Add(time.Second-1).Truncate(time.Second)))
	}
	return s
}

func (s *succession) offsetOf(t time.Time) time.Duration {
	if s.query.ArriveBy {
		return s.asked.Sub(t)
	}
	return t.Sub(s.asked)
}

// moment is the inverse of offsetOf. For forEver it returns the zero time.
func (s *succession) moment(offset time.Duration) time.Time {
	switch {
	case offset == forEver:
		return time.Time{}
	case s.query.ArriveBy:
		return s.asked.Add(-offset)
	}
	return s.asked.Add(offset)
}

// timed is a journey, or the plan of a journey.
type timed interface {
	Depart() time.Time
	Arrive() time.Time
}

// span returns the offsets of the start and the end of a journey.
func (s *succession) span(j timed) (start, end time.Duration) {
	depart, arrive := s.offsetOf(j.Depart()), s.offsetOf(j.Arrive())
	return min(depart, arrive), max(depart, arrive)
}

// bound returns how far the next search needs to look, or the zero time if the query's own horizon is the bound.
func (s *succession) bound() time.Time { return s.moment(min(s.horizon, s.lastEnd)) }

// pass moves the list's query on to a second after a journey starts.
func (s *succession) pass(j timed) {
	start, _ := s.span(j)
	s.query.At = s.moment(start + time.Second)
}

// journeys makes the list. Unless the tail is 0, the list ends so long after its first journey does.
func (p *Planner) journeys(ctx context.Context, q journey.Query, n int, tail time.Duration) (_ []journey.Journey, err error) {
	s := newSuccession(q, q.Horizon)
	for more := true; more && err == nil && len(s.journeys) < n; {
		var a answer
		if a, more, err = p.next(ctx, s); more {
			more, err = p.take(ctx, s, a, tail)
		}
	}
	return s.journeys, err
}

// take lists the journey of an answer, unless the journey is to be passed over. It reports whether the list goes on.
func (p *Planner) take(ctx context.Context, s *succession, a answer, tail time.Duration) (more bool, err error) {
	shown, err := p.boardAtOrigin(ctx, s.query, a)
	start, end := s.span(shown)
	if err != nil || start > s.lastStart || end > s.lastEnd {
		return false, err
	}
	if s.pass(a); tail > 0 {
		s.lastEnd = min(s.lastEnd, end+tail)
	}
	j := shown.Journey()
	switch {
	case j.Rides() == 0:
		s.lastStart = start + afterWalk
		s.lastEnd = min(s.lastEnd, s.lastStart+a.onFoot) // what ends later is no quicker than walking
	case j.Duration() >= a.onFoot, len(s.journeys) > 0 && sameVehicles(shown.Plan, s.last, j, s.journeys[len(s.journeys)-1]):
		return true, nil
	}
	s.journeys, s.last = append(s.journeys, j), shown.Plan
	return true, nil
}

// answer is the plan of the best journey from some time, as the scan finds it.
type answer struct {
	rebuild.Plan
	onFoot time.Duration // how long walking all the way takes, or forEver
}

// next returns the answer to a list's query, from the memo if the memo has it.
func (p *Planner) next(ctx context.Context, s *succession) (a answer, found bool, err error) {
	q, mayWalk := s.query, s.lastStart == forEver
	if a, found = p.memo.find(q, mayWalk); found {
		_, end := s.span(a)
		return a, end <= s.horizon, nil
	}
	if a, found, err = p.best(ctx, q, mayWalk, s.bound()); found {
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
	a.onFoot = forEver
	if len(v.Direct) > 0 {
		a.onFoot = time.Duration(v.Direct[0].Takes()) * time.Second
	}
	if !mayWalk {
		v = v.OnlyRiding()
	}
	if !until.IsZero() {
		v = v.Within(v.MostRides, min(v.Limit, v.TimeOf(until)))
	}
	p.scan.Start(&p.network, v)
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
