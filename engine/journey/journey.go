// Package journey holds what the scans and their users share: the Query, and the Journey with its legs.
package journey

import (
	"slices"
	"time"

	"perron/data"
	"perron/geo"
)

// Journey is a way from one end to the other. It has at least one leg, and never two walks in a row.
// Each of its times is in the zone of the stop that it belongs to.
type Journey struct {
	Legs []Leg
}

// Leg is one walk, or one ride as far as its trip goes.
type Leg struct {
	Mode           data.Mode
	From, To       data.Stop
	Depart, Arrive time.Time

	Trip data.Trip // of a ride
	Via  []Call    // of a ride: the intermediate calls, between From and To
	// Run is the run on which a ride is made, and FirstCall the index of From among that run's calls.
	Run       data.RunID
	FirstCall int
	// Pickup and DropOff say what riders must do to board at From, and to alight at To.
	Pickup, DropOff data.Arrangement
	// StayAboard is set for the last ride if getting off at To and walking wins by under 3 minutes. It is
	// the vehicle's later call at the destination or, if that is a point, at most half as far from it.
	StayAboard *Call

	// AskedStepFree is set for a ride of a step-free query. It promises nothing: the Wheelchair of its trip and of
	// its stops may be Unknown.
	AskedStepFree bool

	// StaySeated is set for a ride on the vehicle of the leg before, which goes on as this trip.
	StaySeated bool
	// Junction is where riders stay seated. Its Arrive and Alight come from the trip before, and its Stop,
	// Depart and Board from this leg's trip. At a border point, riders may neither board nor alight.
	Junction Call
	// OtherParts has, if the vehicle splits where riders stay seated, the trips of its other parts.
	OtherParts []data.Trip
	// Through has, for a departure whose vehicle goes on as other trips, the legs to each of its ends.
	// The departure itself equals the first of these journeys, with its legs joined by ByVehicle.
	Through []Journey

	// FromNews and ToNews are the live news of a ride's first and last call. They are nil if there is no news of its run.
	FromNews, ToNews *News
	// Extra is set for a ride on a run that is not in the timetable.
	Extra bool
	// Cancelled is set for a departure that will not take place. It has the timetable's times.
	Cancelled bool
	// CutShort is set for a departure whose vehicle will skip the stop at which it was to end.
	CutShort bool
	// Alerts are the alerts that concern a ride. An alert for a whole operator is not among them.
	Alerts []data.Alert
	// IfMissed is the way on if this ride is missed. It is set for each ride after a change, if fallbacks were asked for.
	IfMissed *Fallback

	Metres    float64 // of a walk
	InStation bool    // of a walk: it is only a change of platform
	// OnFoot is how long a walk takes. Its times may be closer together, where the feed promises a quicker change.
	OnFoot time.Duration
	// Path and Streets describe a walk that follows the streets. The path runs from From to To.
	Path    []geo.Point
	Streets []Stretch
	// Straight is set for a walk that is a straight line although there is a map: one inside a station, or
	// with an end that lies off the map's streets.
	Straight bool
	// Tight is set for a straight walk between two rides, if the change would fail were it 40% longer.
	Tight bool
}

// IsRide reports whether the leg is aboard a vehicle. On any other leg the traveller moves alone, as on a walk.
func (l *Leg) IsRide() bool { return l.Mode < data.Walk }

// Stretch is the part of a walk that lies along one street.
type Stretch struct {
	Name string // or "" if it has none
	// Kind is "street", "path", "pavement", "crossing", "steps", "bridge", "tunnel" or "platform".
	Kind   string
	Metres float64
}

// Course returns the line that a leg takes on a map: a walk's Path, a ride's shape if shapes has a shape for
// its trip, or else the line through its stops. shapes may be nil.
func (l *Leg) Course(shapes *data.Shapes) []geo.Point {
	if l.Path != nil {
		return slices.Clone(l.Path)
	}
	stops := []geo.Point{l.From.Point}
	for _, call := range l.Via {
		stops = append(stops, call.Stop.Point)
	}
	stops = slices.DeleteFunc(append(stops, l.To.Point), func(p geo.Point) bool { return !p.Known() })
	if !l.IsRide() {
		return stops
	}
	if shape := shapes.Along(l.From.Feed, l.Trip.ID, stops); shape != nil {
		return shape
	}
	return stops
}

// Call is a vehicle's visit to a stop.
type Call struct {
	Stop           data.Stop
	Arrive, Depart time.Time
	// Board and Alight say what riders may do there. With neither, the vehicle passes through.
	Board, Alight bool
	// News is nil unless there is live news of the vehicle's run.
	News *News
}

// Depart returns when the journey starts.
func (j Journey) Depart() time.Time { return j.Legs[0].Depart }

// Arrive returns when the journey ends.
func (j Journey) Arrive() time.Time { return j.Legs[len(j.Legs)-1].Arrive }

// Duration returns the time from the departure to the arrival.
func (j Journey) Duration() time.Duration { return j.Arrive().Sub(j.Depart()) }

// Rides returns the number of vehicles boarded.
func (j Journey) Rides() (n int) {
	for _, leg := range j.Legs {
		if leg.IsRide() && !leg.StaySeated {
			n++
		}
	}
	return n
}

// Metres returns the distance on foot.
func (j Journey) Metres() (sum float64) {
	for _, leg := range j.Legs {
		sum += leg.Metres
	}
	return sum
}

// ByVehicle returns the journey with one leg for each vehicle. Such a leg has the trip on which riders
// board, and the stops at which they stay seated are among its intermediate calls.
func (j Journey) ByVehicle() Journey {
	var legs []Leg
	for _, leg := range j.Legs {
		if !leg.StaySeated || len(legs) == 0 {
			legs = append(legs, leg)
			continue
		}
		ride := &legs[len(legs)-1]
		junction := []Call{leg.Junction}
		if ride.To.Name != leg.From.Name { // a link may join trips at two places
			junction = []Call{
				{Stop: ride.To, Arrive: ride.Arrive, Depart: ride.Arrive, Alight: leg.Junction.Alight, News: ride.ToNews},
				{Stop: leg.From, Arrive: leg.Depart, Depart: leg.Depart, Board: leg.Junction.Board, News: leg.FromNews},
			}
		}
		ride.Via = slices.Concat(ride.Via, junction, leg.Via)
		ride.To, ride.Arrive, ride.DropOff, ride.StayAboard = leg.To, leg.Arrive, leg.DropOff, leg.StayAboard
		if leg.Trip.Wheelchair == data.Unknown {
			ride.Trip.Wheelchair = data.Unknown
		}
		ride.ToNews, ride.Alerts = leg.ToNews, distinct(slices.Concat(ride.Alerts, leg.Alerts))
	}
	return Journey{Legs: legs}
}

// Remote is a point with no served stop within the radius. A walk from it may be as long as the way to its
// nearest stop and 500 m more, up to 3 km.
type Remote struct {
	End data.End
	// Nearest is the nearest stop, which lies so many Metres away. Its Index is data.NoStop if no stop is within 3 km.
	Nearest data.Stop
	Metres  float64
}
