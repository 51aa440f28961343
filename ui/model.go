package ui

import (
	"context"
	"io"

	"github.com/charmbracelet/bubbles/spinner"
	tea "github.com/charmbracelet/bubbletea"

	"perron/data"
	"perron/data/scenery"
	"perron/engine"
	"perron/ui/internal/drawing/theme"
	"perron/ui/internal/panes"
	"perron/ui/internal/panes/chart"
	"perron/ui/internal/panes/conditions"
	"perron/ui/internal/panes/help"
	"perron/ui/internal/panes/home"
	"perron/ui/internal/panes/settings"
	"perron/ui/internal/tty"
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
	liveTimes
	scene
	// history has the scenes that Esc goes back to.
	history []scene
	recent  []data.Match
	home    home.Model
	// So many changes to what is stored are under way. The channel closes once the last of them is made.
	storing    int
	lastStored chan struct{}

	chart      chart.Model
	help       help.Model
	settings   settings.Model
	conditions conditions.Model
	overlay    panes.Overlay // or nil
	toast      string        // shown until the next key
}

type backgroundMsg theme.Background

func newModel(ctx context.Context, c Config, t *theme.Theme, terminal io.Writer) *model {
	const usualWidth, usualHeight = 80, 24 // for a terminal that does not say
	m := &model{
		config: c, theme: t, terminal: terminal, width: usualWidth, height: usualHeight,
		settings: settings.Model{Query: c.Request.Query, Options: new(c.Request.Pareto), Usual: data.DefaultWalking()},
	}
	m.scene = newScene(c, m.settings.Options)
	m.conditions.InForce = m.inForce
	m.isLive = c.Live
	m.help.Notes = m.allNotes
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
	m.cancel()
	m.stopWatching()
	if m.engine != nil {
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
	case *scenery.Scenery:
		m.scenery = msg
	case *data.Shapes:
		m.shapes = msg
	case matchesMsg:
		cmd = m.matched(msg)
	case storedMsg:
		m.storing--
		return m.Update(msg.outcome)
	case starsMsg:
		m.starsChanged(msg)
	case toastMsg:
		m.toast = string(msg)
	case engine.Reply:
		cmd = m.replied(msg)
	case spinMsg:
		cmd = m.spun(msg)
	case watcherMsg:
		m.watching(msg)
	case newsMsg:
		cmd = m.fetched(msg)
	case pollMsg:
		m.polling, m.due = false, true
	case tickMsg:
		cmd = m.ticked()
	}
	if m.timetable == nil {
		return m, cmd
	}
	return m, tea.Batch(cmd, m.lookUp(), m.ask(), m.fetch(), m.keepTime())
}

// env returns what the panes are told.
func (m *model) env() panes.Env {
	env := panes.Env{
		Theme: m.theme, Timetable: m.timetable, Scenery: m.scenery, Shapes: m.shapes,
		Now: m.config.Now(), From: m.ends[onFrom].Value().End, To: m.ends[onTo].Value().End, Page: m.pageRows(),
		IsLive: m.isLive, IsStarred: m.isStarred(),
		HasRows: m.hasRows(), OnLegs: m.focus == onLegs, CanGoBack: len(m.history) > 0, Took: m.answer.Took, Reviews: m.reviews,
	}
	if frames := spinner.MiniDot.Frames; m.number != 0 && m.spins > 0 {
		env.Spinner = frames[m.spins%len(frames)]
	}
	return env
}
