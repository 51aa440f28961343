package ui

import (
	"slices"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"perron/data"
	"perron/ui/internal/drawing/theme"
	"perron/ui/internal/panes"
	"perron/ui/internal/panes/bulletin"
	"perron/ui/internal/panes/keys"
	"perron/ui/internal/wording/itinerary"
	"perron/ui/internal/wording/notice"
	"perron/ui/search"
)

// typed takes the keys that work everywhere, and dispatches the other keys one by one.
func (m *model) typed(key tea.KeyMsg) tea.Cmd {
	m.toast = ""
	m.noteSeen()
	inField := m.focus.IsField() && m.overlay == nil
	switch {
	case key.Type == tea.KeyCtrlC:
		return tea.Quit
	case key.Type == tea.KeyCtrlZ:
		return suspend(m.env())
	case key.Alt && !inField, key.Alt && key.Type == tea.KeyEsc:
		// Esc and a key that follows it closely arrive as one message.
		key.Alt = false
		return tea.Batch(m.deliver(tea.KeyMsg{Type: tea.KeyEsc}), m.deliver(key))
	case key.Type == tea.KeyRunes && len(key.Runes) > 1 && !key.Paste && !inField:
		// Letters that are typed fast, or a key that is held, arrive as one message too.
		return tea.Batch(m.deliver(tea.KeyMsg{Type: tea.KeyRunes, Runes: key.Runes[:1]}), m.deliver(tea.KeyMsg{Type: tea.KeyRunes, Runes: key.Runes[1:]}))
	case keys.Pane.Matches(key) && m.overlay == nil:
		m.cycle(-keys.Pane.Direction(key))
		return nil
	}
	cmd := m.dispatch(key)
	if m.AtHome && m.focus == panes.OnFrom && (!m.Form.Ends[panes.OnFrom].IsEmpty() || inField && key.Type == tea.KeyBackspace) {
		m.AtHome = false // typing starts a new search, and backspace shows the recent places
	}
	return cmd
}

// noteSeen notes that the user has seen what is on show.
func (m *model) noteSeen() { m.Answer.IsSeen, m.Answer.Failed, m.live.IdleTicks = true, nil, 0 }

// dispatch gives a key to the first pane whose KeyMap takes it. A key that no pane takes is the root's.
func (m *model) dispatch(key tea.KeyMsg) tea.Cmd {
	env := m.env()
	for _, pane := range m.listeners() {
		if env := m.envFor(pane, env); pane.KeyMap(env).Takes(key) {
			return pane.Update(key, env)
		}
	}
	return m.keyMap(env).Update(key)
}

