package engine

import (
	"context"
	"fmt"
	"slices"
	"time"

	"perron/data"
	"perron/engine/internal/rebuild"
	"perron/engine/internal/view"
	"perron/engine/journey"
	"perron/engine/pareto"
)

// Kind says which of a Planner's searches a request is for.
type Kind int

// The kinds of request.
const (
	Journeys Kind = iota
	TradeOffs
	Departures
	Reach
	Reviews // runs no search of its own: see Request.Review
	// Day is for all the successive Journeys with rides that leave Within some time of the asked time, whatever
	// ArriveBy says. They come in steps, and keep to the Time of the Pareto options.
	Day
)

// Request asks for one search.
type Request struct {
	Kind   Kind
	Query  journey.Query
	Count  int            // for Journeys and Departures
	Pareto pareto.Options // for TradeOffs
	Within time.Duration  // for Reach and Day
	Board  Board          // for Departures
	// WithArea asks a Reach for its Area too. A step with just the places comes before the area.
	WithArea bool
	// LookOn, if there is no journey or departure within the horizon, searches up to journey.LongestHorizon.
	LookOn bool
	// Explain asks for the Causes, if there is no journey or departure. A step that has the rest of the reply comes first.
	Explain bool
	// Fallbacks gives the journeys that are found their IfMissed.
	Fallbacks bool
	// Review has journeys that are to be looked at again, beside the search: see Planner.Review.
	Review []journey.Journey
}

// Reply answers a request, in the field for its Kind.
type Reply struct {
	Number  int // the number that Submit returned for the request
	Request Request
	Done    bool // no other reply to this request follows
	Err     error
	Took    time.Duration // the search alone, without its Causes, or laying out hours or footpaths at their first use

	Journeys   []journey.Journey
	TradeOffs  pareto.Set
	Departures []journey.Leg
	Reached    []Reached
	Area       *Area
	Reviews    []Review
	// Stopped is the limit that ended a Day early, or "".
	Stopped pareto.Limit

	// Alerts are the alerts for a whole operator that are active in the time that the answer spans.
	Alerts []data.Alert
	// Cancelled says, for up to ten of the timetable's journeys that would have led the list, which ride is cancelled
	// or leaves out its stop. Each such Ride is Cancelled, and has the timetable's times.
	Cancelled []journey.Failure

	// LookedOn is set if nothing lay within the horizon, and the request was to look on. The results are
	// then the first that lie beyond the horizon, and all others up to a day later.
	LookedOn bool
	// Unconnected is set by a search that looks beyond a day, if no lines that run within
	// journey.LongestHorizon join the ends, at whatever hours.
	Unconnected bool
	// Causes are the conditions that leave nothing within the horizon. Dropping any one of them gives an answer
	// or, if they hold Jointly, dropping them all.
	Causes  []journey.Condition
	Jointly bool
	// Remote has the ends that reach further than the radius, for want of a stop.
	Remote []journey.Remote
	// Walk has a leg if the ends are under 2 km apart, which is too far for the query, and walking all the
	// way would beat every journey. For a Day, Walk is the walk all the way, if the query allows that walk.
	Walk journey.Journey
}

// Answer runs a request, and returns its last reply. Unless step is nil, step gets the replies before the last.
func (p *Planner) Answer(ctx context.Context, r Request, step func(Reply)) Reply {
	start, prepared := time.Now(), p.network.Preparing()
	stamped := func(reply Reply) Reply {
		reply.Request, reply.Took = r, time.Since(start)-max(0, p.network.Preparing()-prepared)
		return reply
	}
	stepped := func(reply Reply) {
		if step != nil {
			step(stamped(reply))
		}
	}
	q, ends := r.Query, []data.End{r.Query.From, r.Query.To}
	switch r.Kind {
	case Departures:
		q, ends = forBoard(q), ends[:1]
	case Reach:
		q, ends = fromOrigin(q), ends[:1]
	case Day:
		q.ArriveBy = false
	}
	reply, err := guarded(p, q.At, ends, func() (Reply, error) { return p.answer(ctx, r, q, stepped) })
	reply = stamped(reply)
	if err == nil && r.Explain && (r.findsNothing(reply) || reply.LookedOn) && len(q.Conditions()) > 0 {
		stepped(reply.cloneResults())
		err = p.guard(func() error { return p.explain(ctx, &reply, q) })
	}
	reply.Done, reply.Err = true, err
	return reply
}

