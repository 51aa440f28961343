package ui

import (
	"cmp"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"perron/data"
	"perron/data/store"
	"perron/ui/internal/panes"
	"perron/ui/internal/wording/notice"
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
	place.Matched, place.Marks = "", nil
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

// offerRecent gives each pane the user's own places and then the recent ones, less those of the other panes.
func (m *model) offerRecent() {
	var offered []data.Match
	recent := m.recent
	for _, alias := range m.aliases() {
		own := data.Match{Place: data.Place{End: alias.End}, Matched: alias.Name}
		if i := slices.IndexFunc(recent, func(r data.Match) bool { return r.Ref == own.Ref }); i >= 0 {
			own.Modes, own.Lines = recent[i].Modes, recent[i].Lines
		}
		offered, recent = append(offered, own), without(recent, own)
	}
	for i := range m.ends {
		list := slices.Concat(offered, recent)
		for other := range m.ends {
			if other != i {
				list = without(list, m.ends[other].Value())
			}
		}
		m.ends[i].SetRecent(list)
	}
}

func (m *model) aliases() []data.Alias {
	if m.timetable == nil {
		return nil
	}
	return m.timetable.Aliases()
}

// openNamer offers to name the selected stop, or one of the fields' places.
func (m *model) openNamer() {
	var ends []data.End
	if m.focus == onLegs {
		ends = append(ends, m.legs.Place(m.timetable))
	}
	for i := range m.ends {
		ends = append(ends, m.ends[i].Value().End)
	}
	if namer := search.NewNamer(ends...); namer != nil {
		m.overlay = namer
	} else {
		m.toast = "Fill in From or To, and then press N to name it."
	}
}

// name stores the user's name for an end. The starred queries may go by it.
func (m *model) name(e panes.Name) tea.Cmd {
	t, places := m.timetable, m.config.Places
	return m.changeStars(func() (string, error) {
		replaced, err := places.Put(e.Name, store.Keep(t, e.End))
		_ = places.GiveTo(t) // what is wrong with the others was said at the start
		toast := e.End.Name + " is now “" + e.Name + "”"
		if replaced != nil {
			return toast + ": " + notice.Replaced(*replaced) + ".", err
		}
		return toast + ", wherever you type a place.", err
	})
}

func without(places []data.Match, place data.Match) []data.Match {
	return slices.DeleteFunc(slices.Clone(places), func(m data.Match) bool { return m.Ref == place.Ref })
}
