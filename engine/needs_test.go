package engine_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"perron/engine/journey"
)

// This file has the rules of what a traveller asks for, for the naive router, as the docs state them.

// worldNeeds are the conditions of a question.
type worldNeeds struct {
	via, avoid     []int // stops
	mustChange     bool
	stay           int
	line, operator int // the line and the operator to do without; 0 is none
	mostRides      int
	stepFree, bike bool
}

// Several routes share the name of a line, and several share an operator.
func lineOf(route int) int     { return 1 + route%5 }
func operatorOf(route int) int { return 1 + route%3 }

// provide draws whether each stop, station and trip takes wheelchairs, and whether each trip takes bikes.
func (w *world) provide(r *rand.Rand) {
	provision := func() int { return []int{0, 0, 0, 1, 1, 1, 1, 2}[r.IntN(8)] }
	w.stations = [3]int{0, r.IntN(3), r.IntN(3)}
	for i := range w.stops {
		w.stops[i].wheelchair = provision()
	}
	for i := range w.trips {
		w.trips[i].wheelchair, w.trips[i].bikes = provision(), []int{0, 1, 1, 1, 1, 1, 1, 2}[r.IntN(8)]
	}
}

// randomNeeds draws each condition by itself, so that every combination comes up.
func (w world) randomNeeds(r *rand.Rand) (n worldNeeds) {
	served := func() int {
		calls := w.trips[r.IntN(len(w.trips))].calls
		return calls[r.IntN(len(calls))].stop
	}
	if r.IntN(2) == 0 {
		n.via = slices.Compact([]int{served(), served()}[:1+r.IntN(2)])
		n.mustChange = r.IntN(3) == 0
	}
	if n.mustChange {
		n.stay = []int{0, 60, 240, 600}[r.IntN(4)]
	}
	if r.IntN(5) == 0 {
		n.avoid = []int{served(), served()}[:1+r.IntN(2)]
	}
	if r.IntN(6) == 0 {
		n.line = lineOf(w.trips[0].route + r.IntN(3))
	}
	if r.IntN(8) == 0 {
		n.operator = operatorOf(w.trips[0].route + r.IntN(3))
	}
	if r.IntN(3) == 0 {
		n.mostRides = []int{1, 1, 2, 2, 2, 3, 3, 4, 6}[r.IntN(9)]
	}
	n.stepFree, n.bike = r.IntN(5) == 0, r.IntN(8) == 0
	return n
}

// needs returns a trial's conditions in the form that a query takes.
func (tr trial) needs() journey.Needs {
	needs := journey.Needs{MostRides: tr.mostRides, StepFree: tr.stepFree, Bike: tr.bike}
	if len(tr.via) > 0 {
		needs.Via = journey.Via{Place: tr.end(worldEnd{stops: tr.via}), Change: tr.mustChange, Stay: time.Duration(tr.stay) * time.Second}
	}
	for _, stop := range tr.avoid { // none of these places has a name, so they are namesakes
		needs.Avoid = append(needs.Avoid, tr.end(worldEnd{stops: []int{stop}}))
	}
	if tr.line > 0 {
		needs.WithoutLines = []string{fmt.Sprint("l", tr.line)}
	}
	if tr.operator > 0 {
		needs.WithoutOperators = []string{fmt.Sprint("operator ", tr.operator)}
	}
	return needs
}

// takes reports whether a trip runs for the traveller.
func (n naive) takes(trip worldTrip) bool {
	isLeftOut := n.without.Has(trip.mode) || lineOf(trip.route) == n.line || operatorOf(trip.route) == n.operator
	return !isLeftOut && (!n.stepFree || trip.wheelchair != 2) && (!n.bike || trip.bikes == 1)
}

// isClosed reports whether the traveller may neither board nor alight at a stop.
func (n naive) isClosed(stop int) bool {
	wheelchair := n.stops[stop].wheelchair
	if wheelchair == 0 {
		wheelchair = n.stations[n.stops[stop].station]
	}
	return slices.Contains(n.avoid, stop) || n.stepFree && wheelchair == 2
}

// meetsAt reports whether a rider who is aboard at a trip's call i meets the via.
func (n naive) meetsAt(trip worldTrip, i int) bool {
	c := trip.calls[i]
	isAllowed := !c.noBoard && i < len(trip.calls)-1 || !c.noAlight && i > 0
	return slices.Contains(n.via, c.stop) && isAllowed && !n.isClosed(c.stop)
}

// hasMet reports whether some rides do what the via asks.
func (n naive) hasMet(rides []*worldRide) bool {
	for i, ride := range rides {
		if !n.mustChange && ride.meets {
			return true
		}
		if n.mustChange && i > 0 && ride.depart-rides[i-1].arrive >= n.stay &&
			(slices.Contains(n.via, rides[i-1].to.stop) || slices.Contains(n.via, ride.from.stop)) {
			return true
		}
	}
	return len(n.via) == 0
}

// checkNeeds checks the conditions that concern a whole journey, such as the via and the limit on rides.
func (tr trial) checkNeeds(j journey.Journey) {
	var rides []*worldRide
	for i, leg := range j.Legs {
		if !leg.IsRide() {
			continue
		}
		if !leg.StaySeated {
			rides = append(rides, &worldRide{from: worldVisit{stop: indexOf(leg.From)}, outline: outline{depart: secondsOf(leg.Depart)}})
		}
		ride := rides[len(rides)-1]
		ride.to.stop, ride.arrive = indexOf(leg.To), secondsOf(leg.Arrive)
		for _, run := range tr.runsOf(leg, i+1 < len(j.Legs) && j.Legs[i+1].StaySeated) {
			for k := leg.FirstCall; k < min(leg.FirstCall+len(leg.Via)+2, len(tr.trips[run.trip].calls)); k++ {
				ride.meets = ride.meets || tr.meetsAt(tr.trips[run.trip], k)
			}
		}
	}
	isShut := func(ride *worldRide) bool { return tr.isClosed(ride.from.stop) || tr.isClosed(ride.to.stop) }
	if !tr.hasMet(rides) || tr.mostRides > 0 && len(rides) > tr.mostRides || slices.ContainsFunc(rides, isShut) {
		tr.Errorf("%s does not keep to %+v", line(j), tr.worldNeeds)
	}
}