// answer returns the reply to a request: its results and reviews, and what a traveller should know beside the results.
func (p *Planner) answer(ctx context.Context, r Request, q journey.Query, step func(Reply)) (Reply, error) {
	if r.Kind != Reviews {
		p.network.Hours.StartAnswer()
	}
	reviews, err := p.reviewAll(ctx, q, r.Review)
	if err != nil || r.Kind == Reviews {
		return Reply{Reviews: reviews}, err
	}
	reply, err := p.searchOrLookOn(ctx, r, q, step)
	if reply.Reviews = reviews; err != nil {
		return reply, err
	}
	v, err := p.network.View(ctx, q)
	if err != nil {
		return reply, err
	}
	journeys := slices.Concat(reply.Journeys, reply.TradeOffs.Journeys)
	reply.Remote, reply.Walk = v.Ends.Remote, quickerWalk(v, r.Kind, journeys)
	reply.Alerts = v.GeneralAlerts(r.span(journeys, reply.Departures))
	if v.IsLive() && r.Kind != Departures && r.Kind != Reach {
		if reply.Cancelled, err = p.cancelled(ctx, r, v, journeys); err != nil {
			return reply, err
		}
	}
	if reply.LookedOn {
		q.Horizon = journey.LongestHorizon
	}
	for i := 0; r.Fallbacks && i < len(journeys) && err == nil; i++ {
		err = p.addFallbacks(ctx, q, journeys[i])
	}
	return reply, err
}

// searchOrLookOn returns the results of a request. If there are none, it may search beyond the horizon.
func (p *Planner) searchOrLookOn(ctx context.Context, r Request, q journey.Query, step func(Reply)) (Reply, error) {
	reply, err := p.search(ctx, r, q, 0, step)
	if err != nil || !r.findsNothing(reply) || !r.mayLookOn() || !r.LookOn && q.Horizon <= journey.Horizon {
		return reply, err
	}
	v, err := p.network.View(ctx, q)
	if err != nil {
		return reply, err
	}
	reply.Unconnected = !r.Board.Arrivals && len(v.Direct) == 0 && !p.network.MayConnect(v)
	if r.LookOn && !reply.Unconnected {
		q.Horizon = journey.LongestHorizon
		reply, err = p.search(ctx, r, q, journey.Horizon, func(early Reply) {
			early.LookedOn = true
			step(early)
		})
	}
	reply.LookedOn = r.LookOn
	return reply, err
}

// search returns the results of a request for some query. Unless the tail is 0, a list ends so long after its first entry.
func (p *Planner) search(ctx context.Context, r Request, q journey.Query, tail time.Duration, step func(Reply)) (reply Reply, err error) {
	switch r.Kind {
	case Journeys:
		reply.Journeys, err = p.journeys(ctx, q, r.Count, tail)
	case TradeOffs:
		reply.TradeOffs, err = p.tradeOffs(ctx, q, r.Pareto, func(set pareto.Set) { step(Reply{TradeOffs: set}) })
	case Departures:
		reply.Departures, err = p.departures(ctx, q, r.Board, r.Count, tail)
	case Day:
		return p.day(ctx, r, q, step)
	case Reach:
		return p.reach(ctx, r, q, step)
	default:
		err = fmt.Errorf("unknown kind of request %d", r.Kind)
	}
	return reply, err
}

// findsNothing reports whether a request for journeys or departures has a reply with none.
func (r Request) findsNothing(reply Reply) bool {
	isList := r.Kind != Reach && r.Kind != Reviews
	return isList && len(reply.Journeys)+len(reply.TradeOffs.Journeys)+len(reply.Departures) == 0
}

// mayLookOn reports whether an empty answer means that nothing lies within the horizon. A day or a window may also be
// empty for want of a journey that leaves in time.
func (r Request) mayLookOn() bool { return r.Kind != Day && r.length() <= 0 }

// length returns for how long the journeys of a day or of a window may start, or 0 for any other request.
func (r Request) length() time.Duration {
	switch r.Kind {
	case Day:
		return r.Within
	case TradeOffs:
		return r.Pareto.Window
	}
	return 0
}

// span returns the first and the last Unix time that a request and its results are about.
func (r Request) span(journeys []journey.Journey, board []journey.Leg) (from, to int64) {
	from = r.Query.At.Unix()
	to = from
	for _, j := range journeys {
		from, to = min(from, j.Depart().Unix()), max(to, j.Arrive().Unix())
	}
	for i := range board {
		to = max(to, r.Board.timeOf(&board[i]).Unix())
	}
	if r.Kind == Reach {
		to += int64(r.Within / time.Second)
	}
	return from, to
}

// walkable is the metres under which walking all the way is worth mentioning, however short a walk was asked for.
const walkable = 2000

// quickerWalk returns the Walk of a reply that has some journeys.
func quickerWalk(v *view.View, kind Kind, journeys []journey.Journey) journey.Journey {
	switch {
	case len(v.Direct) > 0 && kind == Day:
		return rebuild.OnFoot(v, v.Direct[0]).Journey()
	case len(v.Direct) > 0, v.Via != nil, kind == Day:
		return journey.Journey{}
	}
	walk, near := v.Finder.WalkUnder(v.Query, walkable)
	isAsGood := func(j journey.Journey) bool { return v.ArrivalOf(j) <= v.Start+walk.Takes() }
	if !near || slices.ContainsFunc(journeys, isAsGood) {
		return journey.Journey{}
	}
	return rebuild.OnFoot(v, walk).Journey()
}
