package engine

import (
	"slices"

	"perron/data"
	"perron/engine/journey"
)

// clone returns a journey that shares nothing with j, so that a caller may edit either.
func clone(j journey.Journey) journey.Journey {
	legs := slices.Clone(j.Legs)
	for i := range legs {
		leg := &legs[i]
		leg.Via, leg.OtherParts, leg.Alerts = slices.Clone(leg.Via), slices.Clone(leg.OtherParts), slices.Clone(leg.Alerts)
		leg.Path, leg.Streets, leg.Through = slices.Clone(leg.Path), slices.Clone(leg.Streets), cloneAll(leg.Through)
		leg.FromNews, leg.ToNews, leg.Junction.News = own(leg.FromNews), own(leg.ToNews), own(leg.Junction.News)
		for k := range leg.Via {
			leg.Via[k].News = own(leg.Via[k].News)
		}
		if leg.StayAboard = own(leg.StayAboard); leg.StayAboard != nil {
			leg.StayAboard.News = own(leg.StayAboard.News)
		}
		if leg.IfMissed = own(leg.IfMissed); leg.IfMissed != nil {
			leg.IfMissed.Journey = clone(leg.IfMissed.Journey)
		}
	}
	return journey.Journey{Legs: legs}
}

func cloneAll(journeys []journey.Journey) []journey.Journey {
	all := slices.Clone(journeys)
	for i := range all {
		all[i] = clone(all[i])
	}
	return all
}

// cloneQuery returns a query that shares no list with q, so that a caller may edit either.
func cloneQuery(q journey.Query) journey.Query {
	q.From, q.To = cloneEnd(q.From), cloneEnd(q.To)
	for _, o := range q.Options() {
		o.Retain(func(int) bool { return true })
	}
	return q
}

func cloneEnd(e data.End) data.End {
	e.Stops = slices.Clone(e.Stops)
	return e
}

// own returns a pointer to a copy, or nil for nil.
func own[V any](p *V) *V {
	if p == nil {
		return nil
	}
	return new(*p)
}
