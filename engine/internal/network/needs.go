package network

import (
	"slices"

	"perron/data"
	"perron/data/graph"
	"perron/engine/journey"
)

// mostFilters is how many a network keeps. An hour is laid out for each, and outlasts a step back to it.
const mostFilters = 8

// checkNeeds returns an error unless their places are the timetable's.
func checkNeeds(t *data.Timetable, needs journey.Needs) error {
	for _, place := range needs.Avoid {
		if err := t.CheckEnd(place); err != nil {
			return err
		}
	}
	if needs.Via.IsSet() {
		return t.CheckEnd(needs.Via.Place)
	}
	return nil
}

// applyNeeds gives a view what its query's Needs come to, but for the via.
func (n *Network) applyNeeds(v *View) (err error) {
	needs := v.query.Needs
	v.MostRides = graph.Rides(needs.MostRides)
	terms := graph.Terms{Lines: needs.WithoutLines, Operators: needs.WithoutOperators, StepFree: needs.StepFree, Bike: needs.Bike}
	for _, place := range needs.Avoid {
		terms.Avoided = append(terms.Avoided, v.StopsAt(place)...)
	}
	v.first.filter, err = n.filterOf(v.Graph, terms)
	return err
}

// filterOf returns the same filter for the same terms, since that is part of an hour's key.
func (n *Network) filterOf(g *graph.Graph, terms graph.Terms) (*graph.Filter, error) {
	if terms.Equal(graph.Terms{}) {
		return nil, nil
	}
	if i := slices.IndexFunc(n.filters, func(f *graph.Filter) bool { return f.Equal(terms) }); i >= 0 {
		return n.filters[i], nil
	}
	filter, err := g.NewFilter(terms)
	if err != nil {
		return nil, err
	}
	if len(n.filters) == mostFilters {
		oldest := n.filters[0]
		n.drop(func(key hourKey) bool { return key.filter == oldest })
		n.filters = n.filters[1:]
	}
	n.filters = append(n.filters, filter)
	return filter, nil
}

// StopsAt returns those of an end or, for a point, those within the radius.
func (v *View) StopsAt(end data.End) []data.StopIndex {
	if len(end.Stops) > 0 {
		return end.Stops
	}
	var stops []data.StopIndex
	for _, path := range v.FootpathsNear(end.Point, v.Walking().Radius) {
		stops = append(stops, path.Stop)
	}
	return stops
}

// Takes reports whether the query lets riders take a run.
func (v *View) Takes(run data.RunIndex) bool {
	return !v.first.without.Has(v.Schedule(run).Mode) && v.Admits(v.first.filter, run)
}

// Closes reports whether the query lets nobody on or off at a stop.
func (v *View) Closes(stop data.StopIndex) bool { return v.first.filter.Closes(stop) }

// SetsDown reports whether the feed and the query let riders off at a call.
func (v *View) SetsDown(call data.Call) bool { return call.Alight && !v.Closes(call.Stop) }

// Meets reports whether some legs do all that a via asks, if it is set.
func (v *View) Meets(via journey.Via, legs []journey.Leg) bool {
	if !via.IsSet() {
		return true
	}
	stops := v.StopsAt(via.Place)
	isVia := func(stop data.Stop) bool { return slices.Contains(stops, stop.Index) && !v.Closes(stop.Index) }
	meets := func(call journey.Call) bool { return isVia(call.Stop) && (call.Board || call.Alight) }
	rides := slices.DeleteFunc(slices.Clone(legs), func(leg journey.Leg) bool { return !leg.IsRide() })
	for i, ride := range rides {
		if via.NeedsChange() {
			if i > 0 && !ride.StaySeated && (isVia(rides[i-1].To) || isVia(ride.From)) && ride.Depart.Sub(rides[i-1].Arrive) >= via.Stay {
				return true
			}
			continue
		}
		first := journey.Call{Stop: ride.From, Board: !ride.StaySeated || ride.Junction.Board}
		last := journey.Call{Stop: ride.To, Alight: i+1 == len(rides) || !rides[i+1].StaySeated || rides[i+1].Junction.Alight}
		if meets(first) || meets(last) || slices.ContainsFunc(ride.Via, meets) {
			return true
		}
	}
	return false
}
