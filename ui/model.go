package ui

import (
	"context"
	"io"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"perron/data"
	"perron/engine"
	"perron/engine/journey"
	"perron/engine/pareto"
	"perron/ui/internal/drawing/theme"
	"perron/ui/internal/panes/board"
	"perron/ui/internal/panes/help"
	"perron/ui/internal/panes/reach"
	"perron/ui/internal/panes/settings"
	"perron/ui/internal/tty"
	"perron/ui/legs"
	"perron/ui/results"
	"perron/ui/search"
)

// focus is the pane that takes the keys, in the order of the Tab key.
type focus int

const (
	onFrom focus = iota
	onTo
	onTime
	onList
	onLegs
)

func (f focus) isField() bool { return f < onList }

// overlay is what covers the panes, and takes the keys before them.
type overlay int

const (
	noOverlay overlay = iota
	helpOverlay
	settingsOverlay
	compareOverlay
)

// model is the explorer's state.
type model struct {
	config        Config
	theme         *theme.Theme
	terminal      io.Writer // for what is said to the terminal beside the frames
	askBackground bool
	width, height int

	loader
	searcher
	scene
	// history has the scenes that Esc goes back to.
	history []scene

	query  journey.Query // the modes and the walking alone: the rest is in the scene
	pareto pareto.Options
	within time.Duration
	recent []data.Match

	help     help.Model
	settings settings.Model
	overlay  overlay
	largeMap bool
	toast    string // shown until the next key
}

// scene is where in the explorer one is.
type scene struct {
	tab      engine.Kind
	focus    focus
	ends     [2]search.Place // by focus
	time     search.Time
	arriveBy bool
	results  results.Model
	board    board.Model
	reach    reach.Model
	legs     legs.Model
	answer   answer
}

type backgroundMsg theme.Background

func newModel(ctx context.Context, c Config, t *theme.Theme, terminal io.Writer) *model {
	const usualWidth, usualHeight = 80, 24 // for a terminal that does not say
	m := &model{
		config: c, theme: t, terminal: terminal, width: usualWidth, height: usualHeight,
		query: c.Request.Query, pareto: c.Request.Pareto, within: 45 * time.Minute,
		scene: scene{
			tab: c.Request.Kind, arriveBy: c.Request.Query.ArriveBy, ends: [2]search.Place{search.NewPlace(c.From), search.NewPlace(c.To)}, time: search.NewTime(c.When),
		},
	}
	m.ctx, m.cancel = context.WithCancel(ctx)
	switch {
	case c.From == "":
		m.enter(onFrom)
	case c.To == "":
		m.enter(onTo)
	default:
		m.enter(onList)
	}
	return m
}

// close ends the explorer's goroutines. The timetable stays mapped, since a look-up may still be reading it.
func (m *model) close() {
	if m.cancel(); m.engine != nil {
		m.engine.Close()
	}
}

func (m *model) Init() tea.Cmd {
	if m.askBackground {
		return tea.Batch(m.load(), m.say(tty.AskBackground))
	}
	return m.load()
}

// say writes an escape sequence to the terminal.
func (m *model) say(sequence string) tea.Cmd {
	return func() tea.Msg {
		_, _ = io.WriteString(m.terminal, sequence) // a terminal that is gone ends the program anyway
		return nil
	}
}

func (m *model) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	var cmd tea.Cmd
	switch msg := msg.(type) {
	case tea.KeyMsg:
		cmd = m.typed(msg)
	case tea.MouseMsg:
		cmd = m.pointed(msg)
	case tea.WindowSizeMsg:
		if msg.Width > 0 && msg.Height > 0 {
			m.width, m.height = msg.Width, msg.Height
		}
	case backgroundMsg:
		m.theme = m.theme.On(theme.Background(msg))
	case progressMsg:
		cmd = m.progressed(msg)
	case loadedMsg:
		cmd = m.loaded(msg)
	case matchesMsg:
		cmd = m.matched(msg)
	case toastMsg:
		m.toast = string(msg)
	case engine.Reply:
		cmd = m.replied(msg)
	case spinMsg:
		cmd = m.spun(msg)
	}
	if m.timetable == nil {
		return m, cmd
	}
	return m, tea.Batch(cmd, m.lookUp(), m.ask())
}

// selected returns the journey on show, which has no legs if there is none.
func (m *model) selected() journey.Journey {
	if !m.hasRows() || m.tab == engine.Reach {
		return journey.Journey{}
	}
	return m.legs.Journey()
}
