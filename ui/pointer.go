package ui

import tea "github.com/charmbracelet/bubbletea"

// pointed scrolls the pane under the mouse wheel, and gives the focus to one that is clicked.
func (m *model) pointed(msg tea.MouseMsg) tea.Cmd {
	by := map[tea.MouseButton]int{tea.MouseButtonWheelUp: -1, tea.MouseButtonWheelDown: 1}[msg.Button]
	clicked := msg.Button == tea.MouseButtonLeft && msg.Action == tea.MouseActionPress
	switch {
	case by == 0 && !clicked:
		return nil
	case m.overlay != noOverlay:
		return m.scroll(by)
	case by != 0 && m.focus <= onTo && m.ends[m.focus].Move(by):
		return nil
	}
	var cmd tea.Cmd
	if under, ok := m.layout().paneAt(msg.X, msg.Y); ok && under != m.focus && (clicked || !under.isField()) {
		cmd = m.move(under)
	}
	if by == 0 || m.focus.isField() {
		return cmd
	}
	return tea.Batch(cmd, m.scroll(by))
}
