package gtfs

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"perron/data/internal/limits"
	"perron/data/internal/table"
	"perron/geo"
)

const (
	day     table.Seconds = 24 * 60 * 60
	halfDay               = day / 2
)

// assembler turns the rows of each trip into its calls and times.
type assembler struct {
	*reader
	notes
	allCalls    pool[table.CallIndex, table.Call]
	allTimes    pool[table.TimesIndex, table.Times]
	allListings pool[table.ListingIndex, table.Listing]

	rows     []stopTime // of the trip in hand
	calls    []table.Call
	times    []table.Times
	listings []table.Listing
}

func (r *reader) assembleTrips(rows *stopTimes) error {
	byTrip := table.Group(len(r.trips), func(yield func(table.TripIndex, rowIndex) bool) {
		for i := rowIndex(0); i < rows.len && yield(rows.at(i).trip, i); {
			i++
		}
	})
	a := assembler{reader: r, notes: r.notesOn("stop_times")}
	for i := range r.trips {
		d, indices := &r.trips[i], byTrip.Of(table.TripIndex(i))
		if err := limits.CallsInTrip.Check(int64(len(indices))); err != nil {
			return fmt.Errorf("%s: trip %q has %w", a.file, r.table.Text(d.ID), err)
		}
		if err := r.ctx.Err(); err != nil {
			return err
		}
		if d.skipped {
			continue
		}
		a.rows = a.rows[:0]
		for _, index := range indices {
			a.rows = append(a.rows, *rows.at(index))
		}
		if a.order(d) && a.mendTimes(d) {
			a.store(d)
			a.overrides.findCalls(table.TripIndex(i), a.rows)
		}
	}
	r.table.Calls, r.table.Times, r.table.Listings = a.allCalls.items, a.allTimes.items, a.allListings.items
	return nil
}

func (a *assembler) note(outcome table.Outcome, reason string, d *draft, row *stopTime) {
	a.add(outcome, reason, row.line(), a.table.Text(d.ID))
}

// order sorts the rows and drops repeated ones. It reports whether they make a trip.
func (a *assembler) order(d *draft) bool {
	for i := 1; i < len(a.rows); i++ {
		if a.rows[i-1].sequence >= a.rows[i].sequence {
			slices.SortStableFunc(a.rows, func(x, y stopTime) int { return cmp.Compare(x.sequence, y.sequence) })
			if !a.dropRepeats(d) {
				return false
			}
			break
		}
	}
	if len(a.rows) < 2 {
		if !d.onDemand {
			a.notesOn("trips").add(table.Skipped, "the trip has fewer than two calls", int(d.line), a.table.Text(d.ID))
		}
		return false
	}
	for _, end := range []*stopTime{&a.rows[0], &a.rows[len(a.rows)-1]} {
		if end.depart == untimed {
			a.note(table.Skipped, "the trip's first or last call has no time", d, end)
			return false
		}
	}
	return true
}

func (a *assembler) dropRepeats(d *draft) bool {
	kept := a.rows[:1]
	for _, row := range a.rows[1:] {
		last := kept[len(kept)-1]
		last.lineAndRules = uint32(row.line())<<ruleBits | last.lineAndRules&ruleMask
		switch {
		case row.sequence != last.sequence:
			kept = append(kept, row)
		case row == last:
			a.note(table.Skipped, "repeats an earlier row", d, &row)
		default:
			a.note(table.Skipped, "the trip has two different calls with one stop_sequence", d, &row)
			return false
		}
	}
	a.rows = kept
	return true
}

// mendTimes makes the times rise, and fills in the blank ones. It reports whether they stay in bounds.
func (a *assembler) mendTimes(d *draft) bool {
	previous, timed := a.rows[0].arrive, 0
	for i := range a.rows {
		row := &a.rows[i]
		if row.depart == untimed {
			continue
		}
		if row.arrive < previous || row.depart < row.arrive {
			arrive, wrapped := follow(previous, row.arrive)
			depart, wrappedToo := follow(arrive, row.depart)
			if row.arrive, row.depart = arrive, depart; wrapped || wrappedToo {
				a.note(table.Mended, "the time wraps past midnight, so 24 hours are added", d, row)
			} else {
				a.note(table.Mended, "the time steps back, so it is lifted to the one before", d, row)
			}
			if limits.Hour.Check(int64(depart/3600)) != nil {
				a.note(table.Skipped, "the trip wraps past midnight too often", d, row)
				return false
			}
		}
		if i > timed+1 {
			a.interpolate(a.rows[timed : i+1])
		}
		previous, timed = row.depart, i
	}
	return true
}

// follow returns what t means after previous, and whether it had wrapped past midnight.
func follow(previous, t table.Seconds) (_ table.Seconds, wrapped bool) {
	for previous-t > halfDay {
		t, wrapped = t+day, true
	}
	return max(t, previous), wrapped
}

// interpolate shares out the time between the first and the last row by distance, or evenly if that
// is zero or not known.
func (a *assembler) interpolate(rows []stopTime) {
	along, measured := make([]float64, len(rows)), true
	for i := 1; i < len(rows); i++ {
		from, to := a.table.Stops[rows[i-1].stop].Point, a.table.Stops[rows[i].stop].Point
		along[i], measured = along[i-1]+geo.Distance(from, to), measured && from.Known() && to.Known()
	}
	last := len(rows) - 1
	start, takes := rows[0].depart, float64(rows[last].arrive-rows[0].depart)
	for i := 1; i < last; i++ {
		elapsed := takes * float64(i) / float64(last)
		if measured && along[last] > 0 {
			elapsed = takes * along[i] / along[last]
		}
		rows[i].arrive = start + table.Seconds(math.Round(elapsed))
		rows[i].depart = rows[i].arrive
	}
}

func (a *assembler) store(d *draft) {
	d.start, d.Length = a.rows[0].depart, int32(len(a.rows))
	a.calls, a.times, a.listings = a.calls[:0], a.times[:0], a.listings[:0]
	for i := range a.rows {
		row := &a.rows[i]
		pickup, dropOff := row.rules()
		call := table.Call{Stop: row.stop, Board: pickup != forbidden && i < len(a.rows)-1, Alight: dropOff != forbidden && i > 0}
		call = table.WithArrangements(call, pickup.arrangement(), dropOff.arrangement())
		a.calls = append(a.calls, table.WithHeadsign(call, row.headsign))
		a.times = append(a.times, table.Times{Arrive: max(0, row.arrive-d.start), Depart: row.depart - d.start})
		a.listings = append(a.listings, table.Listing{Sequence: row.sequence})
	}
	for _, end := range []int{0, len(a.rows) - 1} {
		a.listings[end].Layover = a.rows[end].depart - a.rows[end].arrive
	}
	last := &a.times[len(a.times)-1]
	last.Depart = last.Arrive
	d.Calls, d.Times, d.Listings = a.allCalls.add(a.calls), a.allTimes.add(a.times), a.allListings.add(a.listings)
	a.feed.StopTimes += len(a.rows)
}
