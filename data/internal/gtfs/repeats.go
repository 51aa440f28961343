package gtfs

import (
	"cmp"
	"fmt"
	"sync/atomic"

	"perron/data/internal/limits"
	"perron/data/internal/table"
)

// Repeats counts, over all feeds of a timetable, the work that a few rows can cause: a row of frequencies.txt makes
// many runs, and a trip of over a day is under way several times at once. The zero value is ready to use.
//
// A search goes through all calls of a run for each hour in which the run is under way, so the calls are counted once
// for each such hour. Calendars are ignored.
type Repeats struct {
	runs   atomic.Int64
	calls  atomic.Int64
	hourly [hoursPerDay]atomic.Int64
}

// checkRepeats refuses a feed whose repeated or days-long runs would give a search too many connections.
func (r *reader) checkRepeats() error {
	for i := range r.trips {
		d := &r.trips[i]
		if d.Length == 0 {
			continue
		}
		windows, file := r.windows[table.TripIndex(i)], "frequencies"
		if !d.template && d.takes > day {
			windows, file = []window{{d.start, d.start + 1, 1}}, "stop_times"
		}
		for _, w := range windows {
			if err := r.repeats.add(w, int64(d.Length), d.takes); err != nil {
				return fmt.Errorf("%s: with trip %q there are %w", r.notesOn(file).file, r.table.Text(d.ID), err)
			}
		}
	}
	return nil
}

// add counts the runs of a window against the limits, given the number of calls and the duration of each run.
func (r *Repeats) add(w window, calls int64, takes table.Seconds) error {
	for w.start < w.end {
		first := w.start / hour
		runs := window{w.start, min(w.end, (first+1)*hour), w.headway}.runs()
		for h := first; h <= first+takes/hour; h++ {
			inAll, inHour := r.calls.Add(runs*calls), r.hourly[h%hoursPerDay].Add(runs*calls)
			if err := cmp.Or(limits.RepeatedCalls.Check(inAll), limits.HourlyRepeats.Check(inHour)); err != nil {
				return err
			}
		}
		w.start += table.Seconds(runs) * w.headway
	}
	return nil
}
