package ui

import (
	"context"
	"errors"

	tea "github.com/charmbracelet/bubbletea"

	"perron/data"
	"perron/engine"
)

// guarded runs a model and its commands under data.Guard. At a fault, there or in the engine, guarded ends
// the program in the usual way, which restores the terminal.
type guarded struct {
	model tea.Model
	end   context.CancelCauseFunc
}

// guard returns the result of f. If f meets a fault, guard ends the program, and returns the zero value.
func guard[V any](g guarded, f func() V) (result V) {
	err := data.Guard(func() error {
		result = f()
		return nil
	})
	if err != nil {
		g.end(err)
	}
	return result
}

func (g guarded) Init() tea.Cmd { return g.command(guard(g, g.model.Init)) }

func (g guarded) View() string { return guard(g, g.model.View) }

func (g guarded) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	if reply, ok := msg.(engine.Reply); ok && errors.Is(reply.Err, data.ErrFault) {
		g.end(reply.Err)
		return g, nil
	}
	return g, g.command(guard(g, func() tea.Cmd {
		_, cmd := g.model.Update(msg) // the model changes in place
		return cmd
	}))
}

func (g guarded) command(cmd tea.Cmd) tea.Cmd {
	if cmd == nil {
		return nil
	}
	return func() tea.Msg {
		msg := guard(g, cmd)
		batch, _ := msg.(tea.BatchMsg)
		for i := range batch {
			batch[i] = g.command(batch[i])
		}
		return msg
	}
}
