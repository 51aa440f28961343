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
		leg.Path, leg.Streets = slices.Clone(leg.Path), slices.Clone(leg.Streets)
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

// cloneQuery is clone for a query.
func cloneQuery(q journey.Query) journey.Query {
	n := &q.Needs
	q.From, q.To, n.Via.Place = cloneEnd(q.From), cloneEnd(q.To), cloneEnd(n.Via.Place)
	n.Avoid, n.WithoutLines, n.WithoutOperators = slices.Clone(n.Avoid), slices.Clone(n.WithoutLines), slices.Clone(n.WithoutOperators)
	for i := range n.Avoid {
		n.Avoid[i] = cloneEnd(n.Avoid[i])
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
