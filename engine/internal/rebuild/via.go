package rebuild

import (
	"slices"

	"perron/data"
	"perron/engine/internal/view"
	"perron/engine/journey"
)

// MeetsVia reports whether some segments do all that the via of a view asks. Without a via, they do.
func MeetsVia(v *view.View, segments []Segment) bool {
	b := Builder{View: v}
	return v.Via == nil || b.LegsMeetVia(v.Query.Needs.Via, b.Legs(segments...))
}

// LegsMeetVia reports whether some legs, which may be on other times than the view's, do all that a via asks.
// If the via is not set, they do.
func (b Builder) LegsMeetVia(via journey.Via, legs []journey.Leg) bool {
	if !via.IsSet() {
		return true
	}
	stops := b.Finder.StopsAt(via.Place, b.FirstHour.Filter)
	isVia := func(stop data.Stop) bool { return slices.Contains(stops, stop.Index) }
	servesVia := func(call journey.Call) bool { return isVia(call.Stop) && (call.Board || call.Alight) }
	rides := slices.DeleteFunc(slices.Clone(legs), func(leg journey.Leg) bool { return !leg.IsRide() })
	for i, ride := range rides {
		if via.NeedsChange() {
			changesThere := i > 0 && !ride.StaySeated && (isVia(rides[i-1].To) || isVia(ride.From))
			if changesThere && ride.Depart.Sub(rides[i-1].Arrive) >= via.Stay {
				return true
			}
			continue
		}
		mayBoard := !ride.StaySeated || ride.Junction.Board
		mayAlight := i+1 == len(rides) || !rides[i+1].StaySeated || rides[i+1].Junction.Alight
		if mayBoard && isVia(ride.From) || mayAlight && isVia(ride.To) || slices.ContainsFunc(ride.Via, servesVia) {
			return true
		}
	}
	return false
}
