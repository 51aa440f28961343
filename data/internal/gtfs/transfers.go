package gtfs

import (
	"slices"

	"perron/data/internal/csv"
	"perron/data/internal/table"
)

func (r *reader) readTransfers() error {
	taken := map[[2]table.Node]bool{}
	err := r.open("transfers", []string{"transfer_type"}, func(s *sheet) error {
		from, to, kind, least := s.Column("from_stop_id"), s.Column("to_stop_id"), s.Column("transfer_type"), s.Column("min_transfer_time")
		narrowing := []csv.Column{s.Column("from_route_id"), s.Column("to_route_id"), s.Column("from_trip_id"), s.Column("to_trip_id")}
		for s.next() {
			code, codeOK := parseCode(s.Field(kind), 5)
			seconds, timed := parseWhole(s.Field(least))
			a, aOK := r.nodes.find(s.Field(from))
			b, bOK := r.nodes.find(s.Field(to))
			switch {
			case !codeOK:
				s.skip("unknown transfer_type", kind)
			case code >= 4:
				s.add(table.NotApplied, "rules on staying seated (types 4 and 5)", s.Line(), "")
			case slices.ContainsFunc(narrowing, func(c csv.Column) bool { return len(s.Field(c)) > 0 }):
				s.add(table.NotApplied, "rules that name a route or a trip", s.Line(), "")
			case !aOK || a == elsewhere:
				s.skip("not a stop or a station", from)
			case !bOK || b == elsewhere:
				s.skip("not a stop or a station", to)
			case !timed && len(s.Field(least)) > 0 && code%2 == 0:
				s.skip("min_transfer_time is not a whole number", least)
			case taken[[2]table.Node{a, b}]:
				s.skip("repeats the stops of an earlier row", from)
			default:
				taken[[2]table.Node{a, b}] = true
				r.table.Transfers = append(r.table.Transfers, table.Transfer{
					From: a, To: b, Kind: transferKind(code, timed), Least: table.Seconds(min(seconds, int64(2*day))),
				})
			}
		}
		return nil
	})
	r.liftStationTimes(taken)
	return err
}

func transferKind(code int64, timed bool) table.TransferKind {
	switch {
	case code == 1:
		return table.Timed
	case code == 3:
		return table.Forbidden
	case timed:
		return table.Minimum
	}
	return table.Ordinary
}

// liftStationTimes applies SNCB's habit: a station's change time stands on its stop without a platform.
func (r *reader) liftStationTimes(taken map[[2]table.Node]bool) {
	t := r.table
	hasPlatforms := make([]bool, len(t.Stations))
	for _, stop := range t.Stops {
		if stop.Station != table.None && stop.Platform != 0 {
			hasPlatforms[stop.Station] = true
		}
	}
	for _, rule := range t.Transfers {
		if rule.From != rule.To || rule.From < 0 || rule.Kind != table.Minimum {
			continue
		}
		stop := &t.Stops[rule.From]
		if stop.Platform != 0 || stop.Station == table.None || !hasPlatforms[stop.Station] {
			continue
		}
		if station := stop.Station.Node(); !taken[[2]table.Node{station, station}] {
			taken[[2]table.Node{station, station}] = true
			rule.From, rule.To = station, station
			t.Transfers = append(t.Transfers, rule)
		}
	}
}
