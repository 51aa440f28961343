package journey

import (
	"slices"
	"time"

	"perron/data"
)

// News is what live times say of a call, whose own times and platform are then the live ones.
type News struct {
	ScheduledArrive, ScheduledDepart time.Time
	// Predicted is set if a message says when the vehicle is there, if only that it is on time. Otherwise the
	// news is of its other calls.
	Predicted bool
	// Skipped is set if the vehicle was to stop there, and will not.
	Skipped bool
	// Moved is set if the vehicle calls at another platform than the ScheduledPlatform, which may have no name.
	Moved             bool
	ScheduledPlatform string
}

// Scheduled returns when the timetable has a leg start and end. For a walk, it returns the walk's own times.
func (l *Leg) Scheduled() (depart, arrive time.Time) {
	depart, arrive = l.Depart, l.Arrive
	if l.FromNews != nil {
		depart = l.FromNews.ScheduledDepart
	}
	if l.ToNews != nil {
		arrive = l.ToNews.ScheduledArrive
	}
	return depart, arrive
}

// distinct returns some alerts, each once. It may change the slice in place.
func distinct(alerts []data.Alert) []data.Alert {
	if len(alerts) < 2 {
		return alerts
	}
	seen := map[data.Alert]bool{}
	return slices.DeleteFunc(alerts, func(alert data.Alert) (isSeen bool) {
		isSeen, seen[alert] = seen[alert], true
		return isSeen
	})
}

// Alerts returns the alerts of a journey's legs, each once.
func (j Journey) Alerts() (all []data.Alert) {
	for i := range j.Legs {
		all = append(all, j.Legs[i].Alerts...)
	}
	return distinct(all)
}

// Fallback is the earliest way on from a ride's first stop, a minute after the ride has left.
type Fallback struct {
	// Journey has no legs if there is no way on within the horizon.
	Journey Journey
	// Last is set if the ride is the last connection of the day: there is no way on within a day, or the way on
	// has a night's wait.
	Last bool
}

// Failure says why a journey can no longer be made.
type Failure struct {
	Cause Cause
	Ride  Leg
	By    time.Duration
}

// Cause is the reason for a Failure.
type Cause int

// The causes. Each is about the failure's Ride.
const (
	Cancelled    Cause = iota + 1 // the vehicle does not run
	NoBoarding                    // the vehicle skips the ride's first stop
	NoAlighting                   // the vehicle skips the ride's last stop
	Missed                        // the vehicle has left By so much when the traveller gets there
	TooTight                      // the vehicle leaves only By so much after the ride before arrives
	LeavesEarly                   // the journey would start By so much before the asked time
	ArrivesLate                   // the journey would end By so much after the asked time
	ViaLost                       // the journey would no longer meet its via, or not for the whole stay
	NoWheelchair                  // the query is step-free, and the vehicle takes no wheelchair
)
