package ui

import (
	"cmp"

	tea "github.com/charmbracelet/bubbletea"

	"perron/data"
	"perron/data/store"
	"perron/engine/journey"
	"perron/ui/internal/panes"
	"perron/ui/internal/panes/home"
	"perron/ui/internal/starred"
	"perron/ui/internal/wording/format"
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
// perron may have changed them too. The change returns what to say of it.
func (m *model) changeStars(change func() (toast string, err error)) tea.Cmd {
	t, stars := m.timetable, m.config.Stars
	return m.inTurn(func() tea.Msg {
		toast, err := change()
		if err != nil {
			return toastMsg(format.Sentence(err.Error()))
		}
		entries, err := starsIn(t, stars)
		if err != nil {
			return toastMsg(format.Sentence(err.Error()))
		}
		return starsMsg{entries, toast}
	})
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
		return m.changeStars(func() (string, error) {
			return "Starred. perron now opens on it, and 0 shows all your stars.", stars.Add(e.Star)
		})
	}
	return m.changeStars(func() (string, error) { return "The star is off. Press * to put it back.", stars.Remove(e.Star) })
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
