package gtfs

import (
	"perron/data/internal/csv"
	"perron/data/internal/table"
)

// provision parses a field of wheelchair_boarding, wheelchair_accessible or bikes_allowed.
func (s *rowReader) provision(c csv.Column) table.Provision {
	code, ok := parseCode(s.Field(c), int64(table.NotProvided))
	if !ok {
		s.mend("not 0, 1 or 2, so it counts as unknown", c)
		return table.Unknown
	}
	return table.Provision(code)
}

// noteProvisions records whether the feed says anything about wheelchairs, and anything about bikes.
func (r *reader) noteProvisions() {
	for i := range r.table.Stops {
		r.feed.SaysWheelchairs = r.feed.SaysWheelchairs || r.table.Stops[i].Wheelchair != table.Unknown
	}
	for _, run := range r.table.Runs {
		r.feed.SaysWheelchairs = r.feed.SaysWheelchairs || run.Provisions.Wheelchair() != table.Unknown
		r.feed.SaysBikes = r.feed.SaysBikes || run.Provisions.Bikes() != table.Unknown
	}
}
