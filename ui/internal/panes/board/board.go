// Package board is the pane of departures from one place.
package board

import (
	"slices"
	"strings"

	"perron/engine"
	"perron/engine/journey"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/drawing/theme"
	"perron/ui/internal/wording/format"
	"perron/ui/internal/wording/itinerary"
)

// Model is the pane.
type Model struct {
	query  journey.Query
	rides  []journey.Leg
	cursor screen.Cursor
}

// Set shows the departures of a reply. If they are more of the same, the selection stays.
func (m *Model) Set(reply engine.Reply) {
	q := reply.Request.Query
	if !q.At.Equal(m.query.At) || q.From.Ref != m.query.From.Ref {
		m.cursor = screen.Cursor{}
	}
	m.query, m.rides = q, reply.Departures
	m.cursor.Move(0, len(m.rides))
}

// Len returns the number of departures.
func (m *Model) Len() int { return len(m.rides) }

// Move moves the selection, and reports whether it ran into an end.
func (m *Model) Move(by int) bool { return m.cursor.Move(by, len(m.rides)) }

// Selected returns the selected departure, as a journey to its last stop.
func (m *Model) Selected() (journey.Journey, bool) {
	if len(m.rides) == 0 {
		return journey.Journey{}, false
	}
	if through := m.rides[m.cursor.At].Through; len(through) > 0 {
		return through[0], true
	}
	return journey.Journey{Legs: m.rides[m.cursor.At : m.cursor.At+1]}, true
}

// View draws the pane.
func (m *Model) View(c screen.Canvas, t *theme.Theme, focused bool, note screen.Span) {
	inside := t.Box(c, focused, "Departures from "+m.query.From.Name, note)
	clock, badge, headsign, platforms := len("leave"), len("line"), len("to"), false
	for _, ride := range m.rides {
		clock, badge = max(clock, len(format.Clock(ride.Depart, m.query.At))), max(badge, screen.Width(t.Badge(ride.Trip.Line).Text))
		headsign, platforms = max(headsign, screen.Width(itinerary.Destination(&ride))), platforms || ride.From.Platform != ""
	}
	platform, title := 0, "platform"
	if inside.W < 60 {
		title = "pl."
	}
	if platforms {
		platform = len(title) + 2
	}
	const modeWidth = len("metro  ")
	fixed := 2 + clock + 2 + badge + 1 + platform
	headsign = min(headsign+2, max(0, inside.W-fixed))
	row := func(y int, cells ...screen.Span) {
		line := screen.Line{screen.Gap(2)}
		for i, width := range []int{clock + 2, badge + 1, headsign, platform, modeWidth} {
			if line.Width()+width <= inside.W {
				line = append(line, screen.Line{cells[i]}.Cut(width-1).Pad(width)...)
			}
		}
		if rest := inside.W - line.Width() - 1; rest > 15 {
			line = append(line, screen.Line{cells[5]}.Cut(rest)...)
		}
		inside.Draw(0, y, line...)
	}
	row(0, t.Muted.Of("leave"), t.Muted.Of("line"), t.Muted.Of("to"), t.Muted.Of(title), t.Muted.Of("mode"), t.Muted.Of("via"))
	top := m.cursor.Scroll(inside.H-1, len(m.rides))
	for i := top; i < min(len(m.rides), top+inside.H-1); i++ {
		ride := &m.rides[i]
		row(1+i-top, t.Strong.Of(format.Clock(ride.Depart, m.query.At)), t.Badge(ride.Trip.Line), screen.Plain(itinerary.Destination(ride)),
			t.Strong.Of(ride.From.Platform), t.Muted.Of(ride.Mode.String()), t.Muted.Of(via(ride)))
		if i == m.cursor.At {
			t.Select(inside, 1+i-top, focused)
		}
	}
	c.Scrollbar(top, inside.H-1, len(m.rides), t.Muted)
}

// via names the next stops of a ride.
func via(ride *journey.Leg) string {
	const named = 8
	var names []string
	for _, call := range ride.Via {
		if call.Alight && len(names) < named {
			names = append(names, call.Stop.Name)
		}
	}
	return strings.Join(slices.Compact(names), ", ")
}
