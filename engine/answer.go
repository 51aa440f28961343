package engine

import (
	"context"
	"fmt"
	"slices"
	"time"

	"perron/data"
	"perron/engine/internal/network"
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
	Reviews // no search of its own: see Request.Review
	// Day is for all the successive Journeys with rides that leave Within some time of the asked one, whatever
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
	// WithArea asks a Reach for its Area too. A step with just the places comes before that.
	WithArea bool
	// LookOn, if there is no journey or departure within the horizon, searches up to journey.LongestHorizon.
	LookOn bool
	// Explain asks for the Causes, if there is no journey or departure. A step with all else comes before those.
	Explain bool
	// Fallbacks gives the journeys that are found their IfMissed.
	Fallbacks bool
	// Review has journeys that are to be looked at again, beside the search: see Planner.Review.
	Review []journey.Journey
}

// Reply answers a request, in the field for its Kind.
type Reply struct {
	Number  int // as Submit returned it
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

	// Alerts are those for a whole operator that are active in the time that the answer spans.
	Alerts []data.Alert
	// Cancelled says, for up to ten of the timetable's journeys that would have led the list, which ride is cancelled
	// or leaves out its stop. Each such Ride is Cancelled, and has the timetable's times.
	Cancelled []journey.Failure

	// LookedOn is set if nothing lay within the horizon, and the request was to look on. The results are
	// then the first that lie beyond it, and those of the day after them.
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
	// way would beat every journey. For a Day it is the walk all the way, if the query has one.
	Walk journey.Journey
}

// Answer runs a request, and returns its last reply. It gives step, unless that is nil, those before.
func (p *Planner) Answer(ctx context.Context, r Request, step func(Reply)) Reply {
	start, prepared := time.Now(), p.preparing()
	took := func() time.Duration { return time.Since(start) - max(0, p.preparing()-prepared) }
	stepped := func(reply Reply) {
		if step != nil {
			reply.Took = took()
			step(reply)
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
	reply := Reply{Request: r}
	err := p.guard(q.At, ends, func() error { return p.answer(ctx, &reply, q, stepped) })
	reply.Took = took()
	if err == nil && reply.needsCauses(q) {
		stepped(reply.cloneResults())
		err = p.guard(q.At, ends, func() error { return p.explain(ctx, &reply, q) })
	}
	reply.Done, reply.Err = true, err
	return reply
}

func (r *Reply) isEmpty() bool {
	isList := r.Request.Kind != Reach && r.Request.Kind != Reviews
	return isList && len(r.Journeys)+len(r.TradeOffs.Journeys)+len(r.Departures) == 0
}

// answer fills in the reply to a request: its results, and what a traveller should know of its ends.
func (p *Planner) answer(ctx context.Context, reply *Reply, q journey.Query, step func(Reply)) error {
	if reply.Request.Kind != Reviews {
		p.network.StartAnswer()
	}
	if err := p.addReviews(ctx, reply, q); err != nil || reply.Request.Kind == Reviews {
		return err
	}
	if err := p.search(ctx, reply, q, step); err != nil {
		return err
	}
	v, err := p.network.View(ctx, q)
	if err != nil {
		return err
	}
	r := reply.Request
	if reply.isEmpty() && r.mayLookOn() && (r.LookOn || q.Horizon > journey.Horizon) {
		reply.LookedOn, reply.Unconnected = r.LookOn, !r.Board.Arrivals && len(v.Direct) == 0 && !p.network.MayConnect(v)
	}
	if reply.LookedOn && !reply.Unconnected {
		q.Horizon = journey.LongestHorizon
		if err := p.search(ctx, reply, q, step); err != nil {
			return err
		}
	}
	reply.Remote, reply.Walk = v.Remote, quickerWalk(v, reply)
	if v.IsLive() {
		reply.Alerts = v.GeneralAlerts(reply.span())
	}
	if v.IsLive() && r.Kind != Departures && r.Kind != Reach {
		if err := p.addCancelled(ctx, reply); err != nil {
			return err
		}
	}
	if r.Fallbacks {
		return p.addAllFallbacks(ctx, q, slices.Concat(reply.Journeys, reply.TradeOffs.Journeys))
	}
	return nil
}

// mayLookOn reports whether nothing lies within the horizon if the answer is empty. A day or a window may be
// so for want of a journey that leaves in time.
func (r Request) mayLookOn() bool { return r.Kind != Day && r.length() <= 0 }

// span returns the first and the last Unix time that a reply is about.
func (r *Reply) span() (from, to int64) {
	from = r.Request.Query.At.Unix()
	to = from
	for _, j := range slices.Concat(r.Journeys, r.TradeOffs.Journeys) {
		from, to = min(from, j.Depart().Unix()), max(to, j.Arrive().Unix())
	}
	for i := range r.Departures {
		to = max(to, r.Request.Board.timeOf(&r.Departures[i]).Unix())
	}
	if r.Request.Kind == Reach {
		to += int64(r.Request.Within / time.Second)
	}
	return from, to
}

// search runs the request of a reply for some query, and puts the results in it.
func (p *Planner) search(ctx context.Context, reply *Reply, q journey.Query, step func(Reply)) (err error) {
	var tail time.Duration
	if reply.LookedOn {
		tail = journey.Horizon
	}
	switch r := reply.Request; r.Kind {
	case Journeys:
		reply.Journeys, err = p.journeys(ctx, q, r.Count, tail)
	case TradeOffs:
		reply.TradeOffs, err = p.tradeOffs(ctx, q, r.Pareto, func(set pareto.Set) {
			step(Reply{Request: r, TradeOffs: set, LookedOn: reply.LookedOn})
		})
	case Departures:
		reply.Departures, err = p.departures(ctx, q, r.Board, r.Count, tail)
	case Day:
		err = p.day(ctx, reply, q, step)
	case Reach:
		err = p.reach(ctx, reply, q, step)
	default:
		err = fmt.Errorf("unknown kind of request %d", r.Kind)
	}
	return err
}

// walkable is the distance under which walking all the way is worth a word, however short a walk was asked for.
const walkable = 2000

// quickerWalk returns the Walk of a reply that has its results.
func quickerWalk(v *network.View, reply *Reply) journey.Journey {
	switch {
	case len(v.Direct) > 0 && reply.Request.Kind == Day:
		return v.Walk(v.Direct[0])
	case len(v.Direct) > 0, v.HasVia(), reply.Request.Kind == Day:
		return journey.Journey{}
	}
	walk, near := v.WalkUnder(walkable)
	if !near {
		return journey.Journey{}
	}
	onFoot := v.Walk(walk)
	isAsGood := func(j journey.Journey) bool {
		if v.Mirrored() {
			return !j.Depart().Before(onFoot.Depart())
		}
		return !j.Arrive().After(onFoot.Arrive())
	}
	if slices.ContainsFunc(reply.Journeys, isAsGood) || slices.ContainsFunc(reply.TradeOffs.Journeys, isAsGood) {
		return journey.Journey{}
	}
	return onFoot
}
