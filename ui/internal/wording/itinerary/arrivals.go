package itinerary

import (
	"slices"
	"time"

	"perron/data"
	"perron/engine"
	"perron/engine/journey"
	"perron/ui/internal/wording/format"
)

// Entries returns the rides of a board as its rows show them. An arrival is dressed up as a departure: the row
// takes its time and platform from the ride's end, and its heading says where the vehicle comes from.
func Entries(board engine.Board, rides []journey.Leg) []journey.Leg {
	if !board.Arrivals {
		return rides
	}
	entries := slices.Clone(rides)
	for i := range entries {
		e := &entries[i]
		e.Trip.Headsign, e.Pickup = "from "+e.From.Name, e.DropOff
		e.From, e.Depart, e.FromNews = e.To, e.Arrive, nil
		if e.ToNews != nil {
			e.FromNews = new(*e.ToNews)
			e.FromNews.ScheduledDepart = e.ToNews.ScheduledArrive
		}
	}
	return entries
}

// IsPlain reports whether a board lists departures, with no filter by line or destination.
func IsPlain(board engine.Board) bool {
	return !board.Arrivals && board.Line == "" && board.To.Ref == ""
}

// BoardTitle words what a board lists, as in "Departures from Flagey, line 71".
func BoardTitle(board engine.Board, place data.End) string {
	title := "Departures from " + place.Name
	if board.Arrivals {
		title = "Arrivals at " + place.Name
	}
	if board.Line != "" {
		title += ", line " + board.Line
	}
	if board.To.Ref != "" {
		title += ", on to " + board.To.Name
	}
	return title
}

// ThereAt says when a departure reaches the place that the board is filtered to, or returns "". A time on another
// date than day is marked.
func ThereAt(board engine.Board, ride *journey.Leg, day time.Time) string {
	if at, ok := arrivalAt(ride, board.To); ok && !board.Arrivals {
		return "there at " + format.Clock(at, day)
	}
	return ""
}

// arrivalAt returns when a departure first sets riders down at one of a place's stops, if it does.
func arrivalAt(ride *journey.Leg, place data.End) (time.Time, bool) {
	parts := []journey.Leg{*ride}
	for _, end := range ride.Through {
		parts = append(parts, end.ByVehicle().Legs[0])
	}
	for i := range parts {
		for _, call := range Calls(&parts[i])[1:] {
			if call.Alight && slices.Contains(place.Stops, call.Stop.Index) {
				return call.Arrive, true
			}
		}
	}
	return time.Time{}, false
}
