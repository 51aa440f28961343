package ui

import (
	"cmp"
	"context"
	"io"
	"slices"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"perron/data"
	"perron/engine"
	"perron/engine/journey"
	"perron/engine/option"
	"perron/ui/internal/asking"
	"perron/ui/internal/drawing/theme"
	"perron/ui/internal/live"
	"perron/ui/internal/panes"
	"perron/ui/internal/panes/conditions"
	"perron/ui/internal/panes/help"
	"perron/ui/internal/panes/home"
	"perron/ui/internal/panes/mapview"
	"perron/ui/internal/panes/settings"
	"perron/ui/search"
)

// model is the root of the explorer, and the tea.Model that bubbletea runs. It has the focus and the layout, and hands
// messages to the panes and the parts.
type model struct {
	ctx           context.Context
	cancel        context.CancelFunc
	config        Config
	theme         *theme.Theme
	terminal      io.Writer // for escape sequences beside the frames
	askBackground tea.Cmd   // asks the terminal for its background colour, or is nil
	after         func(time.Duration, tea.Msg) tea.Cmd
	width, height int

	scene
	history []scene // the scenes that Esc goes back to

	// The panes that all scenes share.
	home       home.Model
	mapView    mapview.Model
	help       help.Model
	settings   settings.Model
	conditions conditions.Model
	overlay    panes.Overlay // or nil
	toast      panes.Toast

	// The parts, which work without a place on the screen.
	loader loader
	asker  asking.Model
	live   live.Model

	lastStored chan struct{} // closes once the last change to the user's files is made
	told       []tea.Msg     // the messages from Env.Tell that are still to be handled
}

func newModel(ctx context.Context, c Config, t *theme.Theme, terminal io.Writer) *model {
	const usualWidth, usualHeight = 80, 24 // for a terminal that does not say
	m := &model{
		config: c, theme: t, terminal: terminal, width: usualWidth, height: usualHeight,
		after:    func(d time.Duration, msg tea.Msg) tea.Cmd { return tea.Tick(d, func(time.Time) tea.Msg { return msg }) },
		settings: settings.Model{Chosen: settings.Chosen{Query: c.Request.Query, Options: c.Request.Pareto}, Usual: data.DefaultWalking(), Save: c.Save},
		home:     home.Model{Stars: c.Stars},
		live:     live.Model{Watch: c.Watch, IsOn: c.Live},
	}
	m.ctx, m.cancel = context.WithCancel(ctx)
	m.asker = asking.Model{Scene: &m.Scene, Settings: &m.settings.Query, Home: &m.home, Live: &m.live, Receive: panes.Receive[engine.Reply]}
	m.conditions.InForce, m.help.Content, m.mapView.Subject = m.inForce, m.helpContent, m.mapped
	m.Form, m.Tabs = search.NewForm(c.From, c.To, c.Via, c.When, c.Recent), newTabs(c, &m.settings.Options)
	m.Open, m.Form.Time.ArriveBy = m.tabFor(c.Request.Kind), c.Request.Query.ArriveBy
	switch {
	case c.From == "":
		m.enter(panes.OnFrom)
	case c.To == "":
		m.enter(panes.OnTo)
	default:
		m.enter(panes.OnList)
	}
	return m
}

// close ends the explorer's goroutines. The timetable stays mapped, since a look-up may still be reading it.
func (m *model) close() {
	m.cancel()
	m.live.Stop()
	m.asker.Stop()
}

// Init returns the commands that bubbletea runs at the start.
func (m *model) Init() tea.Cmd { return tea.Batch(m.loader.start(m.ctx, m.config), m.askBackground) }

// Update handles a message, and then lets each part start the work that the new state calls for.
func (m *model) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	cmd := m.deliver(msg)
	if m.loader.Timetable == nil {
		return m, cmd
	}
	env := m.env()
	cmd = tea.Batch(cmd, m.Form.LookUp(env.Timetable), m.asker.Ask(env))
	m.follow() // asking may have withdrawn the answer, or moved the tab's selection to the asked time
	return m, tea.Batch(cmd, m.live.Fetch(m.Answer.Uses, m.env()), m.live.Tick(m.AtHome || m.FollowsClock(), env))
}

// deliver handles a message, and then every message that the panes and the parts have told meanwhile.
func (m *model) deliver(msg tea.Msg) tea.Cmd {
	cmd := m.handle(msg)
	for len(m.told) > 0 {
		msg, m.told = m.told[0], m.told[1:]
		cmd = tea.Batch(cmd, m.handle(msg))
	}
	m.follow()
	return cmd
}

