package ui

import (
	"slices"
	"strings"
	"time"

	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/panes"
	"perron/ui/internal/panes/help"
	"perron/ui/internal/starred"
	"perron/ui/internal/wording/format"
	"perron/ui/internal/wording/itinerary"
	"perron/ui/internal/wording/notice"
	"perron/ui/search"
)

// notes returns the warnings that stand above the footer, the most pressing first.
func (m *model) notes() []string {
	if m.timetable == nil {
		return nil
	}
	notes := m.upsetNotes()
	if m.hasRows() {
		notes = append(notes, m.warnings()...)
	}
	notes = append(notes, m.liveNotes()...)
	if unknown := m.provisions(); (m.hasRows() || m.atHome) && len(unknown) > 0 {
		notes = append(notes, unknown[0])
	}
	var aboutFeeds []string
	if m.moved {
		aboutFeeds = append(aboutFeeds, "no service today, so showing "+m.time.At().Format(time.DateOnly))
	}
	aboutFeeds = append(aboutFeeds, notice.Coverage(m.feeds, m.time.At(), m.now)...)
	if !m.isBoxed() || m.isLive { // or the header has it
		aboutFeeds = append(aboutFeeds, notice.Expired(m.feeds, m.time.At(), m.now)...)
	}
	if len(aboutFeeds) > 0 {
		notes = append(notes, strings.Join(aboutFeeds, " · "))
	}
	if m.isDemo() && (m.width < len(notice.Demo)+10 || m.height < boxedHeight) {
		notes = append(notes, "Demo: invented times. Real ones: see ?")
	}
	return notes
}

// liveNotes returns a line for the sources that fail, and one for the alerts of whole operators.
func (m *model) liveNotes() (notes []string) {
	if m.isLive && (!m.isBoxed() || m.isDemo()) { // or the header has it
		notes = append(notes, m.liveStatus(m.width-2).String())
	}
	if troubles := notice.Troubles(m.news); len(troubles) > 0 {
		notes = append(notes, strings.Join(troubles, " · "))
	}
	if general := m.answer.Alerts; m.answer.given && len(general) > 0 {
		mark := itinerary.AlertMark + " "
		if len(general) > 1 {
			mark += format.Count(len(general), "alert") + " · "
		}
		notes = append(notes, mark+itinerary.Headline(general[0]))
	}
	return notes
}

// warnings returns those about the answer.
func (m *model) warnings() []string {
	reply := m.answer.Reply
	var cancelled string
	if m.upset == nil { // or its note says the same
		cancelled = notice.Cancelled(reply)
	}
	all := append([]string{cancelled, notice.Beyond(reply), notice.Causes(reply, notice.Condition), notice.Stopped(reply)}, notice.Ends(reply)...)
	return slices.DeleteFunc(all, func(warning string) bool { return warning == "" })
}

// provisions returns what is not known of wheelchairs and bikes, as far as the query asks for those.
func (m *model) provisions() []string {
	q := m.settings.Query
	for i := 0; m.atHome && i < len(m.home.Entries); i++ {
		q = starred.Under(q, m.home.Entries[i].Query)
	}
	return notice.Provisions(q, m.feeds, m.streets)
}

// allNotes returns what the help screen says beneath the keys, where there is room for all of it.
func (m *model) allNotes() []string {
	if m.isDemo() {
		return []string{"This is a demo with invented times. For real ones, run: perron feeds add belgium, or: perron --feed PATH"}
	}
	return slices.Concat(m.warnings(), m.provisions(), notice.Coverage(m.feeds, m.time.At(), m.now), notice.Expired(m.feeds, m.time.At(), m.now), m.loadNotes())
}

func (m *model) viewNotes(c screen.Canvas) {
	for y, note := range m.notes() {
		c.Draw(0, y, m.theme.Warning.Of(note))
	}
}

func (m *model) viewFooter(c screen.Canvas) {
	if m.toast != "" {
		c.Draw(0, 0, m.theme.Accent.Of(m.toast))
		return
	}
	help.Footer(c, m.theme, m.hints(), m.lastingHints()...)
}

// hints returns those of the pane that is in use and, if there is something to read, the key for that.
func (m *model) hints() []panes.Hint {
	hints := m.paneHints()
	switch {
	case m.overlay != nil || m.focus.isField() || m.chart.IsRoaming():
	case len(m.alerts()) > 0:
		return slices.Insert(hints, 1, "i: alerts")
	case len(notice.Troubles(m.news)) > 0:
		return slices.Insert(hints, 1, "i: sources")
	}
	return hints
}

func (m *model) paneHints() []panes.Hint {
	env := m.env()
	field, inField := m.field()
	switch {
	case m.overlay != nil:
		return m.overlay.Hints(env)
	case m.atHome && m.focus == onFrom:
		return []panes.Hint{"type: new search", "enter: open", "↑↓: select", "esc: commands"}
	case inField:
		return field.Hints(env)
	case m.atHome:
		return m.home.Hints(env)
	case m.chart.IsRoaming():
		return m.chart.Hints(env)
	case !env.HasRows:
		return []panes.Hint{"f: from", "t: to", "w: when", "1-5: tabs", "o: settings", "n: now", "v: via", "z: map"}
	case m.chart.Large:
		return m.chart.Hints(env)
	case m.focus == onLegs:
		return m.legs.Hints(env)
	}
	return m.tab().Hints(env)
}

// lastingHints returns how to get help and how to quit. In a field, letters do neither.
func (m *model) lastingHints() []panes.Hint {
	field, inField := m.field()
	_, isNaming := m.overlay.(*search.Namer)
	switch {
	case isNaming:
		return []panes.Hint{"ctrl+c: quit"}
	case m.overlay == &m.help:
		return []panes.Hint{"q: quit"}
	case m.overlay != nil || !inField:
		return []panes.Hint{"?: help", "q: quit"}
	case field.IsEmpty():
		return []panes.Hint{"?: help", "ctrl+c: quit"}
	}
	return []panes.Hint{"f1: help", "ctrl+c: quit"}
}
