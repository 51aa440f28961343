package itinerary

import (
	"slices"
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

// arrangements words what riders must do for the vehicle to stop.
func arrangements(ride *journey.Leg) (notes []string) {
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
	return notes
}

func orStayAboard(ride *journey.Leg, day time.Time) string {
	return "or stay aboard to " + ride.StayAboard.Stop.Name + ", " + format.Clock(ride.StayAboard.Arrive, day)
}

// warnings returns those of its Notes that a rider must heed.
func warnings(ride *journey.Leg) []string {
	return slices.Concat(liveNotes(ride), arrangements(ride), accessNotes(ride))
}
