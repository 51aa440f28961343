package itinerary

import (
	"slices"
	"strings"

	"perron/data"
	"perron/engine/journey"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/drawing/theme"
	"perron/ui/internal/wording/format"
)

// ride writes the rows of a ride on one vehicle. trips has a leg for each trip that the vehicle makes during the ride.
func (s *sheet) ride(i int, before, ride *journey.Leg, trips []journey.Leg) {
	calls, stroke := Calls(ride), s.Theme.Stroke(ride.Trip.Line)
	if before != nil && before.IsRide() {
		s.change(before, ride)
	}
	s.stop(i, &calls[0], Departure(ride.Depart, ride.FromNews), stroke.Of("●"))
	s.vehicle(i, ride, stopsMade(calls), s.handle(i, len(calls) > 2))
	for _, note := range warnings(ride) {
		s.wrapped(i, stroke.Of("┃"), note, s.Theme.Warning.Of)
	}
	s.alerts(i, stroke.Of("┃"), ride.Alerts)

	for k := range trips {
		trip := &trips[k]
		// Feeds cut one train into many trips. Saying once that the train stays the same is enough.
		isNews := k == 1 || k > 1 && (!looksAlike(trips[k-1].Trip, trip.Trip) || len(trip.OtherParts) > 0)
		if isNews || s.isOpen(i) && k > 0 {
			s.intermediateCalls(i, junction(trips[k-1], *trip), stroke)
		}
		if isNews {
			stroke = s.Theme.Stroke(trip.Trip.Line)
			s.staySeated(i, trip, looksAlike(trips[k-1].Trip, trip.Trip), stroke)
		}
		if s.isOpen(i) {
			s.intermediateCalls(i, StopsOnTheWay(trip), stroke)
		}
	}
	s.stop(i, &calls[len(calls)-1], Arrival(ride.Arrive, ride.ToNews), stroke.Of("●"))
	if ride.StayAboard != nil {
		s.wrapped(noLeg, stroke.Of("╎"), orStayAboard(ride, s.Day), s.Theme.Good.Of)
	}
}

// stopsMade returns how many calls after the first are not skipped.
func stopsMade(calls []journey.Call) (n int) {
	for _, call := range calls[1:] {
		if !isSkipped(call.News) {
			n++
		}
	}
	return n
}

func looksAlike(a, b data.Trip) bool {
	return a.Line == b.Line && a.Number == b.Number && a.Headsign == b.Headsign
}

// junction returns the stops at which riders stay seated from one leg into the next. A border point is not a stop.
func junction(before, after journey.Leg) []journey.Call {
	before.Via, after.Via = nil, nil
	return StopsOnTheWay(&journey.Journey{Legs: []journey.Leg{before, after}}.ByVehicle().Legs[0])
}

func (s *sheet) change(before, ride *journey.Leg) {
	if s.WithMargins {
		s.margin(format.Between(before.Arrive, ride.Depart), ride)
		return
	}
	change, wait := "change", waiting(format.Between(before.Arrive, ride.Depart))
	if s.narrow() && len(wait) > 0 {
		change, wait = wait[0], nil
	}
	s.between(noLeg, s.Theme.Muted.Of("┊"), screen.Line{s.Theme.Muted.Of(change)}, wait, "")
}

// vehicle writes what to board.
func (s *sheet) vehicle(i int, ride *journey.Leg, stops int, handle string) {
	t, line := s.Theme, ride.Trip.Line
	vehicle, bar := line.Vehicle, t.Stroke(line).Of("┃")
	if !s.narrow() {
		vehicle += " to " + ride.Trip.Headsign
	}
	details := []string{takes(ride.Depart, ride.Arrive), format.Count(stops, "stop")}
	if number, ok := numberOf(ride.Trip); ok {
		details = append(details, "no. "+number)
	}
	what := screen.Line{t.BadgeWith(line, line.Name), screen.Plain(" " + vehicle)}
	if screen.Width(line.Name) > theme.LongestBadge && !s.fitsBetween(append(what, screen.Plain(handle))) {
		s.wrapped(i, bar, line.Name, func(part string) screen.Span { return t.BadgeWith(line, part) })
		what = screen.Line{screen.Plain(vehicle)}
	}
	s.between(i, bar, what, details, handle)
}

