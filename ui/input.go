package ui

import (
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"perron/engine"
	"perron/ui/internal/drawing/theme"
	"perron/ui/internal/panes"
	"perron/ui/internal/panes/keys"
	"perron/ui/internal/wording/itinerary"
)

// typed takes the keys that work everywhere, and hands on the others one by one.
func (m *model) typed(key tea.KeyMsg) tea.Cmd {
	m.toast = ""
	m.heed()
	inField := m.focus.isField() && m.overlay == nil
	switch {
	case key.Type == tea.KeyCtrlC:
		return tea.Quit
	case key.Type == tea.KeyCtrlZ:
		return m.suspend()
	case key.Alt && !inField, key.Alt && key.Type == tea.KeyEsc:
		// Esc and a key that follows it closely arrive as one.
		key.Alt = false
		return tea.Batch(m.typed(tea.KeyMsg{Type: tea.KeyEsc}), m.typed(key))
	case key.Type == tea.KeyRunes && len(key.Runes) > 1 && !key.Paste && !inField:
		// So do letters that are typed fast, or a key that is held.
		return tea.Batch(m.typed(tea.KeyMsg{Type: tea.KeyRunes, Runes: key.Runes[:1]}), m.typed(tea.KeyMsg{Type: tea.KeyRunes, Runes: key.Runes[1:]}))
	case keys.Is(key, keys.Pane) && m.overlay == nil:
		return m.cycle(-keys.Direction(key, keys.Pane))
	}
	cmd := m.dispatch(key)
	if m.atHome && m.focus == onFrom && (!m.ends[onFrom].IsEmpty() || inField && key.Type == tea.KeyBackspace) {
		m.atHome = false // typing starts a new search, and backspace shows the recent places
	}
	return cmd
}

// heed notes that the user has seen what is on show.
func (m *model) heed() { m.upset, m.answer.heeded, m.idleTicks = nil, true, 0 }

// taker is a pane's Update, or one of its kind.
type taker func(tea.KeyMsg, panes.Env) panes.Event

// takers returns who may have a key, in their order.
func (m *model) takers() []taker {
	field, inField := m.field()
	switch {
	case m.overlay != nil:
		return []taker{m.overlay.Update}
	case m.atHome && m.focus == onFrom:
		return []taker{m.homeTakes, field.Update}
	case m.atHome && !inField:
		return []taker{m.home.Update, m.time.Command, m.settings.Command, m.conditions.Command}
	case inField:
		return []taker{field.Update}
	case m.focus == onLegs:
		return []taker{m.chart.Update, m.legs.Update, m.tab().Update, m.time.Command, m.settings.Command, m.conditions.Command}
	}
	return []taker{m.chart.Update, m.tab().Update, m.time.Command, m.settings.Command, m.conditions.Command}
}

// dispatch gives a key to the first pane that has a use for it. What none wants is the root's.
func (m *model) dispatch(key tea.KeyMsg) tea.Cmd {
	env := m.env()
	for _, take := range m.takers() {
		if event := take(key, env); !panes.IsUnused(event) {
			return m.handle(event)
		}
	}
	switch {
	case keys.Is(key, keys.Quit):
		return tea.Quit
	case keys.Is(key, keys.Help) && m.overlay != &m.help:
		m.overlay = &m.help
	case m.overlay == nil:
		return m.navigate(key)
	case keys.Is(key, keys.Back, keys.Enter, keys.Help, keys.Settings, keys.Compare, keys.Alerts):
		m.overlay = nil
	}
	return nil
}

// handle does what a pane asks for.
func (m *model) handle(event panes.Event) (cmd tea.Cmd) {
	switch event := event.(type) {
	case panes.Toast:
		m.toast = string(event)
	case panes.Entered:
		cmd = m.remember(event.Chosen)
		m.moveOn()
	case panes.ToList:
		cmd = m.move(onList)
	case panes.ToLegs:
		m.enter(onLegs)
	case panes.Show:
		m.overlay = event.Overlay
	case panes.Close:
		m.overlay, m.toast = nil, string(event.Toast)
	case panes.EditTo:
		m.enter(onTo)
	case panes.LeaveOut:
		m.leaveOut(event)
	case panes.Name:
		m.overlay, cmd = nil, m.name(event)
	case panes.Open:
		m.openStar(event.Query)
	case panes.SetStar:
		cmd = m.setStar(event)
	case panes.Save:
		m.overlay, cmd = nil, m.save()
	case panes.ToggleLive:
		cmd = m.toggleLive()
	case panes.Step:
		m.time.Step(time.Duration(event))
	case panes.Visit:
		m.visit(event)
	case panes.Pick:
		m.pick(event)
	case panes.Extend:
		cmd = m.extend(event)
	}
	m.follow()
	return cmd
}

// edit gives a field the focus, if the open tab has a use for it.
func (m *model) edit(f focus) {
	if f == onVia && m.kind == engine.Departures {
		m.toast = "A via is for journeys. On a board, e lists only what goes on to a place."
		return
	}
	m.enter(f)
}

// navigate takes the keys that concern several panes.
func (m *model) navigate(key tea.KeyMsg) tea.Cmd {
	switch {
	case keys.Is(key, keys.Enter) && m.needsTo() && m.ends[onFrom].Value().Ref != "":
		m.enter(onTo)
	case keys.Is(key, keys.Enter):
		m.enter(onFrom)
	case keys.Is(key, keys.Back):
		m.back()
	case keys.Is(key, keys.Edit):
		m.edit(focus(keys.Index(key, keys.Edit)) % onList)
	case keys.Is(key, keys.Tabs):
		m.open(tabKinds[keys.Index(key, keys.Tabs)])
	case keys.Is(key, keys.Home):
		m.goHome()
	case keys.Is(key, keys.Star):
		return m.toggleStar()
	case keys.Is(key, keys.Without, keys.Avoid) && len(m.selected().Legs) > 0:
		m.toast = "Press enter, and pick a leg: x leaves out its line, X its operator, A its stop."
	case keys.Is(key, keys.Name):
		m.openNamer()
	case keys.Is(key, keys.Pareto) && m.kind == engine.TradeOffs:
		m.open(engine.Journeys)
	case keys.Is(key, keys.Pareto):
		m.open(engine.TradeOffs)
	case keys.Is(key, keys.Board):
		m.visit(panes.Visit{Tab: engine.Departures})
	case keys.Is(key, keys.Swap):
		m.ends[onFrom], m.ends[onTo] = m.ends[onTo], m.ends[onFrom]
	case keys.Is(key, keys.ArriveBy) && m.needsTo() && m.kind != engine.Day:
		m.arriveBy = !m.arriveBy
	case keys.Is(key, keys.ArriveBy):
		m.toast = "Arrive-by is for journeys and trade-offs."
	case keys.Is(key, keys.Now):
		m.now = m.config.Now().Truncate(time.Minute)
		m.time.Set(time.Time{})
	case keys.Is(key, keys.Live):
		return m.toggleLive()
	case keys.Is(key, keys.Alerts):
		m.openBulletin()
	case keys.Is(key, keys.Copy) && len(m.selected().Legs) > 0:
		m.toast = "Copied the journey, if this terminal lets programs set the clipboard."
		return m.say(ansi.SetSystemClipboard(itinerary.Sheet(theme.Plain(), m.selected(), 0)))
	}
	return nil
}
