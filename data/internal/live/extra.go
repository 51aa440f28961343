package live

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"perron/data/internal/clean"
	"perron/data/internal/gtfs"
	"perron/data/internal/limits"
	"perron/data/internal/realtime"
	"perron/data/internal/table"
)

// longestExtra is the most seconds from the first call of an extra run to any later call.
const longestExtra = 8 * 24 * 60 * 60

// extraID returns the id for an extra run: a run that is not in the timetable.
func (a *applier) extraID(trip realtime.Trip) table.RunID {
	_, isKnown := a.trips.find(a.feed, trip.TripID)
	switch {
	case isKnown: // extra runs of a known trip differ by their start, since there may be several a day
		trip.RouteID, trip.DirectionID = "", realtime.Number{}
	case trip.TripID != "":
		trip = realtime.Trip{TripID: trip.TripID, StartDate: trip.StartDate}
	case trip.StartTime == "": // nothing else tells this run from the other extra runs of its route
		trip.StartTime = realtime.Text(fmt.Sprint("#", len(a.layer.Runs)))
	}
	return table.ExtraID(fmt.Sprintf("%d %q %q %d %q %q", a.feed, trip.TripID, trip.RouteID, trip.DirectionID.Value, trip.StartDate, trip.StartTime))
}

// replacementOf returns the id of the extra run that would replace a run of the timetable.
func replacementOf(planned Run) table.RunID {
	return table.ExtraID("for " + strconv.Itoa(int(planned.Like)) + " " + strconv.Itoa(int(planned.Day)))
}

// addExtra adds an extra run that calls at the stops of an update, and reports whether it could.
func (a *applier) addExtra(u *realtime.TripUpdate) bool {
	identity := Identity{Feed: a.feed, Route: table.None, Direction: table.None, Like: table.None}
	if named := a.tripsNamed(u.Trip.TripID).all(); len(named) > 0 {
		identity.Route = a.Trips[named[0]].Route
	}
	return a.addThroughStops(Run{ID: a.extraID(u.Trip), Identity: identity}, u)
}

// replace removes a run of the timetable, and adds in its place an extra run that calls at the stops of an update.
func (a *applier) replace(planned Run, u *realtime.TripUpdate) bool {
	if !a.addThroughStops(Run{ID: replacementOf(planned), Identity: planned.Identity}, u) {
		return false
	}
	planned.Status = Removed
	a.put(planned)
	return true
}

// addThroughStops gives an extra run the route, calls and times of an update, and adds the run to the layer. It returns
// false if the route is unknown, or the update has fewer than two usable calls.
func (a *applier) addThroughStops(run Run, u *realtime.TripUpdate) bool {
	if u.Trip.RouteID != "" {
		var known bool
		if run.Route, known = a.routes.find(a.feed, u.Trip.RouteID); !known {
			return false // a vehicle on an unknown route may be out of service
		}
	}
	if run.LooksLike = run.Route; run.Route == table.None {
		run.LooksLike = a.usualRoute(a.feed)
	}
	if direction := u.Trip.DirectionID; direction.Given && direction.Value&^1 == 0 {
		run.Direction = int8(direction.Value)
	}
	run.TripID = clean.Name(string(u.Trip.TripID))
	calls, planned, updates := a.callsThrough(u.StopTimeUpdate)
	if len(calls) < 2 || limits.CallsInTrip.Check(int64(len(calls))) != nil {
		return false
	}
	makeRising(planned)
	run.Calls, run.News = calls, make([]News, len(calls))
	run.predict(slices.Clone(planned), delayOf(u.Delay), updates)
	for i := range run.News {
		run.News[i].Scheduled, run.News[i].Platform = planned[i].since(run.Start), table.None
	}
	run.applyWheelchair(u.Vehicle)
	a.put(run)
	return true
}

// callsThrough makes a call of each stop update that has a known stop and a time. It returns the calls, their planned
// times and their updates as parallel slices.
func (a *applier) callsThrough(all []realtime.StopUpdate) (calls []table.Call, planned []moments, updates []*realtime.StopUpdate) {
	for i := range all {
		u := &all[i]
		stop, known := a.findStop(cmp.Or(u.StopID, u.StopTimeProperties.AssignedStopID))
		at, timed := plannedTimesOf(u)
		if !known || !timed || u.ScheduleRelationship == realtime.Skipped {
			continue
		}
		if first := append(planned, at)[0]; max(at.arrive, at.depart)-first.arrive <= longestExtra {
			calls = append(calls, arranged(table.Call{Stop: stop, Board: true, Alight: true}, u))
			planned, updates = append(planned, at), append(updates, u)
		}
	}
	if len(calls) > 0 {
		calls[0].Alight, calls[len(calls)-1].Board = false, false
	}
	return calls, planned, updates
}

// plannedTimesOf returns the planned times of an extra run's call: the update's scheduled times, or else its live
// times. If only the arrival or only the departure is given, it serves for both.
func plannedTimesOf(u *realtime.StopUpdate) (at moments, timed bool) {
	arrive := cmp.Or(u.Arrival.ScheduledTime.Moment(), u.Arrival.Time.Moment())
	depart := cmp.Or(u.Departure.ScheduledTime.Moment(), u.Departure.Time.Moment())
	return moments{cmp.Or(arrive, depart), cmp.Or(depart, arrive)}, arrive != 0 || depart != 0
}

// addCopy applies a DUPLICATED update: it adds a copy of a trip, which starts as the update's trip_properties say.
func (a *applier) addCopy(u *realtime.TripUpdate, at int64) bool {
	named := a.tripsNamed(u.Trip.TripID).all()
	if len(named) == 0 || u.TripProperties == nil {
		return false
	}
	own := *u.TripProperties
	own.TripID = cmp.Or(own.TripID, u.Trip.TripID)
	leaves, hasTime := gtfs.ParseTime(idOf(own.StartTime))
	day, hasDate := gtfs.ParseDate(idOf(cmp.Or(own.StartDate, u.Trip.StartDate)))
	if !hasTime {
		return false
	}
	if !hasDate {
		day = table.DayStarting(at-int64(leaves), a.zone) // the day on which the copy leaves nearest to the update's time
	}
	run := a.planned(table.DayRun{Run: a.runsOf.Of(named[0])[0], Day: day})
	run.ID, run.TripID, run.Start = a.extraID(own), clean.Name(string(own.TripID)), a.startOf(day)+int64(leaves)
	a.retime(&run, u)
	run.Provisions = 0 // the copy uses another vehicle
	run.applyWheelchair(u.Vehicle)
	a.put(run)
	return true
}