// keyMap lists the actions that concern several panes. Its hints are for a tab with no rows.
func (m *model) keyMap(env panes.Env) keys.Map {
	actions := []keys.Action{keys.Quit.Run(func() tea.Cmd { return tea.Quit })}
	exits := []keys.Hint{keys.Quit.Hint("quit")}
	if m.overlay != &m.help {
		actions = append(actions, keys.Help.Do(env.Telling(panes.ShowHelp{})))
		exits = slices.Insert(exits, 0, keys.Help.Hint("help"))
	}
	if m.overlay != nil {
		closers := keys.Join("close", keys.Back, keys.Enter, keys.Help, keys.Settings, keys.Compare, keys.Alerts)
		return keys.Map{Actions: append(actions, closers.Do(env.Telling(panes.Close{}))), Exits: exits}
	}
	for i, tab := range m.Tabs {
		actions = append(actions, tab.About().Shortcut.Do(func() { m.shortcut(i) }))
	}
	tabs, hasJourney := keys.Tabs(len(m.Tabs)), len(m.Selected().Legs) > 0
	toast := func(text panes.Toast) func() { return env.Telling(text) }
	actions = append(actions,
		tabs.Handle(func(key tea.KeyMsg) { m.open(tabs.Index(key)) }),
		keys.Enter.Do(env.Telling(panes.OnTo)).If(env.Uses.To && env.From.Ref != ""),
		keys.Enter.Do(env.Telling(panes.OnFrom)),
		keys.Back.Do(m.back),
		keys.From.Do(env.Telling(panes.OnFrom)),
		keys.To.Do(env.Telling(panes.OnTo)),
		keys.Via.Do(env.Telling(panes.OnVia)).If(env.Uses.Via),
		keys.Via.Do(toast("A via is for journeys. On a board, e lists only what goes on to a place.")),
		keys.When.Do(env.Telling(panes.OnTime)),
		keys.Swap.Do(m.Form.Swap),
		keys.Now.Do(func() {
			m.asker.Now = env.Now.Truncate(time.Minute)
			m.Form.Time.Set(time.Time{})
		}),
		keys.Home.Do(m.goHome),
		keys.Star.Run(func() tea.Cmd { return m.home.Toggle(m.asker.Query(), m.settingsBeforeStar(), env) }),
		keys.Name.Do(m.openNamer),
		keys.Live.Do(env.Telling(panes.ToggleLive{})),
		keys.Alerts.Do(func() { m.overlay = &bulletin.Model{Alerts: m.Alerts, News: &m.live.News} }).If(env.IsLive),
		keys.Alerts.Do(toast("Alerts come with live times: press L to switch those on.")),
		keys.Copy.Run(m.copyJourney).If(hasJourney),
		keys.Join("", keys.NoLine, keys.NoOperator, keys.Avoid).
			Do(toast("Press enter, and pick a leg: x leaves out its line, X its operator, A its stop.")).If(hasJourney),
	)
	return keys.Map{Actions: actions, Exits: exits, Hints: []keys.Hint{
		keys.From.Hint("from"), keys.To.Hint("to"), keys.When.Hint("when"), tabs.Hint("tabs"),
		keys.Settings.Hint("settings"), keys.Now.Hint("now"), keys.Via.Hint("via"), keys.Roam.Hint("map"),
	}}
}

// shortcut opens a tab by its own letter. From the tab itself, the letter leads back to the journeys.
func (m *model) shortcut(tab int) {
	switch {
	case m.Tabs[tab].About().IsDetour:
		m.visit(tab, panes.Visit{})
	case tab == m.Open:
		m.open(journeysTab)
	default:
		m.open(tab)
	}
}

// openNamer offers to name the selected stop, or one of the fields' places.
func (m *model) openNamer() {
	ends := []data.End{m.Form.End(panes.OnFrom), m.Form.End(panes.OnTo), m.Form.End(panes.OnVia)}
	if m.focus == panes.OnLegs {
		ends = slices.Insert(ends, 0, m.legs.Place(m.loader.Timetable))
	}
	m.tell(search.Name(m.config.Places, ends...))
}

func (m *model) copyJourney() tea.Cmd {
	m.toast = "Copied the journey, if this terminal lets programs set the clipboard."
	return say(m.terminal, ansi.SetSystemClipboard(itinerary.Sheet(theme.Plain(), m.Selected(), 0)))
}

// footerKeys returns the hints and the exits for the footer, each from the first KeyMap that has any.
func (m *model) footerKeys(env panes.Env) keys.Map {
	footer := m.keyMap(env)
	for _, pane := range slices.Backward(m.listeners()) {
		own := pane.KeyMap(m.envFor(pane, env))
		if len(own.Hints) > 0 && (pane != m.Tab() || env.HasRows) {
			footer.Hints = own.Hints
		}
		if len(own.Exits) > 0 {
			footer.Exits = own.Exits
		}
	}
	switch {
	case m.overlay != nil || m.focus.IsField() || m.mapView.IsRoaming:
	case len(m.Alerts()) > 0:
		footer.Hints = slices.Insert(footer.Hints, 1, keys.Alerts.Hint("alerts"))
	case len(notice.Troubles(m.live.News)) > 0:
		footer.Hints = slices.Insert(footer.Hints, 1, keys.Alerts.Hint("sources"))
	}
	return footer
}

// helpContent returns the keys and the notes of the help screen.
func (m *model) helpContent() ([]keys.Section, []string) {
	env := m.env()
	var keyMaps []keys.Map
	for _, tab := range m.Tabs {
		keyMaps = append(keyMaps, tab.KeyMap(env))
	}
	return keys.Sections(len(m.Tabs), append(keyMaps, m.mapView.KeyMap(env))), m.status().AllNotes(m.loader.notes)
}
