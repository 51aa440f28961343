package ui

import (
	"perron/data"
	"perron/ui/internal/drawing/atlas"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/panes"
)

func (m *model) View() string {
	c, l := screen.NewCanvas(m.width, m.height), m.layout()
	m.viewHeader(c.Part(l.header))
	for f, r := range l.fields {
		m.viewField(c.Part(r), focus(f), l.boxed)
	}
	m.viewTabs(c.Part(l.tabs).Inset(1))
	if l.conditions.H > 0 {
		m.conditions.ViewShown(c.Part(l.conditions).Inset(1), m.theme, m.overlay == nil && !m.focus.isField())
	}
	m.viewNotes(c.Part(l.notes).Inset(1))
	m.viewFooter(c.Part(l.footer).Inset(1))

	if m.overlay == nil {
		m.viewBody(c, l)
		m.viewDropdown(c, l)
	} else {
		m.viewOverlay(c, l)
	}
	return m.theme.Painter.Frame(c)
}

func (m *model) viewOverlay(c screen.Canvas, l layout) {
	bounds := m.overlay.Bounds(screen.Rect{Y: l.header.H, W: m.width, H: l.footer.Y - l.header.H}, l.body)
	if bounds.W < l.body.W || bounds.H < l.body.H {
		m.viewBody(c, l)
	}
	c.Part(bounds).Clear()
	m.overlay.View(c.Part(bounds), m.env())
}

func (m *model) viewBody(c screen.Canvas, l layout) {
	env := m.env()
	if m.atHome {
		m.home.View(c.Part(l.list), env, m.isFocused(onList))
		return
	}
	if !env.HasRows && l.atlas.H == 0 {
		m.viewEmpty(m.theme.Box(c.Part(l.list), m.isFocused(onList), m.tab().About().Title, env.Status()).Inset(2))
		return
	}
	if l.list.H > 0 {
		m.tab().View(c.Part(l.list), env, m.isFocused(onList))
	}
	if l.legs.H > 0 {
		m.legs.View(c.Part(l.legs), env, m.isFocused(onLegs))
	}
	if l.atlas.H > 0 {
		m.chart.View(c.Part(l.atlas), env, m.mapped(), m.chart.IsRoaming() || m.chart.Large && !m.focus.isField())
	}
}

// mapped returns what the map is about.
func (m *model) mapped() panes.Mapped {
	if !m.hasRows() {
		return onlyEnds{m.ends[onFrom].Value().End, m.ends[onTo].Value().End}
	}
	if own, ok := m.tab().(panes.Mapped); ok {
		return own
	}
	return &m.legs
}

// onlyEnds is what the map is about while there is no answer.
type onlyEnds struct{ from, to data.End }

func (e onlyEnds) Map(env panes.Env, _ bool) (title string, subject atlas.Subject) {
	return "Map", atlas.Ends{Timetable: env.Timetable, From: e.from, To: e.to}
}
