package itinerary

import (
	"time"

	"perron/data"
	"perron/engine/journey"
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
	if ride.Cancelled {
		notes = append(notes, "cancelled")
	}
	if ride.Extra {
		notes = append(notes, "extra: not in the timetable")
	}
	if ride.CutShort {
		notes = append(notes, "ends at "+ride.To.Name+" today")
	}
	if ride.Pickup == data.Booked {
		notes = append(notes, "must be booked: phone "+ride.Trip.Line.Agency)
	}
	if ride.Pickup == data.OnRequest {
		notes = append(notes, "stops on request: ask or signal the driver to board")
	}
	if ride.DropOff == data.Booked && ride.Pickup != data.Booked {
		notes = append(notes, "getting off at "+ride.To.Name+" must be booked: phone "+ride.Trip.Line.Agency)
	}
	if ride.DropOff == data.OnRequest {
		notes = append(notes, "ask the driver to stop at "+ride.To.Name)
	}
	return append(notes, wheelchairNotes(ride)...)
}

func orStayAboard(ride *journey.Leg, day time.Time) string {
	return "or stay aboard to " + ride.StayAboard.Stop.Name + ", " + format.Clock(ride.StayAboard.Arrive, day)
}
