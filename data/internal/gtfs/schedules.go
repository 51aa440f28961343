package gtfs

import "perron/data/internal/table"

// schedules holds the calls, times and listings of a feed's trips. Trips with equal sequences share them.
type schedules struct {
	calls    pool[table.CallIndex, table.Call]
	times    pool[table.TimesIndex, Step]
	listings pool[table.ListingIndex, table.Listing]

	// These buffers are reused for each trip that is stored.
	tripCalls    []table.Call
	tripSteps    []Step
	tripListings []table.Listing
}

// store records the calls, times and listings of a trip. It needs at least two rows, in order, whose times never fall.
func (s *schedules) store(d *draft, rows []stopTime) {
	s.tripCalls = table.Grown(s.tripCalls[:0], len(rows))[:len(rows)]
	s.tripListings = table.Grown(s.tripListings[:0], len(rows))[:len(rows)]
	s.tripSteps = appendSteps(s.tripSteps[:0], rows)
	calls, listings := s.tripCalls, s.tripListings
	for i := range rows {
		rows[i].writeCall(&calls[i])
		listings[i] = table.Listing{Sequence: rows[i].sequence}
	}

	end := len(rows) - 1
	first, last := &rows[0], &rows[end]
	d.ends = ends{line: int32(first.line()), alights: calls[0].Alight, boards: calls[end].Board}
	calls[0].Alight, calls[end].Board = false, false
	listings[0].Layover = first.depart - first.arrive
	listings[end].Layover = last.depart - last.arrive

	d.start, d.takes = first.depart, last.arrive-first.depart
	d.Length = int32(len(rows))
	d.Calls = s.calls.intern(calls)
	d.Times = s.times.intern(s.tripSteps)
	d.Listings = s.listings.intern(listings)
}

// ends keeps what store drops from a trip's first and last rows, so that unstore can rebuild those rows.
type ends struct {
	line            int32 // the line of the first row
	alights, boards bool  // the first row lets riders off; the last row lets riders on
}

// unstore turns a stored trip back into rows, when more of its rows turn up. Its rows stood on successive lines.
func (s *schedules) unstore(trip table.TripIndex, d *draft) []stopTime {
	calls, listings := s.calls.Of(d.Calls), s.listings.Of(d.Listings)
	rows, end := make([]stopTime, d.Length), len(calls)-1
	for i, at := range AppendTimes(nil, s.times.Of(d.Times)) {
		call := calls[i]
		call.Alight = call.Alight || i == 0 && d.ends.alights
		call.Board = call.Board || i == end && d.ends.boards
		rows[i] = stopTime{trip: trip, sequence: listings[i].Sequence, arrive: d.start + at.Arrive, depart: d.start + at.Depart}
		rows[i].readCall(call, int(d.ends.line)+i)
	}
	rows[0].arrive -= listings[0].Layover
	rows[end].depart += listings[end].Layover
	d.Length = 0
	return rows
}
