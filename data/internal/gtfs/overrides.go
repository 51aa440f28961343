package gtfs

import (
	"cmp"
	"math"
	"slices"

	"perron/data/internal/csv"
	"perron/data/internal/table"
)

// override is a row of stop_time_overrides.txt, in which SNCB gives the platforms of each day.
type override struct {
	table.Override // Trip indexes reader.trips, and Call is None, until keepOverrides
	sequence       uint32
	line           int32
}

// overrides holds the rows of stop_time_overrides.txt until the trips' calls are known.
type overrides struct {
	rows []override // by Trip
	// services is a copy of the table's services, made before summarise clears the services that no trip uses.
	services []table.Service
}

func (r *reader) readOverrides() error {
	o := &r.overrides
	err := r.open("stop_time_overrides", nil, func(s *rowReader) {
		trip, sequence, service, stop := s.Column("trip_id"), s.Column("stop_sequence"), s.Column("service_id"), s.Column("stop_id")
		// Platforms are only for display, so a bad header skips the rows instead of failing the feed.
		lacksColumn := slices.Contains([]csv.Column{trip, sequence, service, stop}, csv.Absent)
		o.services = slices.Clone(r.table.Services)
		for s.next() {
			tripIndex, tripOK := r.tripIDs.find(s.Field(trip))
			number, numberOK := parseWhole(s.Field(sequence))
			serviceIndex, serviceOK := r.serviceIDs.find(s.Field(service))
			node, nodeOK := r.nodes.find(s.Field(stop))
			switch {
			case lacksColumn:
				s.skip("the first line must name trip_id, stop_sequence, service_id and stop_id, between commas", trip)
			case !tripOK:
				s.skip("unknown trip_id", trip)
			case !numberOK || number > math.MaxUint32:
				s.skip("stop_sequence is not a whole number", sequence)
			case !serviceOK:
				s.skip("unknown service_id", service)
			case !nodeOK || node < 0:
				s.skip("not a stop", stop)
			default:
				row := table.Override{Trip: tripIndex, Call: table.None, Service: serviceIndex, Stop: table.StopIndex(node)}
				o.rows = append(table.Grown(o.rows, 1), override{row, uint32(number), int32(s.Line())})
			}
		}
	})
	slices.SortFunc(o.rows, func(a, b override) int { return cmp.Or(cmp.Compare(a.Trip, b.Trip), cmp.Compare(a.line, b.line)) })
	return err
}

// keepOverrides puts the valid overrides in the table. Their services are appended after the services of the trips.
func (r *reader) keepOverrides() error {
	t, notes := r.table, r.notesOn("stop_time_overrides")
	services := table.ServiceIndex(len(t.Services))
	t.Services = append(t.Services, r.overrides.services...)
	t.Overrides = table.Grown(t.Overrides, len(r.overrides.rows))
	bySequence := func(l table.Listing, sequence uint32) int { return cmp.Compare(l.Sequence, sequence) }
	for _, row := range r.overrides.rows {
		d := &r.trips[row.Trip]
		if d.kept == table.None {
			notes.add(table.Skipped, "the trip was left out", int(row.line), t.Text(d.ID))
			continue
		}
		calls := r.schedules.calls.Of(d.Calls)
		call, found := slices.BinarySearchFunc(r.schedules.listings.Of(d.Listings), row.sequence, bySequence)
		switch {
		case !found:
			notes.add(table.Skipped, "the trip has no call with that stop_sequence", int(row.line), t.Text(d.ID))
		case row.Stop != calls[call].Stop && !t.SameStation(row.Stop, calls[call].Stop):
			notes.add(table.Skipped, "not a platform of the call's station", int(row.line), t.Text(t.Stops[row.Stop].ID))
		default:
			row.Trip, row.Call, row.Service = d.kept, int32(call), services+row.Service
			t.Overrides = append(t.Overrides, row.Override)
		}
	}
	return nil
}