// handle gives a key or the mouse to the one pane that it is meant for. It shows any other message to all the parts,
// and to the panes that take more than keys.
func (m *model) handle(msg tea.Msg) tea.Cmd {
	switch msg := msg.(type) {
	case tea.KeyMsg:
		return m.typed(msg)
	case tea.MouseMsg:
		return m.pointed(msg)
	case loadedMsg:
		return m.loaded(msg)
	}
	m.arrange(msg)
	env := m.env()
	return tea.Batch(
		m.loader.Update(msg, env), m.live.Update(msg, env), m.asker.Update(msg, env),
		m.Form.Update(msg, env), m.Tab().Update(msg, env), m.home.Update(msg, env), m.settings.Update(msg, env),
	)
}

// arrange takes the messages that concern the focus, the layout or the scene.
func (m *model) arrange(msg tea.Msg) {
	switch msg := msg.(type) {
	case tea.WindowSizeMsg:
		if msg.Width > 0 && msg.Height > 0 {
			m.width, m.height = msg.Width, msg.Height
		}
	case theme.Background:
		m.theme = m.theme.On(msg)
	case panes.Toast:
		m.toast = msg
	case panes.Focus:
		m.move(msg)
	case panes.Entered:
		m.moveOn()
	case panes.Show:
		m.overlay = msg.Overlay
	case panes.ShowHelp:
		m.overlay = &m.help
	case panes.Close:
		m.overlay = nil
	case panes.Visit:
		m.visit(m.tabFor(msg.Kind), msg)
	case panes.Pick:
		m.pick(msg)
	case panes.OpenStar:
		m.openStar(journey.Query(msg))
	case home.ChangedMsg:
		m.Form.OfferRecent(m.loader.Timetable) // a place may have got a name
	}
}

// loaded hands out the timetable and what the user has stored, and starts the parts that need the timetable.
func (m *model) loaded(msg loadedMsg) tea.Cmd {
	if m.loader.err = msg.err; msg.err != nil {
		return tea.Quit
	}
	t := msg.Timetable
	m.loader.Loaded, m.loader.notes = msg.Loaded, msg.notes
	m.settings.Query, m.settings.Usual = m.config.Fit(m.settings.Query, t), t.DefaultWalking()
	found := msg.found.Options()
	for i, o := range m.settings.Query.Options() {
		if _, needsFinding := o.Value.(option.Finder); needsFinding {
			o.Put(found[i].Items())
		}
	}
	m.home.Entries, m.Form.Recent, m.toast = msg.stars, msg.recent, panes.Toast(cmp.Or(m.loader.notes...))
	m.AtHome = m.home.HasAny() && !slices.ContainsFunc(m.Form.Ends[:], func(p search.Place) bool { return !p.IsEmpty() })
	m.Form.OfferRecent(t)
	return tea.Batch(loadForMap(m.ctx, t), m.asker.Start(t), m.live.Start(t))
}

func (m *model) tell(msgs ...tea.Msg) { m.told = append(m.told, msgs...) }

// inTurn is Env.Store: it makes a command wait until the command of the previous call has finished.
func (m *model) inTurn(cmd tea.Cmd) tea.Cmd {
	before, done := m.lastStored, make(chan struct{})
	m.lastStored = done
	return func() tea.Msg {
		defer close(done)
		if before != nil {
			<-before
		}
		return cmd()
	}
}

// env returns what the panes and the parts know of the explorer.
func (m *model) env() panes.Env {
	return panes.Env{
		Loaded: m.loader.Loaded, Context: m.ctx, Tell: m.tell, Store: m.inTurn, After: m.after, Theme: m.theme, Now: m.config.Now(),
		From: m.Form.End(panes.OnFrom), To: m.Form.End(panes.OnTo), Uses: m.Uses(), IsLive: m.live.IsOn, IsStarred: m.isStarred,
		Focus: m.focus, AtHome: m.AtHome, CanGoBack: len(m.history) > 0, Overlay: m.overlay, Page: m.pageRows(),
		HasRows: m.HasRows(), Spinner: m.asker.Spinner(), Took: m.Answer.Took, Reviews: m.Answer.Reviewed,
	}
}

func (m *model) isStarred() bool { return m.home.Find(m.asker.Query(), m.settingsBeforeStar()) >= 0 }

// inForce returns all that differs from the defaults for the open tab.
func (m *model) inForce() []panes.Condition {
	inForce := m.settings.InForce(m.asker.Query(), m.Uses(), func() { m.Form.Ends[panes.OnVia].Choose(data.Match{}) })
	if own := m.Tab().About().InForce; own != nil {
		return append(inForce, own(m.env())...)
	}
	return inForce
}
