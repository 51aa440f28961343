package ui

import (
	tea "github.com/charmbracelet/bubbletea"

	"perron/ui/internal/panes"
	"perron/ui/internal/panes/keys"
)

// focused returns the pane that has the focus.
func (m *model) focused() panes.Pane {
	switch {
	case m.overlay != nil:
		return m.overlay
	case m.focus.IsField():
		return m.Form.Field(m.focus)
	case m.AtHome:
		return &m.home
	case m.mapView.IsRoaming:
		return &m.mapView
	case m.focus == panes.OnLegs:
		return &m.legs
	}
	return m.Tab()
}

// envFor returns env with Focused set for one pane.
func (m *model) envFor(pane panes.Pane, env panes.Env) panes.Env {
	env.Focused = pane == m.focused()
	return env
}

// listeners returns the panes that are offered a key, in their order.
func (m *model) listeners() []panes.Pane {
	fromAnyPane := []panes.Pane{&m.Form.Time, &m.settings, &m.conditions}
	switch {
	case m.overlay == nil && m.AtHome && m.focus == panes.OnFrom:
		return []panes.Pane{&m.home, m.focused()}
	case m.overlay != nil || m.focus.IsField():
		return []panes.Pane{m.focused()}
	case m.AtHome:
		return append([]panes.Pane{&m.home}, fromAnyPane...)
	case m.focus == panes.OnLegs:
		return append([]panes.Pane{&m.mapView, &m.legs, m.Tab()}, fromAnyPane...)
	}
	return append([]panes.Pane{&m.mapView, m.Tab()}, fromAnyPane...)
}

// enter gives a pane the focus.
func (m *model) enter(f panes.Focus) {
	m.focus = f
	m.AtHome = m.AtHome && f != panes.OnTo && f != panes.OnVia
	if !f.IsField() {
		m.live.IsDue = true // typing may have held the news back
		return
	}
	if m.Form.Field(f).Focus(); m.mapView.IsRoaming {
		m.mapView.Rest()
	}
}

// move gives a pane the focus, after a field that loses the focus has taken what was typed in it.
func (m *model) move(to panes.Focus) {
	if m.focus.IsField() {
		m.Form.Field(m.focus).Leave(m.env())
	}
	m.enter(to)
}

// cycle moves the focus to the next pane that is on show, or to the pane before.
func (m *model) cycle(direction int) {
	const all = panes.OnLegs + 1
	next := func(f panes.Focus) panes.Focus { return (f + panes.Focus(direction) + all) % all }
	to := next(m.focus)
	for to == panes.OnLegs && len(m.Selected().Legs) == 0 || to == panes.OnVia && !m.showsVia() {
		to = next(to)
	}
	m.move(to)
}

// moveOn moves the focus from a field that is filled in to what is needed next.
func (m *model) moveOn() {
	switch uses := m.Uses(); {
	case m.focus == panes.OnFrom && uses.To && m.Form.Ends[panes.OnTo].IsEmpty():
		m.enter(panes.OnTo)
	case m.focus == panes.OnTo && !uses.To && !uses.ToAsFilter:
		m.open(journeysTab)
	default:
		m.enter(panes.OnList)
	}
}

// pointed gives the mouse to the map, if the map has a use for it and nothing lies over the body.
func (m *model) pointed(msg tea.MouseMsg) tea.Cmd {
	hasCandidates := m.focus.IsPlace() && m.Form.Ends[m.focus].Rows() > 0 && !m.AtHome
	if m.overlay != nil || hasCandidates || !m.mapView.Point(msg, m.layout().mapView) {
		return m.pointedElsewhere(msg)
	}
	if m.mapView.IsRoaming && m.focus.IsField() {
		m.move(panes.OnList)
	}
	return nil
}

// wheelKeys has the key that each turn of the mouse wheel stands for.
var wheelKeys = map[tea.MouseButton]tea.KeyMsg{tea.MouseButtonWheelUp: {Type: tea.KeyUp}, tea.MouseButtonWheelDown: {Type: tea.KeyDown}}

// pointedElsewhere scrolls the pane under the mouse wheel, and gives the focus to a pane that is clicked.
func (m *model) pointedElsewhere(msg tea.MouseMsg) tea.Cmd {
	arrow, isWheel := wheelKeys[msg.Button]
	clicked := msg.Button == tea.MouseButtonLeft && msg.Action == tea.MouseActionPress
	switch {
	case !isWheel && (!clicked || m.overlay != nil):
		return nil
	case m.overlay != nil:
		return m.dispatch(arrow)
	case isWheel && m.focus.IsPlace() && !m.AtHome && m.Form.Ends[m.focus].Move(keys.Select.Direction(arrow)):
		return nil
	}
	if m.noteSeen(); m.mapView.IsRoaming {
		m.mapView.Rest()
	}
	if under, ok := m.layout().paneAt(msg.X, msg.Y); ok && under != m.focus && (clicked || !under.IsField()) {
		m.move(under)
	}
	if !isWheel || m.focus.IsField() {
		return nil
	}
	return m.dispatch(arrow)
}
