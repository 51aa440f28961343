package compile

import (
	"cmp"
	"iter"
	"slices"

	"perron/data/internal/table"
)

// tripsByUse yields the trips of a feed by the hour in which each run starts, and then by service. So those
// under way in one hour of one day come close together. A trip comes once for each of its runs.
func tripsByUse(part *table.Table) iter.Seq[table.TripIndex] {
	const hour = 60 * 60
	hours := int(part.Runs[len(part.Runs)-1].Start/hour) + 1
	byHour := table.GroupBy(hours, part.Runs, func(run table.Run) int32 { return int32(run.Start / hour) })
	return func(yield func(table.TripIndex) bool) {
		for h := range int32(hours) {
			runs := byHour.Of(h)
			slices.SortStableFunc(runs, func(a, b table.Run) int { return cmp.Compare(a.Service, b.Service) })
			for _, run := range runs {
				if !yield(run.Trip) {
					return
				}
			}
		}
	}
}

// layOut appends the calls and the times of a feed's trips in the order of their first use, so that a
// search reads few pages of them. The trips are those of the feed, already in the merged table.
func (m *merger) layOut(part *table.Table, trips []table.Trip) {
	t := m.into
	movedCalls, movedTimes := map[table.CallIndex]table.CallIndex{}, map[table.TimesIndex]table.TimesIndex{}
	for i := range tripsByUse(part) {
		trip := &part.Trips[i]
		calls, times := part.CallsOf(trip)
		if _, moved := movedCalls[trip.Calls]; !moved {
			movedCalls[trip.Calls] = table.CallIndex(len(t.Calls))
			for _, c := range calls {
				c.Stop = m.stops[c.Stop]
				t.Calls = append(t.Calls, table.WithHeadsign(c, m.text(table.HeadsignOf(c))))
			}
		}
		if _, moved := movedTimes[trip.Times]; !moved {
			movedTimes[trip.Times] = table.TimesIndex(len(t.Times))
			t.Times = append(t.Times, times...)
		}
		trips[i].Calls, trips[i].Times = movedCalls[trip.Calls], movedTimes[trip.Times]
	}
}
