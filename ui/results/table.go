package results

import (
	"slices"

	"perron/engine/pareto"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/drawing/theme"
	"perron/ui/internal/wording/tradeoff"
)

// airyTable is the width from which the columns stand further apart.
const airyTable = 110

// fields returns the table's fields before the timeline and after it. For want of room it gives up, in this order: the
// further criteria that are not counted, the full headings, the duration, and the reasons.
func (m *TradeOffs) fields(t *theme.Theme, room int) (before, after []field) {
	columns, criteria := m.columns(), m.request.Pareto.Criteria
	after = []field{m.fit(t.Muted.Of("why"), false, func(row *tradeoff.Row) screen.Span { return t.Accent.Of(row.Why) })}
	full, brief := map[column]field{}, map[column]field{}
	for _, c := range columns {
		f := m.tableField(t, c, false)
		if room >= airyTable && c != leave {
			f.width++
		}
		full[c], brief[c] = f, m.tableField(t, c, true)
	}
	drop := func(c column) {
		if c != m.sorted {
			columns = slices.DeleteFunc(columns, func(other column) bool { return other == c })
		}
	}
	spare := func(fields map[column]field) int {
		before = before[:0]
		for _, c := range columns {
			before = append(before, fields[c])
		}
		return room - widthOf(before) - widthOf(after) - 2
	}
	if spare(full) < 2*goodTimeline && !criteria.Has(pareto.Rides) {
		drop(countOf(pareto.Rides))
	}
	for c := range (pareto.AllCriteria() &^ pareto.EachMode &^ criteria).All() {
		if spare(full) < goodTimeline-4 {
			drop(countOf(c))
		}
	}
	if spare(full) < leastTimeline+4 && spare(brief) < -2 {
		if drop(takes); spare(brief) < -8 {
			after = nil
		}
	}
	return before, after
}

// tableField returns a column of the table, in which the best value stands out.
func (m *TradeOffs) tableField(t *theme.Theme, c column, brief bool) field {
	best, worst := c.cost(&m.rows[0]), c.cost(&m.rows[0])
	for i := range m.rows {
		best, worst = min(best, c.cost(&m.rows[i])), max(worst, c.cost(&m.rows[i]))
	}
	criterion, isCount := c.criterion()
	ignored := isCount && !m.request.Pareto.Criteria.Has(criterion)
	title := t.Muted.Of(c.title(brief))
	if c == m.sorted {
		title.Style = t.Accent.Bolder()
		title.Style.Underline = true
	}
	if ignored {
		title.Text = "(" + title.Text + ")"
	}
	f := m.fit(title, isCount, func(row *tradeoff.Row) screen.Span {
		cell := screen.Plain(c.text(row, m.request.Query.At))
		switch cost := c.cost(row); {
		case ignored:
			cell.Style = t.Muted
		case cost == best && best < worst:
			if cell.Style = t.Good.Bolder(); isCount && cost == 0 {
				cell.Text = "0"
			}
		case isCount && cost == 0:
			cell.Style = t.Muted
		}
		return cell
	})
	if c == leave && !brief {
		f.width++
	}
	return m.withDelay(t, f, c)
}
