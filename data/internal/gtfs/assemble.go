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
	hoursPerDay               = 24
	hour        table.Seconds = 60 * 60
	day                       = hoursPerDay * hour
)

// assembler turns each trip's rows of stop_times.txt into the trip's calls and times.
//
// In most feeds a trip's rows stand together and need no mending, so the trip is stored as soon as the next trip
// begins. The rows of any other trip are set aside until the file ends.
type assembler struct {
	*reader
	notes
	rows  []stopTime // of the current trip
	aside stopTimes
}

// newRow appends a blank row for a trip. The caller fills the row in, or calls dropRow.
func (a *assembler) newRow(trip table.TripIndex) *stopTime {
	if len(a.rows) > 0 && (a.rows[0].trip != trip || int64(len(a.rows)) > limits.CallsInTrip.Most) {
		a.flush()
	}
	a.rows = append(a.rows, stopTime{})
	row := &a.rows[len(a.rows)-1]
	row.trip = trip
	return row
}

func (a *assembler) dropRow() { a.rows = a.rows[:len(a.rows)-1] }

// flush stores the current trip, or else sets its rows aside, together with any of its rows that were stored earlier.
func (a *assembler) flush() {
	trip := a.rows[0].trip
	d := &a.trips[trip]
	if d.Length > 0 {
		a.aside.add(a.schedules.unstore(trip, d))
		d.setAside = true
	}
	if d.setAside || d.skipped || !isWellFormed(a.rows) {
		d.setAside = true
		a.aside.add(a.rows)
	} else {
		a.schedules.store(d, a.rows)
	}
	a.rows = a.rows[:0]
}

// isWellFormed reports whether rows make a trip without mending, and stand on successive lines of the file.
func isWellFormed(rows []stopTime) bool {
	if len(rows) < 2 || int64(len(rows)) > limits.CallsInTrip.Most {
		return false
	}
	if first := &rows[0]; first.arrive == untimed || first.depart < first.arrive {
		return false
	}
	for i := 1; i < len(rows); i++ {
		before, row := &rows[i-1], &rows[i]
		inOrder := row.sequence > before.sequence && row.line() == before.line()+1
		if !inOrder || row.arrive < before.depart || row.depart < row.arrive {
			return false
		}
	}
	return true
}

// finish makes trips of the rows that were set aside.
func (a *assembler) finish() error {
	if len(a.rows) > 0 {
		a.flush()
	}
	byTrip := table.Group(len(a.trips), func(add func(table.TripIndex, rowIndex)) {
		for i := range a.aside.len {
			add(a.aside.at(i).trip, i)
		}
	})
	for i := range a.trips {
		d := &a.trips[i]
		if d.Length == 0 {
			if err := a.assemble(d, byTrip.Of(table.TripIndex(i))); err != nil {
				return err
			}
		}
		a.feed.StopTimes += int(d.Length)
	}
	return nil
}

// assemble sorts and mends the rows of a trip that were set aside, and stores the trip if that succeeds.
func (a *assembler) assemble(d *draft, indices []rowIndex) error {
	if err := limits.CallsInTrip.Check(int64(len(indices))); err != nil {
		return fmt.Errorf("%s: trip %q has %w", a.file, a.table.Text(d.ID), err)
	}
	a.rows = a.rows[:0]
	for _, index := range indices {
		a.rows = append(a.rows, *a.aside.at(index))
	}
	if !d.skipped && a.order(d) && a.mendTimes(d) {
		a.schedules.store(d, a.rows)
	}
	return a.ctx.Err()
}

func (a *assembler) note(outcome table.Outcome, reason string, d *draft, row *stopTime) {
	a.add(outcome, reason, row.line(), a.table.Text(d.ID))
}

// order sorts the current rows by stop_sequence, and drops repeated rows. It reports whether the rest make a trip.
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

// mendTimes corrects times that step back, and interpolates blank times. It fails if a time exceeds limits.Hour.
func (a *assembler) mendTimes(d *draft) bool {
	previous, timed := a.rows[0].arrive, 0
	for i := range a.rows {
		row := &a.rows[i]
		if row.depart == untimed {
			continue
		}
		if row.arrive < previous || row.depart < row.arrive {
			arrive, wrapped := notBefore(previous, row.arrive)
			depart, wrappedToo := notBefore(arrive, row.depart)
			if row.arrive, row.depart = arrive, depart; wrapped || wrappedToo {
				a.note(table.Mended, "the time wraps past midnight, so 24 hours are added", d, row)
			} else {
				a.note(table.Mended, "the time steps back, so it is lifted to the one before", d, row)
			}
			if limits.Hour.Check(int64(depart/hour)) != nil {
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

// notBefore moves t so that it is not before previous. A t that is over 12 hours earlier has wrapped past midnight.
func notBefore(previous, t table.Seconds) (_ table.Seconds, wrapped bool) {
	for previous-t > day/2 {
		t, wrapped = t+day, true
	}
	return max(t, previous), wrapped
}

// interpolate gives times to the rows between the first and the last. It shares out the time by distance, or evenly if
// the distance is zero or unknown.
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
