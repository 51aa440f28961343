package itinerary

import (
	"math"
	"slices"
	"time"

	"perron/data"
	"perron/engine/journey"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/wording/format"
)

// Upcoming returns a line for each of some journeys, for somebody who is about to set out now: the time
// left, when the journey leaves and arrives, and what to take.
func (w Writer) Upcoming(journeys []journey.Journey, now time.Time) []screen.Line {
	lines := make([]screen.Line, len(journeys))
	column := func(cell func(journey.Journey) screen.Line) { screen.AddColumn(lines, journeys, math.MaxInt, cell) }
	column(func(j journey.Journey) screen.Line {
		return screen.Line{w.Theme.Good.Of(toGo(format.Between(now, j.Depart())))}
	})
	column(w.Span)
	column(func(j journey.Journey) screen.Line { return screen.Line{screen.Plain(takes(j.Depart(), j.Arrive()))} })
	column(w.Vehicles)
	for i, j := range journeys {
		lines[i] = slices.Concat(append(lines[i], w.firstPlatform(j)...).Trim(), StepFreeMark(w.Theme, j))
	}
	return lines
}

func toGo(d time.Duration) string {
	if d <= 0 {
		return "now"
	}
	return "in " + format.Duration(d)
}

// Vehicles returns the badge of each vehicle that a journey takes.
func (w Writer) Vehicles(j journey.Journey) (line screen.Line) {
	for _, leg := range j.ByVehicle().Legs {
		if leg.IsRide() {
			line = append(line, w.Theme.Badge(leg.Trip.Line), screen.Gap(1))
		}
	}
	if len(line) == 0 {
		return screen.Line{w.Theme.Muted.Of(format.Changes(0))}
	}
	return line.Trim()
}

// firstPlatform words where a journey first boards, if that is at a platform, and marks any alert.
func (w Writer) firstPlatform(j journey.Journey) (line screen.Line) {
	if i := slices.IndexFunc(j.Legs, func(leg journey.Leg) bool { return leg.IsRide() }); i >= 0 {
		ride := &j.Legs[i]
		line = Boarding(w.Theme, w.Theme.Muted, ride, data.End{Stops: []data.StopIndex{ride.From.Index}}, "platform ")
	}
	if len(j.Alerts()) > 0 {
		line = append(line, w.Theme.Warning.Of(" "+AlertMark))
	}
	return line
}
