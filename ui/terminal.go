package ui

import (
	"io"

	tea "github.com/charmbracelet/bubbletea"

	"perron/ui/internal/panes"
	"perron/ui/internal/tty"
)

// say returns the command that writes an escape sequence to the terminal.
func say(terminal io.Writer, sequence string) tea.Cmd {
	return func() tea.Msg {
		_, _ = io.WriteString(terminal, sequence) // a terminal that is gone ends the program anyway
		return nil
	}
}

// suspend hands the terminal to the shell until the job is resumed. Bubbletea's own tea.Suspend waits for
// ever if the job does not stop, and leaves the mouse off.
func suspend(env panes.Env) tea.Cmd {
	if !tty.CanSuspend() {
		env.Tell(panes.Toast("There is no shell to go back to. Press ctrl+c to quit."))
		return nil
	}
	return tea.Exec(suspension{}, func(error) tea.Msg { return tea.EnableMouseCellMotion() })
}

// suspension is what bubbletea runs while it has let go of the terminal.
type suspension struct{}

func (suspension) Run() error {
	tty.Suspend()
	return nil
}

func (suspension) SetStdin(io.Reader)  {}
func (suspension) SetStdout(io.Writer) {}
func (suspension) SetStderr(io.Writer) {}
