package gtfs

import (
	"bytes"
	"errors"
	"math"

	"perron/data/internal/csv"
	"perron/data/internal/limits"
	"perron/data/internal/table"
)

// stopTimeColumns are the columns of stop_times.txt.
type stopTimeColumns struct {
	trip, sequence, stop, arrive, depart, headsign, pickup, dropOff csv.Column

	onDemand []csv.Column // the columns that only a GTFS-Flex row fills in
}

const onDemandReason = "on-demand (Flex) service has no timetable"

func (r *reader) readStopTimes() error {
	a := &assembler{reader: r, notes: r.notesOn("stop_times")}
	err := r.open("stop_times", []string{"trip_id", "stop_sequence"}, func(s *rowReader) {
		c := stopTimeColumns{
			trip: s.Column("trip_id"), sequence: s.Column("stop_sequence"), stop: s.Column("stop_id"),
			arrive: s.Column("arrival_time"), depart: s.Column("departure_time"), headsign: s.Column("stop_headsign"),
			pickup: s.Column("pickup_type"), dropOff: s.Column("drop_off_type"),
		}
		for _, name := range []string{"location_group_id", "location_id", "start_pickup_drop_off_window"} {
			if column := s.Column(name); column != csv.Absent {
				c.onDemand = append(c.onDemand, column)
			}
		}
		switch {
		case len(c.onDemand) > 0:
		case c.stop == csv.Absent:
			s.fail(errors.New("the header has no column stop_id"))
		case c.arrive == csv.Absent && c.depart == csv.Absent:
			s.fail(errors.New("the header has no column departure_time or arrival_time"))
		}
		s.limit = limits.StopTimes
		r.scanStopTimes(s, &c, a)
	})
	if err != nil {
		return err
	}
	return a.finish()
}

func (r *reader) scanStopTimes(s *rowReader, c *stopTimeColumns, a *assembler) {
	// After sampleRows, the mean length of a row tells whether the whole file will exceed the limit.
	const sampleRows = 100_000
	var (
		lastID []byte
		trip   table.TripIndex
		known  bool
	)
	for s.next() {
		if s.rows == sampleRows {
			s.fail(s.limit.Check(s.size / (s.Offset()/sampleRows + 1)))
		}
		if id := s.Field(c.trip); !bytes.Equal(id, lastID) {
			lastID = append(lastID[:0], id...)
			trip, known = r.tripIDs.find(id)
		}
		if !known {
			s.skip("unknown trip_id", c.trip)
			continue
		}
		if reason, at := r.parseStopTime(s, c, a.newRow(trip)); reason != "" {
			a.dropRow()
			s.skip(reason, at)
			if reason == onDemandReason {
				r.trips[trip].onDemand = true
			}
		}
	}
}

// parseStopTime fills in row from the current line, or returns why the line is unusable and the column at fault.
func (r *reader) parseStopTime(s *rowReader, c *stopTimeColumns, row *stopTime) (string, csv.Column) {
	for _, column := range c.onDemand {
		if len(s.Field(column)) > 0 {
			return onDemandReason, column
		}
	}
	node, ok := r.nodes.find(s.Field(c.stop))
	if !ok {
		return "unknown stop_id", c.stop
	} else if node == ignoredNode {
		return "stop_id is an entrance or a node, not a stop", c.stop
	}
	sequence, ok := parseWhole(s.Field(c.sequence))
	if !ok || sequence > math.MaxUint32 {
		return "stop_sequence is not a whole number", c.sequence
	}
	row.stop, row.sequence = table.StopIndex(node), uint32(sequence)
	if row.arrive, ok = s.time(c.arrive); !ok {
		return "not a time", c.arrive
	}
	if bytes.Equal(s.Field(c.depart), s.Field(c.arrive)) {
		row.depart = row.arrive
	} else if row.depart, ok = s.time(c.depart); !ok {
		return "not a time", c.depart
	}
	if row.arrive == untimed {
		row.arrive = row.depart
	} else if row.depart == untimed {
		row.depart = row.arrive
	}
	row.lineAndRules = packLine(s.Line(), s.stopping(c.pickup), s.stopping(c.dropOff))
	if headsign := s.Field(c.headsign); len(headsign) > 0 {
		row.headsign = r.headsignOf(callID{row.trip, sequence}, headsign)
	}
	if station, ok := node.Station(); ok {
		row.stop = r.stopFor(station)
		s.mend("stop_id is a station, so the call has no platform", c.stop)
	}
	return "", csv.Absent
}

func (s *rowReader) stopping(c csv.Column) stopping {
	field := s.Field(c)
	if len(field) == 0 || string(field) == "0" {
		return regular
	}
	code, ok := parseCode(field, 3)
	if !ok {
		s.mend("unknown pickup_type or drop_off_type, so taken as regular", c)
		return regular
	}
	return stopping(code)
}
