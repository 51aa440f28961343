package gtfs

import (
	"bytes"
	"slices"

	"perron/data/internal/csv"
	"perron/data/internal/limits"
	"perron/data/internal/table"
)

// The values of transfer_type that are no rule of changing.
const (
	staysSeated = 4
	mustAlight  = 5
)

// sideColumns are those of transfers.txt for one end of a change.
type sideColumns struct{ stop, route, trip csv.Column }

// transferSheet is transfers.txt, as it is being read.
type transferSheet struct {
	*sheet
	from, to    sideColumns
	kind, least csv.Column

	bound      map[[2]table.Side]bool
	ruledCalls int64
}

func (r *reader) readTransfers() error {
	r.stated = statedLinks{}
	return r.open("transfers", []string{"transfer_type"}, func(file *sheet) error {
		columns := func(end string) sideColumns {
			return sideColumns{file.Column(end + "_stop_id"), file.Column(end + "_route_id"), file.Column(end + "_trip_id")}
		}
		s := &transferSheet{
			sheet: file, from: columns("from"), to: columns("to"),
			kind: file.Column("transfer_type"), least: file.Column("min_transfer_time"), bound: map[[2]table.Side]bool{},
		}
		for s.next() {
			switch code, ok := parseCode(s.Field(s.kind), mustAlight); {
			case !ok:
				s.skip("unknown transfer_type", s.kind)
			case code >= staysSeated:
				r.readLink(s, code == staysSeated)
			default:
				r.readTransfer(s, code)
			}
			if err := limits.RuledCalls.Check(s.ruledCalls); err != nil {
				return err
			}
		}
		r.liftStationTimes(s.bound)
		return nil
	})
}

func (r *reader) readTransfer(s *transferSheet, code int64) {
	from, ok := r.readSide(s, s.from)
	if !ok {
		return
	}
	to, ok := r.readSide(s, s.to)
	if !ok {
		return
	}
	seconds, hasTime := parseWhole(s.Field(s.least))
	kind := transferKind(code, hasTime)
	if kind == table.Recommended && len(s.Field(s.least)) > 0 {
		s.skip("min_transfer_time is not a whole number", s.least)
		return
	}
	sides := [2]table.Side{from, to}
	if s.bound[sides] {
		s.mend("binds the same changes as an earlier row, so the stricter decides", s.from.stop)
	}
	s.bound[sides] = true
	least := table.Seconds(min(seconds, int64(2*day)))
	r.table.Transfers = append(r.table.Transfers, table.Transfer{From: from, To: to, Kind: kind, Least: least})
}

func transferKind(code int64, hasTime bool) table.TransferKind {
	switch {
	case code == 1:
		return table.Timed
	case code == 3:
		return table.Forbidden
	case hasTime:
		return table.Minimum
	}
	return table.Recommended
}

// readSide returns one end of the current row, or counts the row as skipped.
func (r *reader) readSide(s *transferSheet, c sideColumns) (side table.Side, ok bool) {
	node, ok := r.nodes.find(s.Field(c.stop))
	if !ok || node == elsewhere {
		s.skip("not a stop or a station", c.stop)
		return side, false
	}
	side = table.AllAt(node)
	switch {
	case len(s.Field(c.trip)) > 0:
		d, ok := r.readTrip(s, c.trip)
		if !ok {
			return side, false
		}
		side.Trip = d.kept
		s.ruledCalls += int64(d.Length)
		calls := r.schedules.callsOf(&d.Trip)
		if !slices.ContainsFunc(calls, func(call table.Call) bool { return r.table.Holds(node, call.Stop) }) {
			s.skip("the trip does not call at that stop", c.trip)
			return side, false
		}
	case len(s.Field(c.route)) > 0:
		if side.Route, ok = r.routeIDs.find(s.Field(c.route)); !ok {
			s.skip("unknown route_id", c.route)
			return side, false
		}
	}
	return side, true
}

// readTrip returns the trip in a column of the current row, or counts the row as skipped.
func (r *reader) readTrip(s *transferSheet, c csv.Column) (*draft, bool) {
	i, known := r.tripIDs.find(s.Field(c))
	switch {
	case len(s.Field(c)) == 0:
		s.skip("a row of type 4 or 5 needs both trips", s.kind)
	case !known:
		s.skip("unknown trip_id", c)
	case r.trips[i].kept == table.None:
		s.skip("the trip was left out", c)
	default:
		return &r.trips[i], true
	}
	return nil, false
}

// liftStationTimes applies SNCB's habit: a station's change time stands on its stop without a platform.
func (r *reader) liftStationTimes(bound map[[2]table.Side]bool) {
	t := r.table
	bare := r.bareStops()
	for _, rule := range t.Transfers {
		if rule.Kind != table.Minimum || rule.From != rule.To || !bare[rule.From] {
			continue
		}
		station := table.AllAt(t.Stops[rule.From.Node].Station.Node())
		if !bound[[2]table.Side{station, station}] {
			rule.From, rule.To = station, station
			t.Transfers = append(t.Transfers, rule)
		}
	}
}

// bareStops finds each stop X whose station has another with the id X_ and a platform.
func (r *reader) bareStops() map[table.Side]bool {
	t, bare := r.table, map[table.Side]bool{}
	for i, stop := range t.Stops {
		id := t.Texts.Of(stop.ID)
		for cut := bytes.LastIndexByte(id, '_'); cut > 0; cut = bytes.LastIndexByte(id[:cut], '_') {
			node, ok := r.nodes.exactly(id[:cut])
			if ok && node >= 0 && cut < len(id)-1 && t.SameStation(table.StopIndex(node), table.StopIndex(i)) {
				bare[table.AllAt(node)] = true
			}
		}
	}
	return bare
}
