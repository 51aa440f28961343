package itinerary

import (
	"slices"
	"strings"

	"perron/data"
	"perron/engine/journey"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/drawing/theme"
)

// AccessMark returns a word for a journey in brief, if that was to be step-free and is not known to be.
func AccessMark(t *theme.Theme, j journey.Journey) screen.Line {
	if !slices.ContainsFunc(j.ByVehicle().Legs, func(leg journey.Leg) bool { return len(accessNotes(&leg)) > 0 }) {
		return nil
	}
	return screen.Line{t.Warning.Of("  access unknown")}
}

// accessNotes says, of a ride that was to be step-free, what the feed leaves unknown.
func accessNotes(ride *journey.Leg) []string {
	var unknown []string
	if ride.Trip.Wheelchair == data.Unknown {
		unknown = append(unknown, "the "+ride.Trip.Line.Vehicle)
	}
	if ride.From.Wheelchair == data.Unknown && !ride.StaySeated {
		unknown = append(unknown, ride.From.Name)
	}
	if ride.To.Wheelchair == data.Unknown {
		unknown = append(unknown, ride.To.Name)
	}
	switch {
	case !ride.AskedStepFree:
		return nil
	case ride.From.Wheelchair == data.NotProvided && !ride.StaySeated, ride.To.Wheelchair == data.NotProvided && IsMoved(ride.ToNews):
		return []string{"the changed platform is not step-free"}
	case len(unknown) == 0:
		return nil
	case len(unknown) == 3:
		return []string{"wheelchair access unknown"}
	}
	return []string{"wheelchair access unknown: " + strings.Join(unknown, ", ")}
}
