package table

import (
	"iter"
	"sort"
	"time"
)

// Run is one departure of a trip on each day of its service. Only frequencies give a trip several runs.
type Run struct {
	Start, End Seconds // from the start of the service day
	Trip       TripIndex
	Service    ServiceIndex
	// Lane is shared by runs of one mode with the same calls, of which none overtakes another.
	Lane LaneIndex
	// Linked is set if some link leads out of the run or into it.
	Linked bool
	// Repeated is set if the run comes from frequencies.txt.
	Repeated   bool
	Direction  int8 // its trip's direction_id, or None
	Provisions Provisions
}

// RunID names a run on one day, whatever its live times. An id means nothing to another timetable.
type RunID struct {
	planned RunIndex // or None
	start   int64    // the Unix time at which the run is planned to leave
	extra   string   // what a live message calls a run that is not in the timetable
}

// PlannedID returns the id of a run of the timetable that is planned to leave at some Unix time.
func PlannedID(run RunIndex, start int64) RunID { return RunID{planned: run, start: start} }

// ExtraID returns the id of a run that is not in the timetable.
func ExtraID(name string) RunID { return RunID{planned: None, extra: name} }

// PlanOf is the inverse of PlannedID. For an extra run, it returns None.
func PlanOf(id RunID) (run RunIndex, start int64) { return id.planned, id.start }

// UsualHorizon is how long a journey may take on the compiled graph, which has seats for DayTurns(UsualHorizon) days.
const UsualHorizon = 24 * time.Hour

// DayTurns returns after how many days a run may use the same index again. Two runs that share an index are then never
// under way within a horizon and 6 hours of each other.
func (t *Table) DayTurns(horizon time.Duration) int {
	const margin, clockChange = 6 * time.Hour, 2 * time.Hour
	apart := Seconds((horizon + margin + clockChange) / time.Second)
	var longest Seconds
	for i := range t.Feeds {
		longest = max(longest, t.Feeds[i].LongestRun)
	}
	return int(longest+apart)/secondsPerDay + 1
}

// DatedRun returns the index that a run has on a day, when so many days take turns with the indices.
func (t *Table) DatedRun(run RunIndex, d Day, turns int) int32 {
	return int32(int(d-FirstDay)%turns*len(t.Runs) + int(run))
}

// RunOf returns the run that an index from DatedRun refers to, and the turn of its day.
func (t *Table) RunOf(dated int32) (run *Run, turn int) {
	runs := uint32(len(t.Runs))
	return &t.Runs[uint32(dated)%runs], int(uint32(dated) / runs)
}

// RunsBetween yields the DatedRun of each run that is under way at some moment between two Unix times,
// with the Unix time of its first departure.
func RunsBetween[Dated ~int32](t *Table, zones Zones, turns int, from, to int64) iter.Seq2[Dated, int64] {
	return func(yield func(Dated, int64) bool) {
		for i := range FeedIndex(len(t.Feeds)) {
			feed, zone := &t.Feeds[i], zones.OfFeed(i)
			first, last := t.DaysBetween(feed, zone, from, to)
			for day := first; day <= last; day++ {
				if !runsOfDay(t, feed, day, Dated(t.DatedRun(feed.FromRun, day, turns)), day.Start(zone), from, to, yield) {
					return
				}
			}
		}
	}
}

// DaysBetween returns the first and the last service day of a feed whose runs may be under way between two Unix times.
func (t *Table) DaysBetween(feed *Feed, zone *time.Location, from, to int64) (first, last Day) {
	earliest := from - int64(t.Runs[feed.ToRun-1].Start+feed.LongestRun)
	first, last = DayOf(time.Unix(earliest, 0).In(zone))-1, DayOf(time.Unix(to, 0).In(zone))+1
	return max(first, feed.First), min(last, feed.Last)
}

func runsOfDay[Dated ~int32](t *Table, feed *Feed, day Day, base Dated, midnight, from, to int64, yield func(Dated, int64) bool) bool {
	const unknown, off, on = 0, 1, 2
	runs := t.Runs[feed.FromRun:feed.ToRun]
	first := sort.Search(len(runs), func(i int) bool { return midnight+int64(runs[i].Start+feed.LongestRun) >= from })
	services := make([]uint8, feed.ToService-feed.FromService)
	for i := first; i < len(runs) && midnight+int64(runs[i].Start) <= to; i++ {
		run := &runs[i]
		if midnight+int64(run.End) < from {
			continue
		}
		service := &services[run.Service-feed.FromService]
		if *service == unknown {
			*service = off
			if t.RunsOn(run.Service, day) {
				*service = on
			}
		}
		if *service == on && !yield(base+Dated(i), midnight+int64(run.Start)) {
			return false
		}
	}
	return true
}