// numberOf returns a trip's number, and whether people would use it. A bus, tram or metro is known by its line
// instead, if the line's name is short.
func numberOf(trip data.Trip) (string, bool) {
	const longestLineNumber = 4
	line := trip.Line
	goesByLine := line.Mode != data.Train && line.Mode != data.Other && len(line.Name) <= longestLineNumber
	return trip.Number, !goesByLine && strings.ContainsAny(trip.Number, "0123456789") && len(trip.Number) <= 10
}

// staySeated writes which trip a vehicle continues as, and warns if only part of the vehicle does.
func (s *sheet) staySeated(i int, leg *journey.Leg, asItself bool, stroke screen.Style) {
	t, bar := s.Theme, stroke.Of("┃")
	name := screen.Line{t.BadgeWith(leg.Trip.Line, leg.Trip.Line.Name)}
	if number, ok := numberOf(leg.Trip); ok {
		name = append(name, screen.Plain(" "+number))
	}
	seated, to := t.Good.Of("stay seated"), screen.Plain(" to "+leg.Trip.Headsign)
	wordings := []screen.Line{
		slices.Concat(screen.Line{seated, screen.Plain(": continues as ")}, name, screen.Line{to}),
		slices.Concat(screen.Line{seated, screen.Plain(": ")}, name, screen.Line{to}),
		slices.Concat(screen.Line{seated, screen.Plain(": ")}, name),
	}
	if asItself && len(leg.OtherParts) == 0 {
		wordings = []screen.Line{{seated, screen.Plain(": it is the same " + leg.Trip.Line.Vehicle)}}
	}
	s.between(i, bar, s.fitting(append(wordings, screen.Line{seated})...), nil, "")
	if len(leg.OtherParts) == 0 {
		return
	}
	var rest []string
	if others := headsigns(leg.OtherParts); !slices.Contains(others, leg.Trip.Headsign) {
		rest = []string{"the rest to " + strings.Join(others, " / ")}
	}
	s.between(i, bar, s.fitting(
		screen.Line{t.Warning.Of("the " + leg.Trip.Line.Vehicle + " splits: only part of it goes to " + leg.Trip.Headsign)},
		screen.Line{t.Warning.Of("only part goes to " + leg.Trip.Headsign)},
		screen.Line{t.Warning.Of("it splits here")},
	), rest, "")
}

func (s *sheet) intermediateCalls(leg int, calls []journey.Call, stroke screen.Style) {
	for k := range calls {
		call := &calls[k]
		line := append(s.clock(Arrival(call.Arrive, call.News), s.Theme.Muted), stroke.Of("┠"), screen.Plain(" "+call.Stop.Name))
		switch {
		case isSkipped(call.News):
			line = append(s.clock(Time{At: call.News.ScheduledArrive}, s.Theme.Muted), s.Theme.Warning.Of("✕"), s.Theme.Muted.Of(" "+call.Stop.Name), s.Theme.Warning.Of("  skipped"))
		case !call.Alight:
			line = append(line, s.Theme.Muted.Of("  boarding only"))
		case IsMoved(call.News):
			line = append(line, s.Theme.Warning.Of("  now pl. "+call.Stop.Platform))
		}
		s.rows = append(s.rows, Row{line, leg, call})
	}
}

// headsigns returns the distinct headsigns of some trips.
func headsigns(trips []data.Trip) (all []string) {
	for _, trip := range trips {
		if !slices.Contains(all, trip.Headsign) {
			all = append(all, trip.Headsign)
		}
	}
	return all
}
