package ui

import (
	"slices"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"perron/data"
	"perron/data/store"
	"perron/engine"
	"perron/engine/journey"
	"perron/ui/internal/panes"
	"perron/ui/internal/panes/keys"
	"perron/ui/internal/starred"
	"perron/ui/internal/watch"
)

// openedFrom returns the place in the history of the scene from which a starred query was opened, or -1.
func (m *model) openedFrom() int {
	return slices.IndexFunc(m.history, func(s scene) bool { return s.before != nil })
}

// goHome shows the starred queries, in such a way that Esc comes back.
func (m *model) goHome() {
	switch {
	case len(m.home.Entries) == 0:
		m.toast = "Nothing is starred yet: press * on a journey."
	case m.openedFrom() >= 0:
		m.history = m.history[:m.openedFrom()+1]
		m.back()
		m.focus = onList
	case !m.atHome:
		m.remain()
		m.clearFields()
		m.atHome, m.focus = true, onList
	}
}

func (m *model) clearFields() {
	for i := range m.ends {
		m.ends[i].Choose(data.Match{})
	}
	m.kind, m.arriveBy, m.answer = engine.Journeys, false, answer{}
	m.time.Set(time.Time{})
}

// openStar asks a starred query. Its conditions hold until Esc comes back.
func (m *model) openStar(own journey.Query) {
	q := starred.Under(m.settings.Query, own)
	m.remain()
	m.history[len(m.history)-1].before = new(m.settings.Query)
	m.open(engine.Journeys)
	for i, end := range []data.End{q.From, q.To, q.Needs.Via.Place} {
		m.ends[i].Choose(data.Match{Place: data.Place{End: end}})
	}
	q.Needs.Via.Place = data.End{}
	m.settings.Query.Without, m.settings.Query.Needs = q.Without, q.Needs
	m.atHome = false
}

// homeTakes is the Update of the starred queries while From has the focus. Typing is the field's.
func (m *model) homeTakes(key tea.KeyMsg, env panes.Env) panes.Event {
	if keys.IsText(key) && !keys.Is(key, keys.Star) {
		return panes.Unused{}
	}
	return m.home.Update(key, env)
}

// askAtHome asks, while the engine is free, for the next starred query whose answer is out of date.
func (m *model) askAtHome() tea.Cmd {
	if len(m.home.Entries) == 0 { // Esc has come back to stars that are gone
		m.atHome = false
		return m.ask()
	}
	if m.asked != (question{}) { // what is under way is for the scene before
		m.engine.Cancel()
		m.asked, m.number = question{}, 0
	}
	if m.number != 0 {
		return nil
	}
	m.now = m.config.Now().Truncate(time.Minute)
	for i, e := range m.home.Entries {
		q := starred.Under(m.settings.Query, e.Query)
		q.Live = m.news.Live
		q.At, m.moved = m.time.Resolve(m.now.In(m.timetable.Zone(q.From)), m.timetable)
		r, last := engine.Request{Query: q, Count: starred.Next, LookOn: q.Horizon == 0, Explain: true}, e.Reply.Request
		if e.Err != nil || questionOf(r) == questionOf(last) && q.Live == last.Query.Live {
			continue
		}
		return m.submit(r, func(reply engine.Reply) panes.Event {
			if i < len(m.home.Entries) && starred.Same(m.home.Entries[i].Query, e.Query) {
				m.home.Entries[i].Reply = reply
			}
			m.uses, m.due = m.usesAtHome(), true
			return nil
		})
	}
	return nil
}

func (m *model) usesAtHome() (uses []store.Use) {
	for _, e := range m.home.Entries {
		if e.Reply.Done {
			uses = slices.Concat(uses, watch.Uses(e.Reply, m.feeds))
		}
	}
	return uses
}
