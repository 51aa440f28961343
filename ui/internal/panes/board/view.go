package board

import (
	"slices"
	"strings"

	"perron/engine/journey"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/panes"
	"perron/ui/internal/wording/format"
	"perron/ui/internal/wording/itinerary"
)

// View draws the pane.
func (m *Model) View(c screen.Canvas, env panes.Env, focused bool) {
	t := env.Theme
	inside := t.Box(c, focused, "Departures from "+m.request.Query.From.Name, env.Status())
	clock, badge, headsign, platforms := len("leave"), len("line"), len("to"), false
	for _, ride := range m.rides {
		clock, badge = max(clock, len(format.Clock(ride.Depart, m.request.Query.At))), max(badge, screen.Width(t.Badge(ride.Trip.Line).Text))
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
		row(1+i-top, t.Strong.Of(format.Clock(ride.Depart, m.request.Query.At)), t.Badge(ride.Trip.Line), screen.Plain(itinerary.Destination(ride)),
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
