package gtfs

import (
	"bytes"
	"slices"

	"perron/data/internal/csv"
	"perron/data/internal/limits"
	"perron/data/internal/table"
)

// The values of transfer_type that say whether riders may remain seated, and are not rules for changing.
const (
	inSeat     = 4
	mustAlight = 5
)

// sideColumns are the columns of transfers.txt for one side of a change: the from_ columns or the to_ columns.
type sideColumns struct{ stop, route, trip csv.Column }

// transferReader reads the rows of transfers.txt.
type transferReader struct {
	*rowReader
	from, to    sideColumns
	kind, least csv.Column

	hasRule    map[[2]table.Side]bool
	ruledCalls int64
}

func (r *reader) readTransfers() error {
	r.stated = statedLinks{}
	return r.open("transfers", []string{"transfer_type"}, func(file *rowReader) {
		columns := func(end string) sideColumns {
			return sideColumns{file.Column(end + "_stop_id"), file.Column(end + "_route_id"), file.Column(end + "_trip_id")}
		}
		s := &transferReader{
			rowReader: file, from: columns("from"), to: columns("to"),
			kind: file.Column("transfer_type"), least: file.Column("min_transfer_time"), hasRule: map[[2]table.Side]bool{},
		}
		for s.next() {
			switch code, ok := parseCode(s.Field(s.kind), mustAlight); {
			case !ok:
				s.skip("unknown transfer_type", s.kind)
			case code >= inSeat:
				r.readLink(s, code == inSeat)
			default:
				r.readTransfer(s, code)
			}
			s.fail(limits.RuledCalls.Check(s.ruledCalls))
		}
		r.liftStationTimes(s.hasRule)
	})
}

func (r *reader) readTransfer(s *transferReader, code int64) {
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
	if s.hasRule[sides] {
		s.mend("binds the same changes as an earlier row, so the stricter decides", s.from.stop)
	}
	s.hasRule[sides] = true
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

// readSide returns the from or the to side of the current row. If the side is invalid, it counts the row as skipped.
func (r *reader) readSide(s *transferReader, c sideColumns) (side table.Side, ok bool) {
	node, ok := r.nodes.find(s.Field(c.stop))
	if !ok || node == ignoredNode {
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
		calls := r.schedules.calls.Of(d.Calls)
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

// readTrip returns the trip named in column c. If that trip is unusable, it counts the current row as skipped.
func (r *reader) readTrip(s *transferReader, c csv.Column) (*draft, bool) {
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

// liftStationTimes copies the change time of a stop without a platform to the stop's station, unless the station has a
// rule of its own. SNCB gives a station's change time in that way.
func (r *reader) liftStationTimes(hasRule map[[2]table.Side]bool) {
	t := r.table
	bare := r.bareStops()
	for _, rule := range t.Transfers {
		if rule.Kind != table.Minimum || rule.From != rule.To || !bare[rule.From] {
			continue
		}
		station := table.AllAt(t.Stops[rule.From.Node].Station.Node())
		if !hasRule[[2]table.Side{station, station}] {
			rule.From, rule.To = station, station
			t.Transfers = append(t.Transfers, rule)
		}
	}
}

// bareStops finds SNCB's stops without a platform: each stop X whose station also has a stop with an id such as X_3.
func (r *reader) bareStops() map[table.Side]bool {
	t, bare := r.table, map[table.Side]bool{}
	for i, stop := range t.Stops {
		id := t.Texts.Of(stop.ID)
		for cut := bytes.LastIndexByte(id, '_'); cut > 0; cut = bytes.LastIndexByte(id[:cut], '_') {
			node, ok := r.nodes.findExact(id[:cut])
			if ok && node >= 0 && cut < len(id)-1 && t.SameStation(table.StopIndex(node), table.StopIndex(i)) {
				bare[table.AllAt(node)] = true
			}
		}
	}
	return bare
}
