// Package ui is the explorer: its focus, its layout, and its messages to and from the engine.
//
// A keystroke goes one way. Update hands it to the panes; ask then has the open tab make a request, and
// submits it if it is new; the engine's reply comes back as a message, and goes into a pane; View draws
// the panes. Update itself never searches or loads.
//
// The package works on internal types, and is of no use to other programs.
package ui

import (
	"cmp"
	"context"
	"os"
	"runtime"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"perron/data"
	"perron/data/store"
	"perron/engine"
	"perron/engine/journey"
	"perron/ui/internal/drawing/theme"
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
	// From, To, Via and When fill in the panes. When must be valid.
	From, To, Via, When string
	// Request has the first tab, the settings, and the fewest journeys to list.
	Request engine.Request
	// Fit returns those settings as they are for the timetable, once that has loaded.
	Fit func(journey.Query, *data.Timetable) journey.Query
	// Needs returns the places to avoid and the lines and operators to do without, with warnings about those.
	Needs func(*data.Timetable) (journey.Needs, []string, error)
	// Save makes some settings the defaults, and says what it has put where.
	Save func(*data.Timetable, settings.Chosen) (report string, err error)
	// Watch returns a watcher of the live times each time that those are switched on, even with an error.
	Watch func(*data.Timetable) (*store.Watcher, error)
	// Live switches them on at the start.
	Live bool
}

// framesPerSecond is the most that bubbletea allows. A frame waits for its next tick, and so does the first.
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
	// On Windows, bubbletea reads the console and not a stream, so no answer could be picked out.
	if m.askBackground = c.Background == theme.Unknown && runtime.GOOS != "windows"; m.askBackground {
		options = append(options, tea.WithInput(&tty.Input{File: os.Stdin, Heard: func(b theme.Background) { program.Send(backgroundMsg(b)) }}))
	}
	program = tea.NewProgram(guarded{m, end}, options...)
	if _, err := program.Run(); err != nil {
		return journey.Journey{}, cmp.Or(context.Cause(ctx), err)
	}
	if m.storing > 0 {
		select {
		case <-m.lastStored: // a star that was set just before
		case <-time.After(time.Second):
		}
	}
	if m.timetable == nil {
		return journey.Journey{}, cmp.Or(m.loadErr, context.Canceled)
	}
	return m.selected(), nil
}
