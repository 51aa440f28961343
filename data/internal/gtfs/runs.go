package gtfs

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"perron/data/internal/table"
)

// makeRuns keeps the usable trips, and gives each its runs.
func (r *reader) makeRuns() error {
	if err := r.checkRepeats(); err != nil {
		return err
	}
	t, feed := r.table, r.feed
	t.Trips, t.Runs = make([]table.Trip, 0, len(r.trips)), make([]table.Run, 0, len(r.trips))
	for i := range r.trips {
		d, windows := &r.trips[i], r.windows[table.TripIndex(i)]
		if d.Length == 0 || d.template && len(windows) == 0 {
			continue
		}
		d.kept = table.TripIndex(len(t.Trips))
		for _, start := range d.starts(windows) {
			t.Runs = append(t.Runs, table.Run{
				Start: start, End: start + d.takes, Trip: d.kept, Service: d.service, Repeated: d.template, Direction: d.direction,
				Provisions: d.provisions,
			})
		}
		t.Trips, feed.LongestRun = append(t.Trips, d.Trip), max(feed.LongestRun, d.takes)
	}
	slices.SortFunc(t.Runs, func(a, b table.Run) int {
		if a.Start != b.Start {
			return cmp.Compare(a.Start, b.Start)
		}
		return cmp.Or(cmp.Compare(a.End, b.End), cmp.Compare(a.Trip, b.Trip))
	})
	r.assignLanes()
	r.noteProvisions()
	return r.summarise()
}

// starts returns the distinct times at which a trip leaves its first stop.
func (d *draft) starts(windows []window) []table.Seconds {
	if !d.template {
		return []table.Seconds{d.start}
	}
	var starts []table.Seconds
	for _, w := range windows {
		for start := w.start; start < w.end; start += w.headway {
			starts = append(starts, start)
		}
	}
	slices.Sort(starts)
	return slices.Compact(starts)
}

// summarise fills in the feed's counts and dates, or refuses a feed on which nothing runs.
func (r *reader) summarise() error {
	t, feed := r.table, r.feed
	if len(t.Runs) == 0 {
		return r.noUsableTrip("its files have no rows")
	}
	feed.Trips, feed.ToRun, feed.ToService = len(t.Trips), table.RunIndex(len(t.Runs)), table.ServiceIndex(len(t.Services))
	used, hasRuns := make([]bool, len(t.Services)), make([]bool, len(t.Routes))
	for _, run := range t.Runs {
		used[run.Service] = true
		if route := t.Trips[run.Trip].Route; !hasRuns[route] {
			hasRuns[route] = true
			feed.Lines[t.Routes[route].Mode]++
		}
	}
	feed.First, feed.Last = table.LastDay, table.FirstDay
	for service := range feed.ToService {
		if !used[service] {
			t.Services[service] = table.Service{} // so that any day of any service is a day with trips
		}
		first, last, _ := t.Span(service)
		feed.First, feed.Last = min(feed.First, first), max(feed.Last, last)
	}
	if feed.First > feed.Last {
		return r.noUsableTrip("its calendars give no trip a day on which to run")
	}
	return nil
}

// noUsableTrip returns the error for a feed with no runs. It says why rows were skipped, or else the likely cause.
func (r *reader) noUsableTrip(likely string) error {
	var causes []string
	for _, f := range r.feed.Findings {
		if f.Outcome != table.Skipped || len(causes) == examplesKept {
			continue
		}
		cause := fmt.Sprintf("%s: %s", f.File, f.Reason)
		if len(f.Examples) > 0 {
			cause += fmt.Sprintf(" (%d skipped, first on line %d: %q)", f.Count, f.Examples[0].Line, f.Examples[0].Value)
		}
		causes = append(causes, cause)
	}
	return fmt.Errorf("it has no usable trip: %s", cmp.Or(strings.Join(causes, "; "), likely))
}
