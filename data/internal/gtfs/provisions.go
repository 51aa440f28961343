package gtfs

import (
	"perron/data/internal/csv"
	"perron/data/internal/table"
)

// provision reads a wheelchair_boarding, a wheelchair_accessible or a bikes_allowed.
func (s *sheet) provision(c csv.Column) table.Provision {
	code, ok := parseCode(s.Field(c), int64(table.NotProvided))
	if !ok {
		s.mend("not 0, 1 or 2, so it counts as unknown", c)
		return table.Unknown
	}
	return table.Provision(code)
}

// inheritProvisions gives each stop that says nothing of wheelchairs what its station says.
func (r *reader) inheritProvisions() {
	for i := range r.table.Stops {
		stop := &r.table.Stops[i]
		if stop.Wheelchair == table.Unknown && stop.Station != table.None {
			stop.Wheelchair = r.stations[stop.Station].wheelchair
		}
	}
}

// noteProvisions notes in the feed what it says anything of.
func (r *reader) noteProvisions() {
	for i := range r.table.Stops {
		r.feed.SaysWheelchairs = r.feed.SaysWheelchairs || r.table.Stops[i].Wheelchair != table.Unknown
	}
	for _, run := range r.table.Runs {
		r.feed.SaysWheelchairs = r.feed.SaysWheelchairs || run.Provisions.Wheelchair() != table.Unknown
		r.feed.SaysBikes = r.feed.SaysBikes || run.Provisions.Bikes() != table.Unknown
	}
}
