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

// longestExtra is how long after its first call an extra run may make one, in seconds.
const longestExtra = 8 * 24 * 60 * 60

// extraID returns that of a run which is not in the timetable.
func (a *applier) extraID(trip realtime.Trip) table.RunID {
	_, isKnown := a.trips.find(a.feed, trip.TripID)
	switch {
	case isKnown: // it may run several times a day
		trip.RouteID, trip.DirectionID = "", realtime.Number{}
	case trip.TripID != "":
		trip = realtime.Trip{TripID: trip.TripID, StartDate: trip.StartDate}
	case trip.StartTime == "": // nothing tells it from the others of its route
		trip.StartTime = realtime.Text(fmt.Sprint("#", len(a.layer.Runs)))
	}
	return table.ExtraID(fmt.Sprintf("%d %q %q %d %q %q", a.feed, trip.TripID, trip.RouteID, trip.DirectionID.Value, trip.StartDate, trip.StartTime))
}

// replacementOf returns the id of the extra run that would take the place of one of the timetable.
func replacementOf(planned Run) table.RunID {
	return table.ExtraID("for " + strconv.Itoa(int(planned.Like)) + " " + strconv.Itoa(int(planned.Day)))
}

// addExtra adds a run through the stops of an update.
func (a *applier) addExtra(u *realtime.TripUpdate) bool {
	identity := Identity{Feed: a.feed, Route: table.None, Direction: table.None, Like: table.None}
	if named := a.namingOf(u.Trip.TripID).all(); len(named) > 0 {
		identity.Route = a.Trips[named[0]].Route
	}
	return a.addThroughStops(Run{ID: a.extraID(u.Trip), Identity: identity}, u)
}

// replace puts a run through the stops of an update in the place of one of the timetable.
func (a *applier) replace(planned Run, u *realtime.TripUpdate) bool {
	if !a.addThroughStops(Run{ID: replacementOf(planned), Identity: planned.Identity}, u) {
		return false
	}
	planned.Status = Removed
	a.put(planned)
	return true
}

// addThroughStops completes an extra run by an update, and adds it, unless its route is unknown or it has no hop.
func (a *applier) addThroughStops(run Run, u *realtime.TripUpdate) bool {
	if u.Trip.RouteID != "" {
		var known bool
		if run.Route, known = a.routes.find(a.feed, u.Trip.RouteID); !known {
			return false // it may be running empty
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
	lift(planned)
	run.Calls, run.News = calls, make([]News, len(calls))
	run.predict(slices.Clone(planned), delayOf(u.Delay), updates)
	for i := range run.News {
		run.News[i].Scheduled, run.News[i].Platform = planned[i].since(run.Start), table.None
	}
	run.provide(u.Vehicle)
	a.put(run)
	return true
}

// callsThrough returns a call for each update that has a known stop and a time, with its planned times and
// that update.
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

// plannedTimesOf returns when a stop update has an extra run planned: at its scheduled times, or else at its live
// ones. An arrival or a departure that is absent equals the other.
func plannedTimesOf(u *realtime.StopUpdate) (at moments, timed bool) {
	timeOf := func(e realtime.Event) (int64, bool) {
		if at, ok := e.ScheduledTime.Moment(); ok {
			return at, true
		}
		return e.Time.Moment()
	}
	arrive, arrives := timeOf(u.Arrival)
	depart, departs := timeOf(u.Departure)
	switch {
	case !arrives:
		return moments{depart, depart}, departs
	case !departs:
		return moments{arrive, arrive}, true
	}
	return moments{arrive, depart}, true
}

// addCopy adds a copy of a trip, at the start that the properties of an update give it.
func (a *applier) addCopy(u *realtime.TripUpdate, at int64) bool {
	named := a.namingOf(u.Trip.TripID).all()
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
		day = table.DayStarting(at-int64(leaves), a.zone) // on which it leaves nearest to the update
	}
	run := a.planned(table.DayRun{Run: a.runsOf.Of(named[0])[0], Day: day})
	run.ID, run.TripID, run.Start = a.extraID(own), clean.Name(string(own.TripID)), a.startOf(day)+int64(leaves)
	a.retime(&run, u)
	run.Provisions = 0 // it is another vehicle
	run.provide(u.Vehicle)
	a.put(run)
	return true
}
