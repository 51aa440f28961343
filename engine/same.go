package engine

import (
	"slices"
	"strings"
	"time"

	"perron/data"
	"perron/engine/internal/network"
	"perron/engine/journey"
	"perron/geo"
)

// vehicles returns the stays of each of a journey's rides.
func vehicles(j network.Found) (rides [][]network.Stay) {
	stays := j.Stays
	for _, leg := range j.Legs {
		if !leg.IsRide() {
			continue
		}
		if !leg.StaySeated {
			rides = append(rides, nil)
		}
		rides[len(rides)-1], stays = append(rides[len(rides)-1], stays[0]), stays[1:]
	}
	return rides
}

// ridesOf returns a leg for each of a journey's vehicles.
func ridesOf(j journey.Journey) []journey.Leg {
	return slices.DeleteFunc(j.ByVehicle().Legs, func(leg journey.Leg) bool { return !leg.IsRide() })
}

// sameVehicles reports whether two journeys differ only in where they board and alight, and in their walks.
func sameVehicles(a, b network.Found) bool {
	if a.Rides() != b.Rides() {
		return false
	}
	others, rides, otherRides := vehicles(b), ridesOf(a.Journey), ridesOf(b.Journey)
	for i, stays := range vehicles(a) {
		if !shareARun(stays, others[i]) && !areTwins(&rides[i], &otherRides[i]) {
			return false
		}
	}
	return true
}

func shareARun(a, b []network.Stay) bool {
	return slices.ContainsFunc(a, func(x network.Stay) bool {
		return slices.ContainsFunc(b, func(y network.Stay) bool { return x.Run == y.Run })
	})
}

// Two feeds may put one call so far apart.
const (
	twinMetres = 400
	twinTime   = time.Minute
)

// mostRivals is how many of a board's last entries are looked at for a twin. No real stop has so many in one twinTime.
const mostRivals = 256

// areTwins reports whether two rides are one vehicle that two feeds have. One of them may end sooner, as at
// a border.
func areTwins(a, b *journey.Leg) bool {
	return mayBeTwins(a, b) && coincide(a.From, b.From, a.Depart, b.Depart) && (endsOn(a, b) || endsOn(b, a))
}

// mayBeTwins goes by what two rides say of themselves. Buses of two operators may well keep each other
// company, so those must have one name too.
func mayBeTwins(a, b *journey.Leg) bool {
	if a.From.Feed == b.From.Feed || a.Mode != b.Mode {
		return false
	}
	sameName := strings.EqualFold(a.Trip.Line.Name, b.Trip.Line.Name) || a.Trip.Number != "" && a.Trip.Number == b.Trip.Number
	otherNumber := a.Trip.Number != "" && b.Trip.Number != "" && a.Trip.Number != b.Trip.Number
	return sameName || a.Mode == data.Train && !otherNumber
}

// startsOn reports whether a ride starts where and when another calls.
func startsOn(ride, other *journey.Leg) bool {
	isThere := func(call journey.Call) bool { return coincide(ride.From, call.Stop, ride.Depart, call.Depart) }
	return isThere(journey.Call{Stop: other.From, Depart: other.Depart}) || slices.ContainsFunc(other.Via, isThere)
}

// endsOn reports whether a ride ends where and when another calls.
func endsOn(ride, other *journey.Leg) bool {
	isThere := func(call journey.Call) bool { return coincide(ride.To, call.Stop, ride.Arrive, call.Arrive) }
	return isThere(journey.Call{Stop: other.To, Arrive: other.Arrive}) || slices.ContainsFunc(other.Via, isThere)
}

func coincide(a, b data.Stop, atA, atB time.Time) bool {
	return atA.Sub(atB).Abs() <= twinTime && a.Point.Known() && geo.Distance(a.Point, b.Point) <= twinMetres
}
