package ui

import (
	"reflect"
	"slices"
	"time"

	"perron/data"
	"perron/engine"
	"perron/engine/journey"
	"perron/ui/internal/asking"
	"perron/ui/internal/panes"
	"perron/ui/internal/starred"
	"perron/ui/legs"
)

// deepestHistory is how many scenes Esc can go back through.
const deepestHistory = 50

// scene is where in the explorer the user is: all that Esc brings back.
type scene struct {
	asking.Scene
	focus panes.Focus
	legs  legs.Model
	// before has the settings as they were until a starred query was opened from this scene, and is otherwise nil.
	before *journey.Query
}

// tabFor returns the index of the first tab that asks for a kind of search.
func (s *scene) tabFor(kind engine.Kind) int {
	return max(0, slices.IndexFunc(s.Tabs, func(tab panes.Tab) bool { return tab.About().Kind == kind }))
}

// open opens a tab, for the same query.
func (s *scene) open(tab int) { s.Open, s.focus, s.AtHome = tab, panes.OnList, false }

// follow puts the selected journey in the pane of the legs. With no journey, that pane gives up the focus.
func (s *scene) follow() {
	if j := s.Selected(); len(j.Legs) > 0 {
		s.legs.Show(j, s.Answer.Request.Query.At, !s.Uses().To && !s.Answer.Request.Board.Arrivals)
	} else if s.focus == panes.OnLegs {
		s.focus = panes.OnList
	}
}

// keepScene keeps a copy of the scene for Esc to come back to. Each tab is a pointer, so the struct behind it is copied too.
func (m *model) keepScene(before *journey.Query) {
	kept := m.scene
	kept.Tabs, kept.before = nil, before
	for _, tab := range m.Tabs {
		clone := reflect.New(reflect.TypeOf(tab).Elem())
		clone.Elem().Set(reflect.ValueOf(tab).Elem())
		kept.Tabs = append(kept.Tabs, clone.Interface().(panes.Tab))
	}
	m.history = append(m.history[max(0, len(m.history)-deepestHistory):], kept)
}

// back returns to the scene before, or else to the first field.
func (m *model) back() {
	if len(m.history) == 0 {
		m.enter(panes.OnFrom)
		return
	}
	m.scene, m.history = m.history[len(m.history)-1], m.history[:len(m.history)-1]
	m.AtHome = m.AtHome && len(m.home.Entries) > 0 // the stars may have gone meanwhile
	if m.before != nil {
		m.settings.Without, m.settings.Needs = m.before.Without, m.before.Needs
	}
}

// visit opens a tab with other ends or another time, in such a way that Esc comes back.
func (m *model) visit(tab int, v panes.Visit) {
	m.keepScene(nil)
	m.open(tab)
	for end, place := range []data.Match{v.From, v.To} {
		if place.Ref != "" {
			m.Form.Ends[end].Choose(place)
			m.Form.Time.ArriveBy = false
		}
	}
	if !v.Leave.IsZero() {
		m.Form.Time.Set(v.Leave.Truncate(time.Minute))
	}
	if m.Uses().To {
		m.mapView.Large = false
	}
}

// pick makes a spot of the map an end. The map keeps the keys until the tab has all the ends that it needs.
func (m *model) pick(p panes.Pick) {
	m.keepScene(nil)
	tab, end := m.Open, panes.OnFrom
	if p.IsTo {
		end = panes.OnTo
	}
	if p.IsTo && !m.Uses().To {
		tab = journeysTab
	}
	m.open(tab)
	m.Form.Ends[end].Choose(p.Spot)
	if _, isComplete := m.asker.Request(m.env()); isComplete {
		m.mapView.Rest()
	}
}

// openStar fills the fields with a starred query. The star's conditions hold until Esc comes back.
func (m *model) openStar(own journey.Query) {
	q := starred.Under(m.settings.Query, own)
	m.keepScene(new(m.settings.Query))
	m.open(journeysTab)
	m.Form.Fill(q.From, q.To, q.Needs.Via.Place)
	q.From, q.To, q.Needs.Via.Place = data.End{}, data.End{}, data.End{}
	m.settings.Query = q
}

// starScene returns the index in the history of the scene from which a starred query was opened, or -1.
func (m *model) starScene() int {
	return slices.IndexFunc(m.history, func(s scene) bool { return s.before != nil })
}

// settingsBeforeStar returns the settings under which a starred query was opened, or else the zero query.
func (m *model) settingsBeforeStar() journey.Query {
	if i := m.starScene(); i >= 0 {
		return *m.history[i].before
	}
	return journey.Query{}
}

// goHome shows the starred queries, in such a way that Esc comes back.
func (m *model) goHome() {
	switch i := m.starScene(); {
	case len(m.home.Entries) == 0:
		m.toast = "Nothing is starred yet: press * on a journey."
	case i >= 0:
		m.history = m.history[:i+1]
		m.back()
		m.focus = panes.OnList
	case !m.AtHome:
		m.keepScene(nil)
		m.open(journeysTab)
		m.Form.Fill(data.End{}, data.End{}, data.End{})
		m.Form.Time.Set(time.Time{})
		m.AtHome, m.Form.Time.ArriveBy, m.Answer = true, false, asking.Answer{Uses: m.Answer.Uses}
	}
}
