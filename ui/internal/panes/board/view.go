package board

import (
	"slices"
	"strings"

	"perron/engine"
	"perron/engine/journey"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/drawing/theme"
	"perron/ui/internal/panes"
	"perron/ui/internal/wording/itinerary"
)

// The columns, from left to right.
const (
	clockColumn = iota
	lineColumn
	headingColumn
	platformColumn
	vehicleColumn
	columns
)

// margin is the room on the left for the selection.
const margin = 2

// View draws the tab.
func (m *Model) View(c screen.Canvas, env panes.Env) {
	t, q, board := env.Theme, m.request.Query, m.request.Board
	inside := t.Box(c, env.Focused, itinerary.BoardTitle(engine.Board{Arrivals: board.Arrivals}, q.From), env.Status())
	entries := itinerary.Entries(board, m.rides)
	badges := itinerary.Badges(t, entries, max(theme.LongestBadge, inside.W/4))
	cells := func(i, headingWidth int) [columns]screen.Line {
		ride := &entries[i]
		return [columns]screen.Line{
			itinerary.Leaving(t, ride, q.At), badges[i], itinerary.Heading(t, ride, headingWidth),
			itinerary.Boarding(t, t.Strong, ride, q.From, "").Cut(inside.W / 3), {t.Muted.Of(ride.Trip.Line.Vehicle)},
		}
	}
	titles := m.titles(t, entries, inside.W)
	widths := widthsOf(titles, [columns]int{vehicleColumn: len("metro  ")})
	for i := range m.rides {
		widths = widthsOf(cells(i, 0), widths)
	}
	widths[lineColumn]-- // a badge has a space of its own
	fixed := margin + widths[clockColumn] + widths[lineColumn] + widths[platformColumn]
	widths[headingColumn] = min(widths[headingColumn], max(0, inside.W-fixed))

	drawRow(inside, 0, widths, titles, t.Muted.Of("via"))
	inside = inside.Part(screen.Rect{Y: 1, W: inside.W, H: inside.H})
	env.DrawList(c, inside, t.Muted, &m.cursor, len(m.rides), func(i, y int) {
		drawRow(inside, y, widths, cells(i, widths[headingColumn]-1), t.Muted.Of(m.onward(&m.rides[i])))
	})
}

// titles returns the headings of the columns. If no row has a platform, the column of platforms has no heading.
func (m *Model) titles(t *theme.Theme, entries []journey.Leg, width int) (titles [columns]screen.Line) {
	const roomy = 60
	platform := "platform"
	switch {
	case len(m.request.Query.From.Stops) == 0:
		platform = "stop"
	case !slices.ContainsFunc(entries, func(ride journey.Leg) bool { return ride.From.Platform != "" }):
		platform = ""
	case width < roomy:
		platform = "pl."
	}
	clock, heading := "leave", "to"
	if m.request.Board.Arrivals {
		clock, heading = "arrive", ""
	}
	for i, title := range [columns]string{clock, "line", heading, platform, "mode"} {
		titles[i] = screen.Line{t.Muted.Of(title)}
	}
	return titles
}

// widthsOf widens some columns to hold a row's cells, and a gap after each.
func widthsOf(cells [columns]screen.Line, widths [columns]int) [columns]int {
	for i, cell := range cells {
		if cell.Width() > 0 {
			widths[i] = max(widths[i], cell.Width()+2)
		}
	}
	return widths
}

// drawRow draws the cells that fit, and a text in what room is left.
func drawRow(c screen.Canvas, y int, widths [columns]int, cells [columns]screen.Line, rest screen.Span) {
	const worthwhile = 16
	line := screen.Line{screen.Gap(margin)}
	for i, width := range widths {
		if line.Width()+width <= c.W {
			line = append(line, cells[i].Cut(width-1).Pad(width)...)
		}
	}
	if room := c.W - line.Width() - 1; room >= worthwhile {
		line = append(line, screen.Line{rest}.Cut(room)...)
	}
	c.Draw(0, y, line...)
}

// onward words the last column of a row: when the ride is at the place that the board asks about, and the ride's stops.
func (m *Model) onward(ride *journey.Leg) string {
	if there := itinerary.ThereAt(m.request.Board, ride, m.request.Query.At); there != "" {
		return there + " · " + nextStops(ride)
	}
	return nextStops(ride)
}

// nextStops names the next stops of a ride.
func nextStops(ride *journey.Leg) string {
	const named = 8
	var names []string
	for _, call := range ride.Via {
		if call.Alight && len(names) < named {
			names = append(names, call.Stop.Name)
		}
	}
	return strings.Join(slices.Compact(names), ", ")
}
