package live

import (
	"cmp"
	"iter"
	"slices"
	"sort"
	"time"

	"perron/data/internal/gtfs"
	"perron/data/internal/realtime"
	"perron/data/internal/table"
)

// undatedRange is the most seconds between an update with no start_date and the run that the update can mean.
const undatedRange = 12 * 60 * 60

// namedTrips holds the trips of a feed that a trip id in a message may stand for.
type namedTrips struct {
	trip  table.TripIndex   // the trip with exactly that id, or None
	alike []table.TripIndex // the other trips whose ids have the same stem: see stemOf
}

func (a *applier) tripsNamed(id realtime.Text) namedTrips {
	n := namedTrips{trip: table.None}
	if trip, known := a.trips.find(a.feed, id); known {
		n.trip = trip
	}
	for _, trip := range a.tripsWithStemOf(id) {
		if trip != n.trip && a.feedOfTrip(trip) == a.feed {
			n.alike = append(n.alike, trip)
		}
	}
	return n
}

// all returns every trip that the id may stand for, on any day. The trip with exactly that id comes first.
func (n namedTrips) all() []table.TripIndex {
	if n.trip == table.None {
		return n.alike
	}
	return append([]table.TripIndex{n.trip}, n.alike...)
}

// tripOn returns the trip that an id stands for on a service day, or None. If the trip with exactly that id does not
// run on the day, tripOn takes a trip with the same stem, provided that only one such trip runs.
func (x *Index) tripOn(n namedTrips, day table.Day) table.TripIndex {
	runs := func(trip table.TripIndex) bool { return x.RunsOn(x.Runs[x.runsOf.Of(trip)[0]].Service, day) }
	if n.trip != table.None && runs(n.trip) {
		return n.trip
	}
	i := slices.IndexFunc(n.alike, runs)
	if i < 0 || slices.ContainsFunc(n.alike[i+1:], runs) {
		return table.None
	}
	return n.alike[i]
}

// findRun returns the run of the timetable that an update names. Without a start_date it takes the run nearest to the
// Unix time at. It reports false if no run fits, or if two fit equally well.
func (a *applier) findRun(trip realtime.Trip, at int64) (Run, bool) {
	var (
		best     table.DayRun
		nearest  = distance{outside: undatedRange + 1}
		isUnique bool
	)
	for r := range a.runsNamed(trip, span{at - undatedRange, at + undatedRange}, false) {
		var d distance
		if trip.StartDate == "" {
			d = a.distanceOf(r, at)
		}
		switch order := d.compare(nearest); {
		case order < 0:
			best, nearest, isUnique = r, d, true
		case order == 0 && r.Run != best.Run:
			isUnique = false
		}
	}
	if !isUnique {
		return Run{}, false
	}
	return a.planned(best), true
}

// runsNamed yields the runs that a trip descriptor may mean: on its start_date or, without a date, on the days around
// the given span. Unless anyStart is set, a trip from frequencies.txt needs a start_time.
func (a *applier) runsNamed(trip realtime.Trip, around span, anyStart bool) iter.Seq[table.DayRun] {
	return func(yield func(table.DayRun) bool) {
		named := a.tripsNamed(trip.TripID)
		for _, i := range a.candidates(trip, named, anyStart) {
			first, last := a.daysFor(trip, i, around)
			for day := first; day <= last; day++ {
				isMeant := a.RunsOn(a.Runs[i].Service, day) && (trip.TripID == "" || a.tripOn(named, day) == a.Runs[i].Trip)
				if isMeant && !yield(table.DayRun{Run: i, Day: day}) {
					return
				}
			}
		}
	}
}

// candidates returns the runs that a trip descriptor may mean, on any day.
func (a *applier) candidates(trip realtime.Trip, named namedTrips, anyStart bool) (all []table.RunIndex) {
	start, hasStart := gtfs.ParseTime(idOf(trip.StartTime))
	if trip.TripID == "" {
		if route, ok := a.routes.find(a.feed, trip.RouteID); ok && hasStart {
			return a.runsLeaving(route, trip.DirectionID, start)
		}
		return nil
	}
	for _, index := range named.all() {
		runs := a.runsOf.Of(index)
		i := sort.Search(len(runs), func(i int) bool { return a.Runs[runs[i]].Start >= start })
		switch {
		case !a.Runs[runs[0]].Repeated, anyStart && !hasStart:
			all = append(all, runs...)
		case hasStart && i < len(runs) && a.Runs[runs[i]].Start == start:
			all = append(all, runs[i])
		}
	}
	return all
}

// runsLeaving returns the runs of a route, in the given direction, that leave at the time start of their service day.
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

// daysFor returns the first and last service day on which a trip descriptor may mean run i.
func (a *applier) daysFor(trip realtime.Trip, i table.RunIndex, around span) (first, last table.Day) {
	if trip.StartDate == "" {
		return a.dayAt(around.from-int64(a.Runs[i].End)) - 1, a.dayAt(around.to-int64(a.Runs[i].Start)) + 1
	}
	day, ok := gtfs.ParseDate(idOf(trip.StartDate))
	if !ok {
		return table.LastDay, table.FirstDay
	}
	return day, day
}

// distance is how many seconds a moment lies outside the span in which a run is under way, and from the run's start.
type distance struct{ outside, fromStart int64 }

func (d distance) compare(other distance) int {
	return cmp.Or(cmp.Compare(d.outside, other.outside), cmp.Compare(d.fromStart, other.fromStart))
}

func (a *applier) distanceOf(r table.DayRun, at int64) distance {
	s := a.plannedSpan(r)
	return distance{max(0, s.from-at, at-s.to), max(s.from-at, at-s.from)}
}

// plannedSpan returns when a run is under way according to the timetable.
func (a *applier) plannedSpan(r table.DayRun) span {
	midnight, run := a.startOf(r.Day), &a.Runs[r.Run]
	return span{midnight + int64(run.Start), midnight + int64(run.End)}
}

func (a *applier) dayAt(at int64) table.Day { return table.DayOf(time.Unix(at, 0).In(a.zone)) }

// startOf returns the Unix time at which a service day starts. It caches Day.Start, which is too slow for each update.
func (a *applier) startOf(day table.Day) int64 {
	start, known := a.starts[day]
	if !known {
		start = day.Start(a.zone)
		a.starts[day] = start
	}
	return start
}

// planned returns the Run for a run of the timetable on a day. It has a Start, but no calls or times yet.
func (a *applier) planned(r table.DayRun) Run {
	start, identity := a.plannedSpan(r).from, IdentityOf(a.Table, r.Run, r.Day)
	return Run{ID: table.PlannedID(r.Run, start), Identity: identity, LooksLike: identity.Route, Start: start, Provisions: a.Runs[r.Run].Provisions}
}

// IdentityOf returns the Identity of a run of the timetable on a service day.
func IdentityOf(t *table.Table, i table.RunIndex, day table.Day) Identity {
	run := &t.Runs[i]
	route := t.Trips[run.Trip].Route
	return Identity{Feed: t.Routes[route].Feed, Route: route, Direction: run.Direction, Like: i, Day: day}
}
