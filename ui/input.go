package ui

import (
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"perron/engine"
	"perron/ui/internal/panes/keys"
)

// typed hands a key to whatever has the focus.
func (m *model) typed(msg tea.KeyMsg) tea.Cmd {
	m.toast = ""
	inField := m.focus.isField() && m.overlay == noOverlay
	switch {
	case msg.Type == tea.KeyCtrlC:
		return tea.Quit
	case msg.Type == tea.KeyCtrlZ:
		return m.suspend()
	case msg.Alt && !inField, msg.Alt && msg.Type == tea.KeyEsc:
		// Esc and a key that follows it closely arrive as one.
		msg.Alt = false
		return tea.Batch(m.typed(tea.KeyMsg{Type: tea.KeyEsc}), m.typed(msg))
	case msg.Type == tea.KeyRunes && len(msg.Runes) > 1 && !msg.Paste && !inField:
		// So do letters that are typed fast, or a key that is held.
		return tea.Batch(m.typed(tea.KeyMsg{Type: tea.KeyRunes, Runes: msg.Runes[:1]}), m.typed(tea.KeyMsg{Type: tea.KeyRunes, Runes: msg.Runes[1:]}))
	case m.overlay != noOverlay:
		return m.typedInOverlay(msg)
	case keys.Is(msg, keys.Pane):
		return m.cycle(-keys.Direction(msg, keys.Pane))
	case inField:
		return m.typedInField(msg)
	}
	return m.command(msg)
}

// enter gives a pane the focus.
func (m *model) enter(f focus) {
	switch m.focus = f; f {
	case onFrom, onTo:
		m.ends[f].Focus()
	case onTime:
		m.time.Focus()
	case onList, onLegs:
	}
}

// move takes the focus from a pane, which keeps what was typed in it, and gives it to another.
func (m *model) move(to focus) (cmd tea.Cmd) {
	if m.focus <= onTo && m.ends[m.focus].Leave() {
		cmd = m.remember(m.ends[m.focus].Value())
	} else if m.focus == onTime && m.time.Problem() != nil {
		m.toast = m.time.Problem().Error()
		m.time.Revert()
	}
	m.enter(to)
	return cmd
}

func (m *model) cycle(direction int) tea.Cmd {
	to := m.focus
	for {
		to = (to + focus(direction) + onLegs + 1) % (onLegs + 1)
		if to != onLegs || len(m.selected().Legs) > 0 {
			return m.move(to)
		}
	}
}

func (m *model) typedInField(msg tea.KeyMsg) tea.Cmd {
	empty := m.time.IsEmpty
	if m.focus != onTime {
		empty = m.ends[m.focus].IsEmpty
	}
	isText := msg.Type == tea.KeyRunes || msg.Type == tea.KeyHome || msg.Type == tea.KeyEnd
	switch {
	case keys.Is(msg, keys.Help) && (!isText || empty()):
		m.overlay = helpOverlay
	case keys.Is(msg, keys.Enter):
		return m.accept()
	case keys.Is(msg, keys.Back):
		// Esc drops the edit and leaves. In a field that had nothing yet, it first only drops the edit.
		if m.focus == onTime {
			m.time.Revert()
		} else if dropped := m.ends[m.focus].Revert(); dropped && m.ends[m.focus].IsEmpty() {
			return nil
		}
		return m.move(onList)
	case m.focus == onTime && !isText && keys.Motion(msg, 1) != 0:
		m.scrub(time.Duration(keys.Direction(msg, keys.Select))*time.Minute + time.Duration(keys.Direction(msg, keys.Page))*time.Hour)
	case m.focus == onTime:
		m.time.Edit(msg, m.config.Now())
	case !isText && keys.Motion(msg, 1) != 0:
		if by := keys.Motion(msg, candidates); !m.ends[m.focus].Move(by) && by > 0 && m.hasRows() {
			return m.move(onList)
		}
	default:
		m.ends[m.focus].Edit(msg)
	}
	return nil
}

// accept takes a field's value and moves on, unless its text means nothing.
func (m *model) accept() (cmd tea.Cmd) {
	if m.focus == onTime {
		if m.time.Problem() == nil {
			m.enter(onList)
		}
		return nil
	}
	pane := &m.ends[m.focus]
	if _, unmatched := pane.Unmatched(); unmatched {
		return nil
	}
	if pane.Accept() {
		cmd = m.remember(m.ends[m.focus].Value())
	}
	switch {
	case pane.IsEmpty():
	case m.focus == onFrom && m.needsTo() && m.ends[onTo].IsEmpty():
		m.enter(onTo)
	default:
		if m.focus == onTo && !m.needsTo() {
			m.open(engine.Journeys)
		}
		m.enter(onList)
	}
	return cmd
}

func (m *model) typedInOverlay(msg tea.KeyMsg) tea.Cmd {
	switch by := keys.Motion(msg, m.pageRows()); {
	case by != 0:
		return m.scroll(by)
	case m.overlay == settingsOverlay && keys.Is(msg, keys.Sideways):
		m.query.Walking = m.settings.Adjust(m.query.Walking, keys.Direction(msg, keys.Sideways))
	case m.overlay == settingsOverlay && keys.Is(msg, keys.Widen):
		m.query.Walking = m.settings.Adjust(m.query.Walking, keys.Direction(msg, keys.Widen))
	case keys.Is(msg, keys.Quit):
		return tea.Quit
	case keys.Is(msg, keys.Help) && m.overlay != helpOverlay:
		m.overlay = helpOverlay
	case keys.Is(msg, keys.Back), keys.Is(msg, keys.Enter), keys.Is(msg, keys.Help), keys.Is(msg, keys.Settings), keys.Is(msg, keys.Compare):
		m.overlay = noOverlay
	}
	return nil
}

// scroll moves the selection of whatever has the focus. Past an end of a list, it brings more.
func (m *model) scroll(by int) tea.Cmd {
	switch {
	case m.overlay == helpOverlay:
		m.help.Scroll(by)
	case m.overlay == settingsOverlay:
		m.settings.Move(by)
	case m.overlay == compareOverlay:
		m.results.ScrollComparison(by)
	case !m.hasRows():
	case m.focus == onLegs:
		m.legs.Move(by)
	default:
		hitEnd := m.list().Move(by) && max(by, -by) < keys.Far
		switch m.follow(); {
		case hitEnd && m.tab == engine.Journeys:
			return m.askMore(max(-1, min(1, by)))
		case hitEnd && m.tab == engine.Departures && by > 0 && m.board.Len() == m.asked.count:
			m.longer = min(m.longer+m.pageRows(), longestBoard)
		case hitEnd && m.tab == engine.Departures && by < 0:
			m.scrub(-fineStep)
		}
	}
	return nil
}
