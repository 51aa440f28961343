package engine

import (
	"slices"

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

// own returns a pointer to a copy, or nil for nil.
func own[V any](p *V) *V {
	if p == nil {
		return nil
	}
	return new(*p)
}
