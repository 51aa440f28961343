package live

import (
	"cmp"
	"sort"
	"time"

	"perron/data/internal/gtfs"
	"perron/data/internal/realtime"
	"perron/data/internal/table"
)

// undatedReach is how far from an update with no date its run may lie, in seconds.
const undatedReach = 12 * 60 * 60

// findRun returns the run of the timetable that an update names, which was made at some Unix time.
func (a *applier) findRun(trip realtime.Trip, at int64) (Run, bool) {
	var (
		best     Run
		nearest  = distance{outside: undatedReach + 1}
		isUnique bool
	)
	for _, i := range a.candidates(trip) {
		first, last := a.daysFor(trip, i, at)
		for day := first; day <= last; day++ {
			if !a.RunsOn(a.Runs[i].Service, day) {
				continue
			}
			var d distance
			if trip.StartDate == "" {
				d = a.distanceOf(i, day, at)
			}
			switch order := d.compare(nearest); {
			case order < 0:
				best, nearest, isUnique = a.planned(i, day), d, true
			case order == 0 && i != best.Like:
				isUnique = false
			}
		}
	}
	return best, isUnique
}

// candidates returns the runs that an update may mean, on whichever day.
func (a *applier) candidates(trip realtime.Trip) []table.RunIndex {
	start, hasStart := gtfs.ParseTime(idOf(trip.StartTime))
	if trip.TripID == "" {
		if route, ok := a.routes.find(a.feed, trip.RouteID); ok && hasStart {
			return a.runsLeaving(route, trip.DirectionID, start)
		}
		return nil
	}
	index, known := a.trips.find(a.feed, trip.TripID)
	if !known {
		return nil
	}
	runs := a.runsOf.Of(index)
	if !a.Runs[runs[0]].Repeated {
		return runs
	}
	i := sort.Search(len(runs), func(i int) bool { return a.Runs[runs[i]].Start >= start })
	if !hasStart || i == len(runs) || a.Runs[runs[i]].Start != start {
		return nil
	}
	return runs[i : i+1]
}

// runsLeaving returns those of a route that leave at some time of their service day.
func (a *applier) runsLeaving(route table.RouteIndex, direction realtime.Number, start table.Seconds) (runs []table.RunIndex) {
	feed := &a.Feeds[a.feed]
	first := sort.Search(int(feed.ToRun-feed.FromRun), func(i int) bool { return a.Runs[int(feed.FromRun)+i].Start >= start })
	for i := feed.FromRun + table.RunIndex(first); i < feed.ToRun && a.Runs[i].Start == start; i++ {
		run := &a.Runs[i]
		otherWay := direction.Given && run.Direction != table.None && int64(run.Direction) != direction.Value
		if a.Trips[run.Trip].Route == route && !otherWay {
			runs = append(runs, i)
		}
	}
	return runs
}

// daysFor returns the first and the last service day on which a run may be the one that an update means.
func (a *applier) daysFor(trip realtime.Trip, i table.RunIndex, at int64) (first, last table.Day) {
	if trip.StartDate == "" {
		return a.dayAt(at-undatedReach-int64(a.Runs[i].End)) - 1, a.dayAt(at+undatedReach-int64(a.Runs[i].Start)) + 1
	}
	day, ok := gtfs.ParseDate(idOf(trip.StartDate))
	if !ok {
		return table.LastDay, table.FirstDay
	}
	return day, day
}

// distance is how far a moment lies from a run: outside the time in which it is under way, and from its start.
type distance struct{ outside, fromStart int64 }

func (d distance) compare(other distance) int {
	return cmp.Or(cmp.Compare(d.outside, other.outside), cmp.Compare(d.fromStart, other.fromStart))
}

func (a *applier) distanceOf(i table.RunIndex, day table.Day, at int64) distance {
	start, end := a.startOf(day)+int64(a.Runs[i].Start), a.startOf(day)+int64(a.Runs[i].End)
	return distance{max(0, start-at, at-end), max(start-at, at-start)}
}

func (a *applier) dayAt(at int64) table.Day { return table.DayOf(time.Unix(at, 0).In(a.zone)) }

// startOf is Day.Start, which takes too long to ask for each update.
func (a *applier) startOf(day table.Day) int64 {
	start, known := a.starts[day]
	if !known {
		start = day.Start(a.zone)
		a.starts[day] = start
	}
	return start
}

// planned returns a run of the timetable on a day, with no times yet but its Start.
func (a *applier) planned(i table.RunIndex, day table.Day) Run {
	start, identity := a.startOf(day)+int64(a.Runs[i].Start), IdentityOf(a.Table, i, day)
	return Run{ID: table.PlannedID(i, start), Identity: identity, LooksLike: identity.Route, Start: start}
}

// IdentityOf returns that of a run of the timetable on a day.
func IdentityOf(t *table.Table, i table.RunIndex, day table.Day) Identity {
	run := &t.Runs[i]
	route := t.Trips[run.Trip].Route
	return Identity{Feed: t.Routes[route].Feed, Route: route, Direction: run.Direction, Like: i, Day: day}
}
