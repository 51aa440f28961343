package results

import (
	"slices"
	"strconv"
	"time"

	"perron/data"
	"perron/engine/pareto"
	"perron/ui/internal/wording/format"
	"perron/ui/internal/wording/itinerary"
	"perron/ui/internal/wording/tradeoff"
)

// column is something that the table can be sorted by. The columns from firstCount on are the criteria.
type column int

const (
	arrive column = iota
	leave
	takes
	firstCount
)

func countOf(c pareto.Criterion) column { return firstCount + column(c) }

func (c column) criterion() (pareto.Criterion, bool) {
	return pareto.Criterion(max(0, c-firstCount)), c >= firstCount
}

// title returns the column's heading. The brief heading of a count is one letter.
func (c column) title(brief bool) string {
	criterion, isCount := c.criterion()
	switch {
	case !isCount:
		return [...]string{arrive: "arrive", leave: "leave", takes: "takes"}[c]
	case brief:
		return criterion.Label().Letter
	}
	return criterion.String()
}

// cost returns a row's value in the column, of which less is better.
func (c column) cost(row *tradeoff.Row) int64 {
	switch criterion, _ := c.criterion(); c {
	case arrive:
		return row.Arrive().Unix()
	case leave:
		return -row.Depart().Unix()
	case takes:
		return int64(format.Takes(row.Journey))
	default:
		return int64(row.Counts[criterion])
	}
}

// time returns a row's arrival for the column of arrivals, and otherwise its departure.
func (c column) time(row *tradeoff.Row) itinerary.Time {
	if c == arrive {
		return itinerary.End(row.Journey)
	}
	return itinerary.Start(row.Journey)
}

func (c column) text(row *tradeoff.Row, day time.Time) string {
	switch c {
	case arrive, leave:
		return c.time(row).Planned(day)
	case takes:
		return format.Short(format.Takes(row.Journey))
	}
	if criterion, _ := c.criterion(); row.Counts[criterion] > 0 {
		return strconv.Itoa(row.Counts[criterion]) + criterion.Unit(false) // the table's title says if it counts hops
	}
	return "·"
}

// columns returns what the table can be sorted by, from left to right. A mode that the timetable lacks
// has no column, and "other" has a column only if some journey uses it.
func (m *TradeOffs) columns() []column {
	columns := []column{leave, arrive, takes}
	for c := range pareto.AllCriteria().All() {
		switch {
		case c.Modes()&m.served.With(data.Walk) == 0:
		case c == pareto.Other && m.request.Pareto.Criteria.Has(c) && m.sorted != countOf(c) &&
			!slices.ContainsFunc(m.found, func(row tradeoff.Row) bool { return row.Counts[c] > 0 }):
		default:
			columns = append(columns, countOf(c))
		}
	}
	return columns
}
