package gtfs

import (
	"fmt"

	"perron/data/internal/csv"
	"perron/data/internal/limits"
	"perron/data/internal/table"
)

// draft is a row of trips.txt, with what has been learnt about the trip while the other files are read.
type draft struct {
	table.Trip // Length is 0 until the trip's calls are stored
	service    table.ServiceIndex
	block      blockIndex
	kept       table.TripIndex // the trip's index in the table, or None if it is left out
	line       int32
	start      table.Seconds // the first departure
	takes      table.Seconds // the time from the first departure to the last arrival
	ends       ends
	direction  int8
	provisions table.Provisions
	skipped    bool // the row is faulty, and already counted in the findings
	template   bool // frequencies.txt names the trip
	onDemand   bool // the trip has GTFS-Flex rows
	setAside   bool // the trip's rows wait for the end of stop_times.txt
}

// window is a row of frequencies.txt.
type window struct{ start, end, headway table.Seconds }

func (w window) runs() int64 { return int64((w.end - w.start + w.headway - 1) / w.headway) }

func (r *reader) readTrips() error {
	required := []string{"trip_id", "route_id"}
	if !r.feed.Undated {
		required = append(required, "service_id")
	}
	return r.open("trips", required, func(s *rowReader) {
		id, route, service := s.Column("trip_id"), s.Column("route_id"), s.Column("service_id")
		headsign, number, block := s.Column("trip_headsign"), s.Column("trip_short_name"), s.Column("block_id")
		direction, wheelchair, bikes := s.Column("direction_id"), s.Column("wheelchair_accessible"), s.Column("bikes_allowed")
		blocks := map[string]blockIndex{"": noBlock}
		for s.next() {
			key, ok := r.tripIDs.readNew(s, id)
			if !ok {
				continue
			}
			d := draft{line: int32(s.Line()), kept: table.None, direction: parseDirection(s.Field(direction))}
			d.provisions = table.ProvisionsOf(s.provision(wheelchair), s.provision(bikes))
			d.ID, d.Headsign, d.Number = r.id(key), r.name(tripHeadsign, s.Field(headsign)), r.name(untranslated, s.Field(number))
			if d.Route, ok = r.routeIDs.find(s.Field(route)); !ok {
				s.skip("unknown route_id", route)
			} else if !r.feed.Undated {
				if d.service, ok = r.serviceIDs.find(s.Field(service)); ok {
					r.services[d.service].named = true
				} else {
					s.skip("unknown service_id", service)
				}
			}
			d.skipped = !ok
			if d.block, ok = blocks[string(s.Field(block))]; !ok {
				d.block = blockIndex(len(blocks))
				blocks[string(s.Field(block))] = d.block
			}
			r.tripIDs.set(key, table.TripIndex(len(r.trips)))
			r.trips = append(table.Grown(r.trips, 1), d)
		}
	})
}

// parseDirection parses a direction_id. It returns None for anything but 0 or 1.
func parseDirection(b []byte) int8 {
	if n, ok := parseCode(b, 1); ok && len(b) > 0 {
		return int8(n)
	}
	return table.None
}

func (r *reader) readFrequencies() error {
	r.windows = map[table.TripIndex][]window{}
	return r.open("frequencies", []string{"trip_id", "start_time", "end_time", "headway_secs"}, func(s *rowReader) {
		id, start, end, headway := s.Column("trip_id"), s.Column("start_time"), s.Column("end_time"), s.Column("headway_secs")
		for s.next() {
			trip, ok := r.tripIDs.find(s.Field(id))
			if !ok {
				s.skip("unknown trip_id", id)
				continue
			}
			r.trips[trip].template = true
			from, fromOK := s.time(start)
			to, toOK := s.time(end)
			every, everyOK := parseWhole(s.Field(headway))
			switch {
			case !fromOK || from == untimed:
				s.skip("not a time", start)
			case !toOK || to == untimed:
				s.skip("not a time", end)
			case to <= from:
				s.skip("end_time is not after start_time", end)
			case !everyOK || every == 0:
				s.skip("headway_secs is not a positive number", headway)
			default:
				w := window{from, to, table.Seconds(min(every, int64(to-from)))}
				r.windows[trip] = append(r.windows[trip], w)
				if err := limits.FrequencyRuns.Check(r.repeats.runs.Add(w.runs())); err != nil {
					s.fail(fmt.Errorf("line %d: %w", s.Line(), err))
				}
			}
		}
	})
}

// untimed stands for the time in a blank field.
const untimed table.Seconds = -1

// time parses the time in column c. A time beyond limits.Hour sets s.err, which ends the reading of the file.
func (s *rowReader) time(c csv.Column) (table.Seconds, bool) {
	field := s.Field(c)
	if len(field) == 0 {
		return untimed, true
	}
	seconds, ok := parseTime(field)
	if seconds/3600 > limits.Hour.Most {
		s.err = fmt.Errorf("line %d: %q has %w", s.Line(), field, limits.Error{Limit: limits.Hour})
		return untimed, false
	}
	return table.Seconds(seconds), ok
}
