package itinerary

import (
	"slices"
	"strings"

	"perron/data"
	"perron/engine/journey"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/drawing/theme"
)

// StepFreeMark returns a warning for the summary of a journey that was asked to be step-free, but is not known to be so.
func StepFreeMark(t *theme.Theme, j journey.Journey) screen.Line {
	if !slices.ContainsFunc(j.ByVehicle().Legs, func(leg journey.Leg) bool { return len(wheelchairNotes(&leg)) > 0 }) {
		return nil
	}
	return screen.Line{t.Warning.Of("  access unknown")}
}

// wheelchairNotes says what the feed leaves unknown about a ride that was asked to be step-free.
func wheelchairNotes(ride *journey.Leg) []string {
	if !ride.AskedStepFree {
		return nil
	}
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
	case ride.From.Wheelchair == data.NotProvided && !ride.StaySeated, ride.To.Wheelchair == data.NotProvided && IsMoved(ride.ToNews):
		return []string{"the changed platform is not step-free"}
	case len(unknown) == 0:
		return nil
	case len(unknown) == 3:
		return []string{"wheelchair access unknown"}
	}
	return []string{"wheelchair access unknown: " + strings.Join(unknown, ", ")}
}
