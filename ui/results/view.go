package results

import (
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/drawing/theme"
	"perron/ui/internal/wording/format"
	"perron/ui/internal/wording/notice"
	"perron/ui/internal/wording/tradeoff"
)

const (
	// margin is the room on the left for the selection and a mark.
	margin = 3
	// roomForWords is the width from which the list writes "min" in full, as it has metres beside it.
	roomForWords = 60
	// A timeline is left out below its least width, and other things make way for it below its good one.
	leastTimeline, goodTimeline = 8, 20
)

// field is a column as it is drawn.
type field struct {
	title screen.Span
	width int
	right bool // aligned
	cell  func(row *tradeoff.Row) screen.Span
}

func widthOf(fields []field) (width int) {
	for _, f := range fields {
		width += f.width + 1
	}
	return width
}

// View draws the pane.
func (m *Model) View(c screen.Canvas, t *theme.Theme, focused bool, note screen.Span) {
	inside := t.Box(c, focused, m.title(), note)
	room := inside.W - margin
	fields := m.listFields
	if m.isTable() {
		fields = m.tableFields
	}
	before, after := fields(t, room)
	axis := m.axis(room - widthOf(before) - widthOf(after) - 2)
	line := func(y int, cell func(field) screen.Span, timeline screen.Line) {
		x := drawFields(inside, margin, y, before, cell)
		if axis.width >= leastTimeline {
			inside.Draw(x+1, y, timeline...)
			x += axis.width + 2
		}
		drawFields(inside, x, y, after, cell)
	}
	line(0, func(f field) screen.Span { return f.title }, axis.ticks(t))
	top := m.cursor.Scroll(inside.H-1, len(m.rows))
	for i := top; i < min(len(m.rows), top+inside.H-1); i++ {
		row, y := &m.rows[i], 1+i-top
		line(y, func(f field) screen.Span { return f.cell(row) }, axis.timeline(t, row.Journey))
		if mark := m.markOf(row.Journey); mark >= 0 {
			inside.Draw(1, y, t.Pill.Of(markLetter(mark)))
		}
		if i == m.cursor.At {
			t.Select(inside, y, focused)
		}
	}
	c.Scrollbar(top, inside.H-1, len(m.rows), t.Muted)
}

func markLetter(i int) string { return string(rune('A' + i)) }

func drawFields(c screen.Canvas, x, y int, fields []field, cell func(field) screen.Span) int {
	for _, f := range fields {
		text := screen.Line{cell(f)}
		if f.right {
			text = text.PadLeft(f.width)
		}
		c.Draw(x, y, text...)
		x += f.width + 1
	}
	return x
}

func (m *Model) title() string {
	q := m.request.Query
	switch {
	case !m.isTable() && q.ArriveBy:
		return "Journeys arriving by " + q.At.Format("15:04")
	case !m.isTable():
		return "Earliest journeys"
	}
	title := notice.Extent(m.set, q)
	if m.request.Pareto.ByHops {
		title += ", in hops"
	}
	return title
}

// fit returns a field that is as wide as its title and its cells.
func (m *Model) fit(title screen.Span, right bool, cell func(*tradeoff.Row) screen.Span) field {
	f := field{title, screen.Width(title.Text), right, cell}
	const sampled = 400 // of a table of thousands, so that a frame stays quick
	for i := range min(len(m.rows), sampled) {
		f.width = max(f.width, screen.Width(cell(&m.rows[i]).Text))
	}
	if len(m.rows) > sampled {
		f.width = max(f.width, screen.Width(cell(&m.rows[m.cursor.At]).Text), screen.Width(cell(&m.rows[len(m.rows)-1]).Text))
	}
	return f
}

func (m *Model) listFields(t *theme.Theme, room int) (before, after []field) {
	day := m.request.Query.At
	for _, c := range []column{leave, arrive, takes} {
		style := t.Strong
		if c == takes {
			style = screen.Style{}
		}
		before = append(before, m.fit(t.Muted.Of(c.title(false)+" "), false, func(row *tradeoff.Row) screen.Span {
			if c == takes && room >= roomForWords {
				return style.Of(format.Duration(format.Between(row.Depart(), row.Arrive())))
			}
			return style.Of(c.text(row, day))
		}))
	}
	changes := m.fit(t.Muted.Of(""), false, func(row *tradeoff.Row) screen.Span { return t.Muted.Of(format.Changes(row.Rides())) })
	walk := m.fit(t.Muted.Of("  walk"), true, func(row *tradeoff.Row) screen.Span {
		if row.Metres() < 1 {
			return t.Muted.Of("·")
		}
		return t.Muted.Of(format.Distance(row.Metres()))
	})
	changes.width = max(changes.width, len("2 changes"))
	for _, f := range []field{changes, walk} {
		if room-widthOf(before)-widthOf(after)-f.width > goodTimeline+6 {
			after = append(after, f)
		}
	}
	return before, after
}
