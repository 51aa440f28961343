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
