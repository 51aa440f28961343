// Package results is the explorer's list of journeys, its table of trade-offs, and their comparison.
//
// It works on the explorer's internal types, and is of no use to other programs.
package results

import (
	"cmp"
	"slices"
	"time"

	"perron/data"
	"perron/engine"
	"perron/engine/journey"
	"perron/engine/pareto"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/wording/itinerary"
	"perron/ui/internal/wording/tradeoff"
)

const (
	// mostMarked is how many journeys can be compared.
	mostMarked = 3
	// mostListed is how long scrolling can make the list of journeys. Beyond that, its far end goes.
	mostListed = 300
)

// Model is the pane. The zero value shows nothing, and a copy is independent of its original.
type Model struct {
	request engine.Request
	set     pareto.Set
	served  data.Modes     // by the timetable
	found   []tradeoff.Row // in the order of the search
	rows    []tradeoff.Row // in the order on show
	cursor  screen.Cursor
	sorted  column
	tallest int // the most rows that these ends have had

	marked     []journey.Journey
	comparison int // how far it is scrolled
}

// Set shows the journeys or the trade-offs of a reply.
func (m *Model) Set(reply engine.Reply, served data.Modes) {
	was, _ := m.Selected()
	r, old := reply.Request, m.request
	// A journey that was picked stays selected. In the list it does so only if just its length changes.
	picked := m.cursor.At > 0 && (m.isTable() || r.Query.At.Equal(old.Query.At) && r.Query.ArriveBy == old.Query.ArriveBy && r.Count != old.Count)
	if r.Query.From.Ref != old.Query.From.Ref || r.Query.To.Ref != old.Query.To.Ref {
		m.marked, m.tallest = nil, 0
	} else if r.Kind != old.Kind {
		m.tallest, picked = 0, false
	}
	m.request, m.set, m.served, m.cursor, m.found, m.rows = r, reply.TradeOffs, served, screen.Cursor{}, nil, nil
	if m.isTable() {
		m.found = tradeoff.Rows(reply.TradeOffs.Journeys, r.Pareto, r.Query.ArriveBy)
		m.sort()
	} else if m.Extend(reply.Journeys, r.Query.ArriveBy); r.Query.ArriveBy {
		m.cursor.At = max(0, len(m.rows)-1)
	}
	if i := slices.IndexFunc(m.rows, func(row tradeoff.Row) bool { return itinerary.Same(row.Journey, was) }); picked && i >= 0 {
		m.cursor.At = i
	}
	m.tallest = max(m.tallest, len(m.rows))
}

// Extend adds successive journeys before the list or after it, and returns how many were new.
func (m *Model) Extend(journeys []journey.Journey, earlier bool) (added int) {
	onFoot := slices.ContainsFunc(m.rows, func(row tradeoff.Row) bool { return row.Rides() == 0 })
	var rows []tradeoff.Row
	for _, j := range journeys {
		listed := slices.ContainsFunc(m.rows, func(row tradeoff.Row) bool { return itinerary.Same(row.Journey, j) })
		if !listed && (j.Rides() > 0 || !onFoot) {
			rows = append(rows, tradeoff.Row{Journey: j})
		}
	}
	if earlier {
		slices.Reverse(rows)
		m.rows = append(rows, m.rows[:min(len(m.rows), mostListed)]...)
		m.cursor.Shift(len(rows))
	} else {
		dropped := max(0, len(m.rows)-mostListed)
		m.rows = slices.Concat(m.rows[dropped:], rows)
		m.cursor.Shift(-dropped)
	}
	m.cursor.Move(0, len(m.rows))
	m.tallest = max(m.tallest, len(m.rows))
	return len(rows)
}

// Beyond returns the query for the journeys before the list, or after it.
func (m *Model) Beyond(earlier bool) journey.Query {
	q := m.request.Query
	if q.ArriveBy = earlier; earlier {
		q.At = m.rows[0].Arrive().Add(-time.Second)
	} else {
		q.At = m.rows[len(m.rows)-1].Depart().Add(time.Second)
	}
	return q
}

func (m *Model) isTable() bool { return m.request.Kind == engine.TradeOffs }

// Len returns the number of journeys.
func (m *Model) Len() int { return len(m.rows) }

// Tallest returns the most journeys that there have been between these ends. A pane of that height
// stays still while the time changes.
func (m *Model) Tallest() int { return m.tallest }

// Move moves the selection, and reports whether it ran into an end.
func (m *Model) Move(by int) bool { return m.cursor.Move(by, len(m.rows)) }

// Page moves the selection by some rows, and returns how many of those lie beyond an end.
func (m *Model) Page(by int) (beyond int) {
	wanted := m.cursor.At + by
	m.Move(by)
	return wanted - m.cursor.At
}

// Selected returns the selected journey.
func (m *Model) Selected() (journey.Journey, bool) {
	if len(m.rows) == 0 {
		return journey.Journey{}, false
	}
	return m.rows[m.cursor.At].Journey, true
}

// Sort sorts the table by the column to the left or right of the present one.
func (m *Model) Sort(direction int) {
	columns := m.columns()
	m.sorted = columns[(max(0, slices.Index(columns, m.sorted))+direction+len(columns))%len(columns)]
	m.sort()
	m.cursor = screen.Cursor{}
}

func (m *Model) sort() {
	m.rows = slices.Clone(m.found)
	slices.SortStableFunc(m.rows, func(a, b tradeoff.Row) int { return cmp.Compare(m.sorted.cost(&a), m.sorted.cost(&b)) })
}

// Criterion returns the criterion whose column the table is sorted by, if it is one.
func (m *Model) Criterion() (pareto.Criterion, bool) { return m.sorted.criterion() }

// Mark marks the selected journey for comparison, or unmarks it. A fourth mark replaces the first.
func (m *Model) Mark() {
	j, ok := m.Selected()
	if i := m.markOf(j); i >= 0 {
		m.marked = slices.Concat(m.marked[:i], m.marked[i+1:])
	} else if ok {
		m.marked = slices.Concat(m.marked[max(0, len(m.marked)-mostMarked+1):], []journey.Journey{j})
	}
}

func (m *Model) markOf(j journey.Journey) int {
	return slices.IndexFunc(m.marked, func(marked journey.Journey) bool { return itinerary.Same(marked, j) })
}

// Unmark takes all marks away.
func (m *Model) Unmark() { m.marked = nil }

// Marked returns how many journeys are marked.
func (m *Model) Marked() int { return len(m.marked) }

// Compare readies the comparison, and reports whether there is one. A single marked journey is
// compared with the selected one.
func (m *Model) Compare() bool {
	if j, ok := m.Selected(); ok && len(m.marked) == 1 && m.markOf(j) < 0 {
		m.Mark()
	}
	m.comparison = 0
	return len(m.marked) > 1
}
