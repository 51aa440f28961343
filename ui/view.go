package ui

import (
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/panes"
	"perron/ui/internal/panes/help"
	"perron/ui/internal/status"
)

// View has each pane draw into its part of a grid of cells, which clips the pane, and paints the grid.
func (m *model) View() string {
	c, l, report := screen.NewCanvas(m.width, m.height), m.layout(), m.status()
	env := report.Env
	report.ViewHeader(c.Part(l.header))
	for f := range panes.OnList {
		m.viewPane(m.Form.Field(f), c.Part(l.fields[f]), env)
	}
	report.ViewTabs(c.Part(l.tabs).Inset(1))
	m.viewPane(&m.conditions, c.Part(l.conditions), env)
	for y, note := range report.Notes() {
		c.Part(l.notes).Inset(1).Draw(0, y, m.theme.Warning.Of(note))
	}
	if footer := c.Part(l.footer).Inset(1); m.toast != "" {
		footer.Draw(0, 0, m.theme.Accent.Of(string(m.toast)))
	} else {
		help.Footer(footer, env, m.footerKeys(env))
	}

	var covered screen.Rect
	if m.overlay != nil {
		covered = m.overlay.Bounds(screen.Rect{Y: l.header.H, W: m.width, H: l.footer.Y - l.header.H}, l.body)
	}
	if covered.W < l.body.W || covered.H < l.body.H {
		m.viewBody(c, l, report)
	}
	if m.overlay != nil {
		c.Part(covered).Clear()
		m.overlay.View(c.Part(covered), m.envFor(m.overlay, env))
	} else if m.focus.IsField() && (!m.AtHome || m.focus != panes.OnFrom) {
		m.Form.Field(m.focus).ViewDropdown(c.Part(screen.Rect{W: c.W, H: l.footer.Y}), l.fields[m.focus], m.envFor(m.focused(), env))
	}
	return m.theme.Painter.Frame(c)
}

// viewPane draws a pane, unless the layout has no room for it.
func (m *model) viewPane(pane panes.Pane, c screen.Canvas, env panes.Env) {
	if c.H > 0 {
		pane.View(c, m.envFor(pane, env))
	}
}

func (m *model) viewBody(c screen.Canvas, l layout, report *status.Report) {
	switch env := report.Env; {
	case m.AtHome:
		m.viewPane(&m.home, c.Part(l.list), env)
	case env.HasRows || l.mapView.H > 0:
		m.viewPane(m.Tab(), c.Part(l.list), env)
		m.viewPane(&m.legs, c.Part(l.legs), env)
		m.viewPane(&m.mapView, c.Part(l.mapView), env)
	default:
		inside := m.theme.Box(c.Part(l.list), m.focused() == m.Tab(), m.Tab().About().Title, env.Status()).Inset(2)
		if env.Timetable == nil {
			m.loader.View(inside, env)
		} else {
			report.ViewEmpty(inside)
		}
	}
}

// status returns the report from which the header, the notes and an empty tab are worded.
func (m *model) status() *status.Report {
	return &status.Report{Env: m.env(), Scene: &m.Scene, Asker: &m.asker, Width: m.width, IsBoxed: m.isBoxed(), IsLow: m.height < boxedHeight}
}

// mapped returns the pane whose selection the map shows, or nil.
func (m *model) mapped() panes.Mapped {
	if !m.HasRows() {
		return nil
	}
	if own, ok := m.Tab().(panes.Mapped); ok {
		return own
	}
	return &m.legs
}
