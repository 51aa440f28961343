package ui

import (
	"cmp"
	"slices"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"perron/data"
	"perron/data/store"
	"perron/engine"
	"perron/engine/journey"
	"perron/ui/internal/panes"
	"perron/ui/internal/panes/home"
	"perron/ui/internal/panes/keys"
	"perron/ui/internal/starred"
	"perron/ui/internal/watch"
)

// starsMsg has the starred queries as they are stored now, and what came of changing them.
type starsMsg struct {
	entries []home.Entry
	toast   string
}

// starsIn returns the stored stars in a timetable.
func starsIn(t *data.Timetable, stars *store.Stars) ([]home.Entry, error) {
	all, err := stars.List()
	entries := make([]home.Entry, len(all))
	for i, star := range all {
		entries[i].Star = star
		entries[i].Query, entries[i].Err = starred.Query(t, star)
	}
	return entries, err
}

// changeStars does something to what is stored, off the event loop, and then reads the stars anew. Another
// perron may have changed them too.
func (m *model) changeStars(toast string, change func() error) tea.Cmd {
	t, stars := m.timetable, m.config.Stars
	return m.inTurn(func() tea.Msg {
		if err := change(); err != nil {
			return toastMsg(sentence(err.Error()))
		}
		entries, err := starsIn(t, stars)
		if err != nil {
			return toastMsg(sentence(err.Error()))
		}
		return starsMsg{entries, toast}
	})
}

// storedMsg says that a change is stored, and what came of it.
type storedMsg struct{ outcome tea.Msg }

// inTurn makes a command wait for the last that was made so. Changes are then stored in the order of their keys.
func (m *model) inTurn(cmd tea.Cmd) tea.Cmd {
	before, done := m.lastStored, make(chan struct{})
	m.lastStored = done
	m.storing++
	return func() tea.Msg {
		defer close(done)
		if before != nil {
			<-before
		}
		return storedMsg{cmd()}
	}
}

func (m *model) starsChanged(msg starsMsg) {
	m.home.Set(msg.entries, m.atHome)
	m.toast = cmp.Or(msg.toast, m.toast)
	m.offerRecent()
}

// toggleStar stars the query of the fields, or takes its star off.
func (m *model) toggleStar() tea.Cmd {
	q := m.query()
	if q.From.Ref == "" || q.To.Ref == "" {
		m.toast = "A star is for a journey: fill in From and To, and open tab 1."
		return nil
	}
	if i := m.starOf(q); i >= 0 {
		return m.setStar(panes.SetStar{Star: m.home.Entries[i].Star})
	}
	return m.setStar(panes.SetStar{Star: starred.Of(m.timetable, q), On: true})
}

func (m *model) setStar(e panes.SetStar) tea.Cmd {
	stars := m.config.Stars
	if e.On {
		return m.changeStars("Starred. perron now opens on it, and 0 shows all your stars.", func() error { return stars.Add(e.Star) })
	}
	return m.changeStars("The star is off. Press * to put it back.", func() error { return stars.Remove(e.Star) })
}

func (m *model) isStarred() bool {
	return !m.atHome && m.needsTo() && len(m.home.Entries) > 0 && m.starOf(m.query()) >= 0
}

// starOf returns the place of a query's star, or -1. One that was opened has the settings' conditions too.
func (m *model) starOf(q journey.Query) int {
	var settings journey.Query
	if i := m.openedFrom(); i >= 0 {
		settings = *m.history[i].before
	}
	return m.home.Find(func(own journey.Query) bool {
		return starred.Same(own, q) || starred.Same(starred.Under(settings, own), q)
	})
}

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
