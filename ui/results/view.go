package results

import (
	"strings"

	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/drawing/theme"
	"perron/ui/internal/panes"
	"perron/ui/internal/wording/itinerary"
	"perron/ui/internal/wording/tradeoff"
)

const (
	// margin is the room on the left for the selection, a mark, and the sign of a tight change.
	margin = 3
	// A timeline narrower than leastTimeline is left out. Other columns make way until it is goodTimeline wide.
	leastTimeline, goodTimeline = 8, 20
)

// field is a column as it is drawn.
type field struct {
	title screen.Span
	width int
	right bool // aligned to the right
	cell  func(row *tradeoff.Row) screen.Span
	tail  func(row *tradeoff.Row) screen.Span // what follows the cell, or nil
}

func (f field) text(row *tradeoff.Row) screen.Line {
	if f.tail == nil {
		return screen.Line{f.cell(row)}
	}
	return screen.Line{f.cell(row), screen.Gap(1), f.tail(row)}
}

func widthOf(fields []field) (width int) {
	for _, f := range fields {
		width += f.width + 1
	}
	return width
}

// fieldsFunc returns, for some width, a tab's fields before the timeline and its fields after the timeline.
type fieldsFunc func(t *theme.Theme, room int) (before, after []field)

// view draws the list in a box, with a row of headings.
func (l *list) view(c screen.Canvas, env panes.Env, title string, status screen.Span, fields fieldsFunc) {
	t := env.Theme
	inside := t.Box(c, env.Focused, title, status)
	room, news := inside.W-margin, l.newsFields(t)
	before, after := fields(t, room-widthOf(news))
	after = append(news, after...)
	axis := l.axis(room - widthOf(before) - widthOf(after) - 2)
	line := func(y int, cell func(field) screen.Line, timeline screen.Line) {
		x := drawFields(inside, margin, y, before, cell)
		if axis.width >= leastTimeline {
			inside.Draw(x+1, y, timeline...)
			x += axis.width + 2
		}
		drawFields(inside, x, y, after, cell)
	}
	line(0, func(f field) screen.Line { return screen.Line{f.title} }, axis.ticks(t))
	inside = inside.Part(screen.Rect{Y: 1, W: inside.W, H: inside.H})
	env.DrawList(c, inside, t.Muted, &l.cursor, len(l.rows), func(i, y int) {
		row := &l.rows[i]
		line(y, func(f field) screen.Line { return f.text(row) }, axis.timeline(t, row.Journey))
		if mark := l.markOf(row.Journey); mark >= 0 {
			inside.Draw(1, y, t.Pill.Of(markLetter(mark)))
		}
		if itinerary.IsTight(row.Journey) {
			inside.Draw(2, y, t.Warning.Bolder().Of("!"))
		}
	})
}

func drawFields(c screen.Canvas, x, y int, fields []field, cell func(field) screen.Line) int {
	for _, f := range fields {
		text := cell(f)
		if f.right {
			text = text.PadLeft(f.width)
		}
		c.Draw(x, y, text...)
		x += f.width + 1
	}
	return x
}

// fit returns a field that is as wide as its title and its cells.
func (l *list) fit(title screen.Span, right bool, cell func(*tradeoff.Row) screen.Span) field {
	return field{title: title, width: max(screen.Width(title.Text), l.widest(cell)), right: right, cell: cell}
}

// widest returns the width of the widest of some cells.
func (l *list) widest(cell func(*tradeoff.Row) screen.Span) (width int) {
	const sampled = 400 // rows of a table of thousands, so that a frame stays quick
	for i := range min(len(l.rows), sampled) {
		width = max(width, screen.Width(cell(&l.rows[i]).Text))
	}
	if len(l.rows) > sampled {
		width = max(width, screen.Width(cell(&l.rows[l.cursor.At]).Text), screen.Width(cell(&l.rows[len(l.rows)-1]).Text))
	}
	return width
}

// withDelay returns a column's field with the delay after each time, if the column has times and any row has a delay.
func (l *list) withDelay(t *theme.Theme, f field, c column) field {
	if c != leave && c != arrive || l.request.Query.Live == nil {
		return f
	}
	delay := func(row *tradeoff.Row) screen.Span { return c.time(row).Delay(t) }
	if width := l.widest(delay); width > 0 {
		f.tail, f.width = delay, max(f.width, l.widest(f.cell)+1+width+1)
	}
	return f
}

// newsFields returns a field for the rows' changed platforms and alerts, if any row has either.
func (l *list) newsFields(t *theme.Theme) []field {
	if l.request.Query.Live == nil {
		return nil
	}
	f := l.fit(screen.Span{}, false, func(row *tradeoff.Row) screen.Span {
		const longestPlatform = 5
		var marks []string
		if len(row.Alerts()) > 0 {
			marks = append(marks, itinerary.AlertMark)
		}
		if platform := itinerary.FirstMove(row.Journey); platform != "" {
			marks = append(marks, "now pl. "+screen.Cut(platform, longestPlatform))
		}
		return t.Warning.Of(strings.Join(marks, " "))
	})
	if f.width == 0 {
		return nil
	}
	return []field{f}
}
