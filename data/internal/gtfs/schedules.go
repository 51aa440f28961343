package gtfs

import "perron/data/internal/table"

// schedules holds the calls, times and listings of a feed's trips, and equal ones only once.
type schedules struct {
	calls    pool[table.CallIndex, table.Call]
	times    pool[table.TimesIndex, Step]
	listings pool[table.ListingIndex, table.Listing]

	// These are of the trip in hand.
	ownCalls    []table.Call
	ownSteps    []Step
	ownListings []table.Listing
}

// store gives a trip its rows, of which there are at least two, in order and with times that rise.
func (s *schedules) store(d *draft, rows []stopTime) {
	s.ownCalls = table.Grown(s.ownCalls[:0], len(rows))[:len(rows)]
	s.ownListings = table.Grown(s.ownListings[:0], len(rows))[:len(rows)]
	s.ownSteps = appendSteps(s.ownSteps[:0], rows)
	calls, listings := s.ownCalls, s.ownListings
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
	d.Times = s.times.intern(s.ownSteps)
	d.Listings = s.listings.intern(listings)
}

// ends is what store leaves out of a trip's first and last rows.
type ends struct {
	line            int32 // of the first
	alights, boards bool  // the first lets riders off, and the last lets them on
}

// takeBack is the inverse of store, for rows that stood on successive lines.
func (s *schedules) takeBack(trip table.TripIndex, d *draft) []stopTime {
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

// callsOf returns those of a trip that has been stored.
func (s *schedules) callsOf(trip *table.Trip) []table.Call { return s.calls.Of(trip.Calls) }
