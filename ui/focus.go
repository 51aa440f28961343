package ui

import (
	tea "github.com/charmbracelet/bubbletea"

	"perron/engine"
	"perron/ui/internal/panes"
)

// focus is the pane that takes the keys, in the order of the Tab key.
type focus int

const (
	onFrom focus = iota
	onTo
	onVia
	onTime
	onList
	onLegs
)

func (f focus) isField() bool { return f < onList }

// isPlace reports whether it is a field for a place.
func (f focus) isPlace() bool { return f < onTime }

// field is a pane into which one types.
type field interface {
	panes.Pane
	Focus()
	IsEmpty() bool
}

// field returns the one that has the focus, if one has.
func (m *model) field() (field, bool) {
	switch m.focus {
	case onFrom, onTo, onVia:
		return &m.ends[m.focus], true
	case onTime:
		return &m.time, true
	default:
		return nil, false
	}
}

// isFocused reports whether a pane is to be drawn as taking the keys.
func (m *model) isFocused(f focus) bool {
	return m.focus == f && m.overlay == nil && !m.chart.IsRoaming()
}

// enter gives a pane the focus.
func (m *model) enter(f focus) {
	m.focus = f
	m.atHome = m.atHome && f != onTo && f != onVia
	if field, ok := m.field(); ok {
		field.Focus()
		if m.chart.IsRoaming() {
			m.chart.Rest()
		}
	} else {
		m.due = true // typing may have held the news back
	}
}

// move takes the focus from a pane, which keeps what was typed in it, and gives it to another.
func (m *model) move(to focus) (cmd tea.Cmd) {
	switch m.focus {
	case onFrom, onTo, onVia:
		if chose := m.ends[m.focus].Leave(); chose {
			cmd = m.remember(m.ends[m.focus].Value())
		}
	case onTime:
		if problem := m.time.Leave(); problem != nil {
			m.toast = problem.Error()
		}
	case onList, onLegs:
	}
	m.enter(to)
	return cmd
}

func (m *model) cycle(direction int) tea.Cmd {
	to := m.focus
	for {
		to = (to + focus(direction) + onLegs + 1) % (onLegs + 1)
		if (to != onLegs || len(m.selected().Legs) > 0) && (to != onVia || m.showsVia()) {
			return m.move(to)
		}
	}
}

// moveOn takes the focus from a field that is filled in to what is needed next.
func (m *model) moveOn() {
	switch {
	case m.focus == onFrom && m.needsTo() && m.ends[onTo].IsEmpty():
		m.enter(onTo)
	case m.focus == onTo && !m.needsTo() && (m.kind != engine.Departures || !m.board.WantsTo()):
		m.open(engine.Journeys)
	default:
		m.enter(onList)
	}
}

// pointed scrolls the pane under the mouse wheel, and gives the focus to one that is clicked. The map has
// its own uses for the mouse.
func (m *model) pointed(msg tea.MouseMsg) tea.Cmd {
	if m.isUncovered() && m.chart.Point(msg, m.layout().atlas) {
		if m.chart.IsRoaming() && m.focus.isField() {
			return m.move(onList)
		}
		return nil
	}
	return m.pointedElsewhere(msg)
}

// isUncovered reports whether nothing lies over the body.
func (m *model) isUncovered() bool {
	return m.overlay == nil && (!m.focus.isPlace() || m.ends[m.focus].Rows() == 0 || m.atHome)
}

func (m *model) pointedElsewhere(msg tea.MouseMsg) tea.Cmd {
	by := map[tea.MouseButton]int{tea.MouseButtonWheelUp: -1, tea.MouseButtonWheelDown: 1}[msg.Button]
	arrow := tea.KeyMsg{Type: map[int]tea.KeyType{-1: tea.KeyUp, 1: tea.KeyDown}[by]}
	clicked := msg.Button == tea.MouseButtonLeft && msg.Action == tea.MouseActionPress
	switch {
	case by == 0 && (!clicked || m.overlay != nil):
		return nil
	case m.overlay != nil:
		return m.handle(m.overlay.Update(arrow, m.env()))
	case by != 0 && m.focus.isPlace() && !m.atHome && m.ends[m.focus].Move(by):
		return nil
	}
	m.heed()
	if m.chart.IsRoaming() {
		m.chart.Rest()
	}
	var cmd tea.Cmd
	if under, ok := m.layout().paneAt(msg.X, msg.Y); ok && under != m.focus && (clicked || !under.isField()) {
		cmd = m.move(under)
	}
	if by == 0 || m.focus.isField() {
		return cmd
	}
	return tea.Batch(cmd, m.dispatch(arrow))
}
