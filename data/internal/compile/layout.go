package compile

import (
	"slices"

	"perron/data/internal/gtfs"
	"perron/data/internal/table"
)

// layout says where the calls, times and listings of one feed's trips go in the merged table. They lie in the
// order of their first use, so that a search reads few pages of them.
type layout struct {
	calls    placing[table.CallIndex]
	times    placing[table.TimesIndex]
	listings placing[table.ListingIndex]
}

// placing lays some lists of one feed end to end.
type placing[I ~int32] struct {
	order  []I // the lists that are placed
	starts []I // by list, or None
	to     int // where the last placed list ends
}

func newPlacing[I ~int32](lists, from int) placing[I] {
	return placing[I]{order: make([]I, 0, lists), starts: slices.Repeat([]I{table.None}, lists), to: from}
}

func (p *placing[I]) place(list I, length int32) {
	if p.starts[list] == table.None {
		p.order, p.starts[list] = append(p.order, list), I(p.to)
		p.to += int(length)
	}
}

// layOut returns the layout of a feed that follows another.
func layOut(part *gtfs.Part, before *layout) *layout {
	l := &layout{
		calls:    newPlacing[table.CallIndex](part.Calls.Len(), before.calls.to),
		times:    newPlacing[table.TimesIndex](part.Times.Len(), before.times.to),
		listings: newPlacing[table.ListingIndex](part.Listings.Len(), before.listings.to),
	}
	for _, i := range tripsByUse(part.Table) {
		trip := &part.Table.Trips[i]
		l.calls.place(trip.Calls, trip.Length)
		l.times.place(trip.Times, trip.Length)
		l.listings.place(trip.Listings, trip.Length)
	}
	return l
}

// tripsByUse returns the trip of each run of a feed, by the hour in which the run starts, and then by service. So the
// trips that are under way in one hour of one day come close together.
func tripsByUse(t *table.Table) []table.TripIndex {
	const hour = 60 * 60
	byService := table.GroupFunc(len(t.Services), t.Runs, func(i int, run *table.Run) (table.ServiceIndex, table.RunIndex) {
		return run.Service, table.RunIndex(i)
	})
	_, runs := byService.Arrays()
	hours := int(t.Runs[len(t.Runs)-1].Start/hour) + 1
	byHour := table.GroupFunc(hours, runs, func(_ int, i *table.RunIndex) (int32, table.TripIndex) {
		return int32(t.Runs[*i].Start / hour), t.Runs[*i].Trip
	})
	_, trips := byHour.Arrays()
	return trips
}

// addCalls appends the calls and listings of a feed, as its layout says.
func (m *merger) addCalls(part *gtfs.Part, l *layout) {
	t := m.into
	for _, list := range l.calls.order {
		for _, c := range part.Calls.Of(list) {
			c.Stop = m.stops[c.Stop]
			t.Calls = append(t.Calls, table.WithHeadsign(c, m.text(table.HeadsignOf(c))))
		}
	}
	for _, list := range l.listings.order {
		t.Listings = append(t.Listings, part.Listings.Of(list)...)
	}
}

// joinTimes returns the times of all feeds, as their layouts say.
func joinTimes(parts []*gtfs.Part, layouts []*layout) []table.Times {
	times := make([]table.Times, 0, layouts[len(layouts)-1].times.to)
	for i, part := range parts {
		for _, list := range layouts[i].times.order {
			times = gtfs.AppendTimes(times, part.Times.Of(list))
		}
	}
	return times
}
