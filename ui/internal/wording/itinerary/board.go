package itinerary

import (
	"strings"
	"time"

	"perron/data"
	"perron/engine/journey"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/drawing/theme"
	"perron/ui/internal/wording/format"
)

// Destination words where a departure goes: its headsign and the one under which it ends or, if it splits,
// that of each part.
func Destination(ride *journey.Leg) string {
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

// Heading is Destination, with a word on what riders must do to board, and on what is not as planned.
func Heading(t *theme.Theme, ride *journey.Leg, width int) screen.Line {
	tag := [...]string{data.Regular: "", data.Booked: " · book ahead", data.OnRequest: " · on request"}[ride.Pickup]
	destination := screen.Plain(Destination(ride))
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

// Leaving returns when a departure is to leave, and how late it is; or a cross, if it is cancelled.
func Leaving(t *theme.Theme, ride *journey.Leg, day time.Time) screen.Line {
	if ride.Cancelled {
		return screen.Line{t.Muted.Of(format.Clock(ride.Depart, day) + " "), t.Warning.Bolder().Of("✕")}
	}
	return Departure(ride.Depart, ride.FromNews).Clock(t, t.Strong, day)
}

// Boarding words where a departure is boarded: at which platform, after some word for that, and at which stop
// if the board is that of an address or a point.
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
