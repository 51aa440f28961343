package engine

import (
	"context"
	"slices"

	"perron/engine/journey"
)

// needsCauses reports whether a reply that has its results is to get those.
func (r *Reply) needsCauses(q journey.Query) bool {
	return r.Request.Explain && (r.isEmpty() || r.LookedOn) && len(q.Conditions()) > 0
}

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

// explain gives a reply its causes. If it has looked on in vain, those may lie beyond the horizon too.
func (p *Planner) explain(ctx context.Context, reply *Reply, q journey.Query) (err error) {
	reply.Causes, reply.Jointly, err = p.causes(ctx, reply.Request, q)
	if err == nil && len(reply.Causes) == 0 && reply.LookedOn && reply.isEmpty() {
		q.Horizon = journey.LongestHorizon
		reply.Causes, reply.Jointly, err = p.causes(ctx, reply.Request, q)
	}
	return err
}

// causes returns the conditions that leave a request with no answer: see Reply.Causes.
func (p *Planner) causes(ctx context.Context, r Request, q journey.Query) (causes []journey.Condition, jointly bool, err error) {
	if r.Kind != Departures && r.mayLookOn() {
		r.Kind = Journeys
	}
	r.Count = 1
	isAnswered := func(without ...journey.Condition) bool {
		reply := Reply{Request: r}
		if err == nil {
			err = p.search(ctx, &reply, q.Dropping(without...), func(Reply) {})
		}
		return err == nil && !reply.isEmpty()
	}
	all := q.Conditions()
	if !isAnswered(all...) {
		return nil, false, err
	}
	for _, c := range all {
		if len(all) == 1 || isAnswered(c) {
			causes = append(causes, c)
		}
	}
	if len(causes) > 0 {
		return lessVia(causes), false, err
	}
	// No one of them will do, so drop all but those that can be kept.
	causes = all
	for i := len(all) - 1; i >= 0; i-- {
		if others := slices.Delete(slices.Clone(causes), i, i+1); isAnswered(others...) {
			causes = others
		}
	}
	return causes, true, err
}

// lessVia leaves a via out of some causes, if its stay is enough of one.
func lessVia(causes []journey.Condition) []journey.Condition {
	if len(causes) > 1 && causes[1].Kind == journey.WithStay {
		return causes[1:]
	}
	return causes
}
