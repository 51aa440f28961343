package ui

import (
	"fmt"
	"strings"

	"github.com/charmbracelet/bubbles/spinner"

	"perron/engine"
	"perron/ui/internal/drawing/atlas"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/panes/settings"
	"perron/ui/internal/wording/format"
	"perron/ui/internal/wording/itinerary"
)

func (m *model) View() string {
	c, l := screen.NewCanvas(m.width, m.height), m.layout()
	m.viewHeader(c.Part(l.header))
	for f, r := range l.fields {
		m.viewField(c.Part(r), focus(f), l.boxed)
	}
	m.viewTabs(c.Part(l.tabs).Inset(1))
	m.viewNotes(c.Part(l.notes).Inset(1))
	m.viewFooter(c.Part(l.footer).Inset(1))

	above := screen.Rect{Y: l.header.H, W: m.width, H: l.footer.Y - l.header.H}
	switch m.overlay {
	case helpOverlay:
		m.help.View(c.Part(above), m.theme, m.allNotes())
	case compareOverlay:
		if l.body.H >= 2*splitHeight {
			above = l.body
		}
		c.Part(above).Clear()
		m.results.ViewComparison(c.Part(above), m.theme)
	case settingsOverlay:
		m.viewBody(c, l)
		panel := screen.Rect{W: min(m.width, settings.Width), H: min(l.body.H, settings.Height)}
		panel.X, panel.Y = m.width-panel.W, l.body.Y+l.body.H-panel.H
		m.settings.View(c.Part(panel), m.theme, m.query.Walking)
	case noOverlay:
		m.viewBody(c, l)
		m.viewDropdown(c, l)
	}
	return m.theme.Painter.Frame(c)
}

func (m *model) viewBody(c screen.Canvas, l layout) {
	t, focused := m.theme, m.focus == onList && m.overlay == noOverlay
	if !m.hasRows() {
		m.viewEmpty(t.Box(c.Part(l.list), focused, tabTitles[m.tab], m.status()).Inset(2))
		return
	}
	switch list := c.Part(l.list); {
	case l.list.H == 0:
	case m.tab == engine.Departures:
		m.board.View(list, t, focused, m.status())
	case m.tab == engine.Reach:
		m.reach.View(list, t, m.timetable, focused, m.status())
	default:
		m.results.View(list, t, focused, m.status())
	}
	if l.legs.H > 0 {
		m.viewLegs(c.Part(l.legs))
	}
	if l.atlas.H > 0 {
		m.viewMap(c.Part(l.atlas))
	}
}

// status returns the time that the search took, or a spinner once it takes long.
func (m *model) status() screen.Span {
	switch frames := spinner.MiniDot.Frames; {
	case m.number != 0 && m.spins > 0:
		return m.theme.Accent.Of(frames[m.spins%len(frames)] + " searching")
	case !m.hasRows():
		return screen.Span{}
	case m.tab == engine.TradeOffs:
		return m.theme.Muted.Of("slack " + format.Duration(m.pareto.Slack) + " · " + format.Elapsed(m.answer.took))
	}
	return m.theme.Muted.Of(format.Elapsed(m.answer.took))
}

func (m *model) viewLegs(c screen.Canvas) {
	j, focused := m.legs.Journey(), m.focus == onLegs && m.overlay == noOverlay
	if m.tab == engine.Departures {
		m.legs.View(c, m.theme, focused, "Onward stops")
		return
	}
	m.legs.View(c, m.theme, focused, "Legs", m.theme.Muted.Of(strings.Join(itinerary.Facts(j), " · ")))
}

func (m *model) viewMap(c screen.Canvas) {
	inside := c.Part(screen.Rect{X: 1, Y: 1, W: c.W - 2, H: c.H - 2})
	title := "Map"
	var scale screen.Line
	if m.tab == engine.Reach {
		scale = m.reach.ViewMap(inside, m.theme, m.timetable)
	} else {
		j, focus := m.legs.Journey().ByVehicle(), atlas.Focus{Leg: -1}
		if m.focus == onLegs {
			focus = m.legs.Focus()
		}
		if focus.Leg >= 0 && len(j.Legs) > 1 {
			title = fmt.Sprintf("Map of leg %d, to %s", focus.Leg+1, j.Legs[focus.Leg].To.Name)
		} else if m.largeMap {
			title = "Map of " + itinerary.Writer{Theme: m.theme, Day: m.at}.Summary(j).String()
		}
		scale = atlas.Journey(inside, m.theme, m.timetable, j, focus)
	}
	m.theme.Box(c, m.largeMap && !m.focus.isField(), title)
	if len(scale) > 0 {
		c.Inset(2).DrawRight(c.H-1, screen.Gap(1), scale[0], screen.Gap(1))
	}
}
