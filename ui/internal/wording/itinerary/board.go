package itinerary

import (
	"slices"
	"strings"
	"time"

	"perron/data"
	"perron/engine"
	"perron/engine/journey"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/drawing/theme"
	"perron/ui/internal/wording/format"
)

// destinationOf says where a departure goes: its own headsign, and the headsign of the vehicle's last trip. If the
// vehicle splits, each part's last headsign is given.
func destinationOf(ride *journey.Leg) string {
	var lastTrips []data.Trip
	for _, end := range ride.Through {
		lastTrips = append(lastTrips, end.Legs[len(end.Legs)-1].Trip)
	}
	own, ends := ride.Trip.Headsign, headsigns(lastTrips)
	if len(ends) == 0 {
		return own
	}
	first := ride.Through[0].Legs
	if len(ends) > 1 || ends[0] == own || Passes(&first[1]) && own == first[0].To.Name {
		return strings.Join(ends, " / ")
	}
	return own + ", then " + ends[0]
}

// Heading says where a departure goes, what riders must do to board, and what is not as planned. The destination is
// cut to fit width, unless width is 0.
func Heading(t *theme.Theme, ride *journey.Leg, width int) screen.Line {
	tag := [...]string{data.Regular: "", data.Booked: " · book ahead", data.OnRequest: " · on request"}[ride.Pickup]
	destination := screen.Plain(destinationOf(ride))
	switch {
	case ride.Cancelled:
		tag, destination.Style = " · cancelled", t.Muted
	case ride.CutShort:
		tag, destination.Text = " · cut short"+tag, ride.To.Name
	case ride.Extra:
		tag = " · extra" + tag
	}
	if ride.AskedStepFree && (ride.Trip.Wheelchair == data.Unknown || ride.From.Wheelchair == data.Unknown) {
		tag += " · access unknown"
	}
	if len(ride.Alerts) > 0 {
		tag += " " + AlertMark
	}
	line := screen.Line{destination}
	if width > 0 {
		line = line.Cut(max(width/2, width-screen.Width(tag)))
	}
	return append(line, t.Warning.Of(tag))
}

// Leaving returns when a departure is to leave, with its delay, or with a cross if the departure is cancelled.
func Leaving(t *theme.Theme, ride *journey.Leg, day time.Time) screen.Line {
	if ride.Cancelled {
		return screen.Line{t.Muted.Of(format.Clock(ride.Depart, day) + " "), t.Warning.Bolder().Of("✕")}
	}
	return Departure(ride.Depart, ride.FromNews).Clock(t, t.Strong, day)
}

// Boarding words where a departure is boarded: the platform, with word before it. On the board of an address or a
// point, the stop is named too.
func Boarding(t *theme.Theme, style screen.Style, ride *journey.Leg, origin data.End, word string) screen.Line {
	text := boarding(ride, origin, word)
	switch {
	case !IsMoved(ride.FromNews):
		return screen.Line{style.Of(text)}
	case ride.FromNews.ScheduledPlatform == "":
		return screen.Line{t.Warning.Bolder().Of(text), t.Warning.Of(" (changed)")}
	}
	return screen.Line{t.Warning.Bolder().Of(text), t.Warning.Of(", not " + ride.FromNews.ScheduledPlatform)}
}

func boarding(ride *journey.Leg, origin data.End, word string) string {
	stop, platform := ride.From.Name, ride.From.Platform
	switch {
	case len(origin.Stops) > 0 && platform == "":
		return ""
	case len(origin.Stops) > 0:
		return word + platform
	case platform == "" || endsIn(stop, platform):
		return stop
	}
	return stop + ", platform " + platform
}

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

// ThereAt says when a departure first sets riders down at the place that the board is filtered to, or returns "".
// A time on another date than day is marked.
func ThereAt(board engine.Board, ride *journey.Leg, day time.Time) string {
	if board.Arrivals || len(board.To.Stops) == 0 {
		return ""
	}
	parts := []journey.Leg{*ride}
	for _, end := range ride.Through {
		parts = append(parts, end.ByVehicle().Legs[0])
	}
	for i := range parts {
		for _, call := range Calls(&parts[i])[1:] {
			if call.Alight && slices.Contains(board.To.Stops, call.Stop.Index) {
				return "there at " + format.Clock(call.Arrive, day)
			}
		}
	}
	return ""
}
