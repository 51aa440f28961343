package ui

import (
	"cmp"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"perron/data"
	"perron/data/store"
	"perron/ui/search"
)

type (
	matchesMsg struct {
		text    string
		matches []data.Match
	}
	toastMsg string
)

// lookUp asks for the matches that a pane is waiting for, unless they are on their way.
func (m *model) lookUp() tea.Cmd {
	for i := range m.ends {
		if text, wanted := m.ends[i].Wanted(); wanted && !m.lookingUp {
			t := m.timetable
			m.lookingUp = true
			return func() tea.Msg { return matchesMsg{text, t.Search(text, search.Candidates)} }
		}
	}
	return nil
}

func (m *model) matched(msg matchesMsg) tea.Cmd {
	m.lookingUp = false
	var cmds []tea.Cmd
	for i := range m.ends {
		if m.ends[i].Offer(msg.text, msg.matches) {
			cmds = append(cmds, m.remember(m.ends[i].Value()))
		}
	}
	return tea.Batch(cmds...)
}

// recentIn returns the recent places that a timetable has. One whose id has changed is found by its name.
func recentIn(t *data.Timetable, recent *store.Recent) []data.Match {
	places, _ := recent.List() // the next place to be remembered shows what is wrong with the list
	var found []data.Match
	for _, p := range places {
		byRef := t.Search(p.Ref, 1)
		if len(byRef) == 0 {
			byName := slices.DeleteFunc(t.Search(p.Name, 2), func(m data.Match) bool { return m.Name != p.Name && m.Matched != p.Name })
			if len(byName) != 1 {
				continue
			}
			byRef = []data.Match{{Place: byName[0].Place}}
		}
		if len(byRef[0].Stops) == 0 {
			byRef[0].Name = cmp.Or(p.Name, byRef[0].Name) // an address
		}
		if len(found) < search.Candidates && !slices.ContainsFunc(found, func(m data.Match) bool { return m.Ref == byRef[0].Ref }) {
			found = append(found, byRef[0])
		}
	}
	return found
}

// remember puts a place, if there is one, first among the recent ones.
func (m *model) remember(place data.Match) tea.Cmd {
	if place.Ref == "" {
		return nil
	}
	m.recent = slices.Insert(without(m.recent, place), 0, place)
	m.recent = m.recent[:min(len(m.recent), search.Candidates)]
	m.offerRecent()
	recent := m.config.Recent
	return func() tea.Msg {
		if err := recent.Add(store.Place{Name: place.Name, Ref: place.Ref}); err != nil {
			return toastMsg("Recent places are not kept: " + err.Error())
		}
		return nil
	}
}

// offerRecent gives each pane the recent places, less the other pane's.
func (m *model) offerRecent() {
	for i := range m.ends {
		m.ends[i].SetRecent(without(m.recent, m.ends[1-i].Value()))
	}
}

func without(places []data.Match, place data.Match) []data.Match {
	return slices.DeleteFunc(slices.Clone(places), func(m data.Match) bool { return m.Ref == place.Ref })
}
