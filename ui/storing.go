package ui

import (
	tea "github.com/charmbracelet/bubbletea"

	"perron/ui/internal/panes"
)

// storeQueue is the part that makes the changes to the user's files one at a time, in the order of their keys.
type storeQueue struct {
	pending int           // how many changes are under way
	last    chan struct{} // closes once the last change is made
}

// storedMsg says that a change is made, and has the message of the change's command.
type storedMsg struct{ outcome tea.Msg }

// inTurn makes a command wait for the command that was queued before it.
func (q *storeQueue) inTurn(cmd tea.Cmd) tea.Cmd {
	before, done := q.last, make(chan struct{})
	q.last = done
	q.pending++
	return func() tea.Msg {
		defer close(done)
		if before != nil {
			<-before
		}
		return storedMsg{cmd()}
	}
}

// Update passes on what came of a change.
func (q *storeQueue) Update(msg tea.Msg, env panes.Env) tea.Cmd {
	if stored, ok := msg.(storedMsg); ok {
		q.pending--
		env.Tell(stored.outcome)
	}
	return nil
}
