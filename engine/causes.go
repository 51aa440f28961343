package engine

import (
	"context"
	"slices"

	"perron/engine/journey"
)

// cloneResults returns a reply that shares no journey with r.
func (r *Reply) cloneResults() Reply {
	own := *r
	own.Journeys, own.TradeOffs.Journeys = cloneAll(r.Journeys), cloneAll(r.TradeOffs.Journeys)
	own.Departures = clone(journey.Journey{Legs: r.Departures}).Legs
	own.Cancelled = slices.Clone(r.Cancelled)
	for i := range own.Cancelled {
		own.Cancelled[i].Ride = clone(journey.Journey{Legs: []journey.Leg{r.Cancelled[i].Ride}}).Legs[0]
	}
	return own
}

// explain sets the causes of a reply. If the search has looked on in vain, the causes may lie beyond the horizon.
func (p *Planner) explain(ctx context.Context, reply *Reply, q journey.Query) (err error) {
	reply.Causes, reply.Jointly, err = p.causesOf(ctx, reply.Request, q)
	if err == nil && len(reply.Causes) == 0 && reply.LookedOn && reply.Request.findsNothing(*reply) {
		q.Horizon = journey.LongestHorizon
		reply.Causes, reply.Jointly, err = p.causesOf(ctx, reply.Request, q)
	}
	return err
}

// causesOf returns the conditions that leave a request with no answer: see Reply.Causes.
func (p *Planner) causesOf(ctx context.Context, r Request, q journey.Query) (causes []journey.Condition, jointly bool, err error) {
	if r.Kind != Departures && r.mayLookOn() {
		r.Kind = Journeys
	}
	r.Count = 1
	isAnswered := func(without ...journey.Condition) bool {
		var reply Reply
		if err == nil {
			reply, err = p.search(ctx, r, q.Dropping(without...), 0, func(Reply) {})
		}
		return err == nil && !r.findsNothing(reply)
	}
	all := q.Conditions()
	if !isAnswered(all...) {
		return nil, false, err
	}
	single := slices.DeleteFunc(slices.Clone(all), func(c journey.Condition) bool { return len(all) > 1 && !isAnswered(c) })
	if len(single) > 1 && single[1].Kind == journey.WithStay {
		single = single[1:] // dropping the stay is enough, so the via is not to blame
	}
	if len(single) > 0 {
		return single, false, err
	}
	// Dropping no single condition will do. So drop them all, and take back each condition that can be kept.
	for i := len(all) - 1; i >= 0; i-- {
		if others := slices.Delete(slices.Clone(all), i, i+1); isAnswered(others...) {
			all = others
		}
	}
	return all, true, err
}
