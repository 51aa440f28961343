package itinerary

import (
	"slices"
	"strings"
	"time"

	"perron/data"
	"perron/engine/journey"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/drawing/theme"
	"perron/ui/internal/wording/format"
)

// Notes words what riders should know of a ride, beyond its stops and times.
func Notes(ride *journey.Leg) []string {
	notes := warnings(ride)
	if ride.StayAboard != nil {
		notes = append(notes, orStayAboard(ride, ride.Arrive))
	}
	return notes
}

// warnings returns the notes that a rider must not overlook: what live times say of the ride as a whole, what to do
// for the vehicle to stop, and what is unknown about wheelchairs.
func warnings(ride *journey.Leg) (notes []string) {
	note := func(holds bool, text string) {
		if holds {
			notes = append(notes, text)
		}
	}
	last, book := ride.To.Name, "must be booked: phone "+ride.Trip.Line.Agency
	note(ride.Cancelled, "cancelled")
	note(ride.Extra, "extra: not in the timetable")
	note(ride.CutShort, "ends at "+last+" today")
	note(ride.Pickup == data.Booked, book)
	note(ride.Pickup == data.OnRequest, "stops on request: ask or signal the driver to board")
	note(ride.DropOff == data.Booked && ride.Pickup != data.Booked, "getting off at "+last+" "+book)
	note(ride.DropOff == data.OnRequest, "ask the driver to stop at "+last)
	return append(notes, wheelchairNotes(ride)...)
}

func orStayAboard(ride *journey.Leg, day time.Time) string {
	return "or stay aboard to " + ride.StayAboard.Stop.Name + ", " + format.Clock(ride.StayAboard.Arrive, day)
}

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
