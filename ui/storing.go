package ui

import tea "github.com/charmbracelet/bubbletea"

// storedMsg says that a change is stored, and what came of it.
type storedMsg struct{ outcome tea.Msg }

// inTurn makes a command wait for the last that was made so. Changes are then stored in the order of their keys.
func (m *model) inTurn(cmd tea.Cmd) tea.Cmd {
	before, done := m.lastStored, make(chan struct{})
	m.lastStored = done
	m.storing++
	return func() tea.Msg {
		defer close(done)
		if before != nil {
			<-before
		}
		return storedMsg{cmd()}
	}
}
