// Package ui is the root of the explorer: its focus, its layout, and the list of its tabs.
//
// A keystroke goes one way. Update offers it to the panes' KeyMaps; package asking then has the open tab make a
// request, and submits the request if it is new; the engine's reply comes back as a message, and goes into the tab;
// View draws the panes. Update itself never searches or loads.
//
// To learn the bubbletea side, read model.go (Init and Update), view.go (View) and keys.go, and then package
// panes with one small tab, panes/reach. A "part" is like a pane, but has no place on the screen.
//
// The package works on internal types, and is of no use to other programs.
package ui

import (
	"cmp"
	"context"
	"io"
	"os"
	"runtime"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"perron/data"
	"perron/data/store"
	"perron/engine"
	"perron/engine/journey"
	"perron/ui/internal/drawing/theme"
	"perron/ui/internal/panes"
	"perron/ui/internal/panes/settings"
	"perron/ui/internal/tty"
)

// Config is how the explorer starts.
type Config struct {
	Load       data.Options
	Recent     *store.Recent
	Places     *store.Places
	Stars      *store.Stars
	Now        func() time.Time
	Background theme.Background
	// From, To, Via and When fill in the fields. When must be valid.
	From, To, Via, When string
	// Request has the first tab, the settings, and the fewest journeys to list.
	Request engine.Request
	// Fit adapts the settings of the Request to the timetable, once the timetable has loaded.
	Fit func(journey.Query, *data.Timetable) journey.Query
	// Find returns a query with the places, lines and operators that the flags and the config file name.
	// It warns of each name in the config file that the timetable lacks.
	Find func(*data.Timetable) (_ journey.Query, warnings []string, _ error)
	// Save makes some settings the defaults, and says what it has put where.
	Save func(*data.Timetable, settings.Chosen) (report string, err error)
	// Watch returns a watcher each time that live times are switched on. It returns a watcher even with an error.
	Watch func(*data.Timetable) (*store.Watcher, error)
	// Live switches live times on at the start.
	Live bool
}

// framesPerSecond is the most that bubbletea allows. A frame waits for its next tick, the first frame too.
const framesPerSecond = 120

// Run shows the explorer on the terminal until the user quits, and returns the journey that was
// selected then, if any. If the loading was interrupted, the error is context.Canceled.
func Run(ctx context.Context, c Config) (journey.Journey, error) {
	ctx, end := context.WithCancelCause(ctx)
	defer end(nil)
	m := newModel(ctx, c, tty.Theme(os.Stdout, c.Background), os.Stdout)
	defer m.close()
	options := []tea.ProgramOption{
		tea.WithContext(ctx), tea.WithAltScreen(), tea.WithMouseCellMotion(), tea.WithoutSignalHandler(), tea.WithFPS(framesPerSecond),
	}
	var program *tea.Program
	// On Windows, bubbletea reads the console and not a stream, so the terminal's answer could not be picked out of the keys.
	if c.Background == theme.Unknown && runtime.GOOS != "windows" {
		m.askBackground = say(os.Stdout, tty.AskBackground)
		options = append(options, tea.WithInput(&tty.Input{File: os.Stdin, Heard: func(b theme.Background) { program.Send(b) }}))
	}
	program = tea.NewProgram(guarded{m, end}, options...)
	if _, err := program.Run(); err != nil {
		return journey.Journey{}, cmp.Or(context.Cause(ctx), err)
	}
	if m.lastStored != nil {
		select {
		case <-m.lastStored: // so that a star which was set just before quitting is stored
		case <-time.After(time.Second):
		}
	}
	if m.loader.Timetable == nil {
		return journey.Journey{}, cmp.Or(m.loader.err, context.Canceled)
	}
	return m.Selected(), nil
}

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
