package engine

import (
	"slices"
	"strings"
	"time"

	"perron/data"
	"perron/engine/internal/rebuild"
	"perron/engine/journey"
	"perron/geo"
)

// ridesOf returns a leg for each of a journey's vehicles.
func ridesOf(j journey.Journey) []journey.Leg {
	return slices.DeleteFunc(j.ByVehicle().Legs, func(leg journey.Leg) bool { return !leg.IsRide() })
}

// sameVehicles reports whether two journeys differ only in where they board and alight, and in their walks. It is
// given their plans too.
func sameVehicles(planA, planB rebuild.Plan, a, b journey.Journey) bool {
	if a.Rides() != b.Rides() {
		return false
	}
	segmentsB, ridesA, ridesB := planB.Rides(), ridesOf(a), ridesOf(b)
	for i, segmentsA := range planA.Rides() {
		if !shareARun(segmentsA, segmentsB[i]) && !areTwins(&ridesA[i], &ridesB[i], false) {
			return false
		}
	}
	return true
}

func shareARun(a, b []rebuild.Segment) bool {
	return slices.ContainsFunc(a, func(x rebuild.Segment) bool {
		return slices.ContainsFunc(b, func(y rebuild.Segment) bool { return x.Run == y.Run })
	})
}

// Twins are one vehicle that two feeds have. The feeds may put one of its calls so far apart in space and in time.
const (
	twinMetres = 400
	twinTime   = time.Minute
)

// areTwins reports whether two rides are one vehicle that two feeds have. Twins start together, and either may end
// sooner, as at a border. On a board of arrivals, twins end together and either may start later.
func areTwins(a, b *journey.Leg, arrivals bool) bool {
	if arrivals {
		return mayBeTwins(a, b) && coincide(a.To, b.To, a.Arrive, b.Arrive) && (startsOn(a, b) || startsOn(b, a))
	}
	return mayBeTwins(a, b) && coincide(a.From, b.From, a.Depart, b.Depart) && (endsOn(a, b) || endsOn(b, a))
}

// mayBeTwins reports whether the feeds, modes and names of two rides allow them to be twins. Buses of two operators
// may well keep each other company, so only trains may differ in their names.
func mayBeTwins(a, b *journey.Leg) bool {
	if a.From.Feed == b.From.Feed || a.Mode != b.Mode {
		return false
	}
	sameName := strings.EqualFold(a.Trip.Line.Name, b.Trip.Line.Name) || a.Trip.Number != "" && a.Trip.Number == b.Trip.Number
	otherNumber := a.Trip.Number != "" && b.Trip.Number != "" && a.Trip.Number != b.Trip.Number
	return sameName || a.Mode == data.Train && !otherNumber
}

// startsOn reports whether a ride starts where and when another ride calls.
func startsOn(ride, other *journey.Leg) bool {
	isThere := func(call journey.Call) bool { return coincide(ride.From, call.Stop, ride.Depart, call.Depart) }
	return isThere(journey.Call{Stop: other.From, Depart: other.Depart}) || slices.ContainsFunc(other.Via, isThere)
}

// endsOn reports whether a ride ends where and when another ride calls.
func endsOn(ride, other *journey.Leg) bool {
	isThere := func(call journey.Call) bool { return coincide(ride.To, call.Stop, ride.Arrive, call.Arrive) }
	return isThere(journey.Call{Stop: other.To, Arrive: other.Arrive}) || slices.ContainsFunc(other.Via, isThere)
}

func coincide(a, b data.Stop, atA, atB time.Time) bool {
	return atA.Sub(atB).Abs() <= twinTime && a.Point.Known() && geo.Distance(a.Point, b.Point) <= twinMetres
}
