package ui

import (
	"io"

	tea "github.com/charmbracelet/bubbletea"

	"perron/ui/internal/tty"
)

// suspend hands the terminal to the shell until the job is resumed. Bubbletea's own tea.Suspend waits for
// ever if the job does not stop, and leaves the mouse off.
func (m *model) suspend() tea.Cmd {
	if !tty.CanSuspend() {
		m.toast = "There is no shell to go back to. Press ctrl+c to quit."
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
