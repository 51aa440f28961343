package table

import (
	"iter"
	"slices"
	"sort"
	"time"
)

// DayRun is a run of the timetable on one service day.
type DayRun struct {
	Run RunIndex
	Day Day
}

// StartOf returns the Unix time at which a run is to leave. The zone must be the zone of the run's feed.
func (t *Table) StartOf(r DayRun, zone *time.Location) int64 {
	return r.Day.Start(zone) + int64(t.Runs[r.Run].Start)
}

// FindSeat returns the index in Seats of a trip's first run that starts at some time of the service day, or later.
func (t *Table) FindSeat(trip TripIndex, start int64) int {
	return sort.Search(len(t.Seats), func(i int) bool {
		run := &t.Runs[t.Seats[i]]
		return run.Trip > trip || run.Trip == trip && int64(run.Start) >= start
	})
}

// Onward yields the runs into which the timetable lets riders stay seated at the end of a run. The zone must be the
// zone of the run's feed.
func (t *Table) Onward(r DayRun, zone *time.Location) iter.Seq[DayRun] {
	return func(yield func(DayRun) bool) {
		for _, link := range t.LinksFrom(t.Runs[r.Run].Trip) {
			if next, ok := t.Follow(r, link, zone); ok && !yield(next) {
				return
			}
		}
	}
}

// Follow returns the run into which a link leads from a run of its first trip, if it leads anywhere that day.
func (t *Table) Follow(r DayRun, link Link, zone *time.Location) (DayRun, bool) {
	if link.Stated {
		return t.nextStated(r, link, zone)
	}
	return t.nextOfBlock(r, link)
}

// nextOfBlock returns the run of a link's second trip, if that trip runs on r's day and no other run lies between.
func (t *Table) nextOfBlock(r DayRun, link Link) (DayRun, bool) {
	i := t.Seats[t.FindSeat(link.To, 0)]
	run, next := &t.Runs[r.Run], &t.Runs[i]
	liesBetween := func(k RunIndex) bool {
		other := &t.Runs[k]
		return other.LiesBetween(run, next) && t.RunsOn(other.Service, r.Day)
	}
	return DayRun{i, r.Day}, t.RunsOn(next.Service, r.Day) && !slices.ContainsFunc(t.BlockRuns[link.FromBetween:link.ToBetween], liesBetween)
}

// nextStated returns the first run of a link's second trip that leaves once r has arrived, on any
// service day, if the wait is at most LongestStatedWait.
func (t *Table) nextStated(r DayRun, link Link, zone *time.Location) (next DayRun, found bool) {
	run := &t.Runs[r.Run]
	arrival := r.Day.Start(zone) + int64(run.End)
	from, to := t.FindSeat(link.To, 0), t.FindSeat(link.To+1, 0)
	first, last := &t.Runs[t.Seats[from]], &t.Runs[t.Seats[to-1]]
	// A day more on each side allows for rounding, and for a change of the clocks.
	firstDay := r.Day + Day((run.End-last.Start)/secondsPerDay) - 1
	lastDay := r.Day + Day((run.End+LongestStatedWait-first.Start)/secondsPerDay) + 1
	soonest := arrival + int64(LongestStatedWait) + 1
	for day := firstDay; day <= lastDay; day++ {
		i := t.FindSeat(link.To, arrival-day.Start(zone))
		if i < to && (DayRun{t.Seats[i], day}) == r { // a run of no time does not lead into itself
			i++
		}
		if i == to || !t.RunsOn(first.Service, day) {
			continue
		}
		if other := (DayRun{t.Seats[i], day}); t.StartOf(other, zone) < soonest {
			next, soonest, found = other, t.StartOf(other, zone), true
		}
	}
	return next, found
}
