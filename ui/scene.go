package ui

import (
	"time"

	"perron/data"
	"perron/data/store"
	"perron/engine"
	"perron/engine/journey"
	"perron/ui/internal/panes"
	"perron/ui/internal/panes/board"
	"perron/ui/internal/panes/reach"
	"perron/ui/legs"
	"perron/ui/results"
	"perron/ui/search"
)

// deepestHistory is how many scenes Esc can go back through.
const deepestHistory = 50

// scene is where in the explorer one is. A copy is independent of its original.
type scene struct {
	kind     engine.Kind // of the open tab
	focus    focus
	ends     [2]search.Place // by focus
	time     search.Time
	arriveBy bool

	earliest  results.Earliest
	tradeOffs results.TradeOffs
	board     board.Model
	reach     reach.Model
	legs      legs.Model
	answer    answer
	reviews   panes.Reviews
	// upset, until the next key, is the journey that was selected when it failed; or nil.
	upset *engine.Review
	// uses has those of all answers to the question on show. A feed that live times have driven out of the
	// answer must stay fresh, or it would come back as planned.
	uses []store.Use
}

func newScene(c Config) scene {
	s := scene{
		kind: c.Request.Kind, arriveBy: c.Request.Query.ArriveBy, reach: reach.New(),
		ends: [2]search.Place{search.NewPlace(c.From), search.NewPlace(c.To)}, time: search.NewTime(c.When),
	}
	s.earliest, s.tradeOffs = results.New(c.Request)
	return s
}

// tabs returns them by kind.
func (s *scene) tabs() [4]panes.Tab {
	return [...]panes.Tab{engine.Journeys: &s.earliest, engine.TradeOffs: &s.tradeOffs, engine.Departures: &s.board, engine.Reach: &s.reach}
}

// tab returns the open one.
func (s *scene) tab() panes.Tab { return s.tabs()[s.kind] }

func (s *scene) needsTo() bool { return s.tab().About().NeedsTo }

// hasRows reports whether the open tab has an answer with rows.
func (s *scene) hasRows() bool { return s.answer.given && s.answer.kind == s.kind && s.tab().Len() > 0 }

// selected returns the journey on show, which has no legs if there is none.
func (s *scene) selected() journey.Journey {
	if !s.hasRows() {
		return journey.Journey{}
	}
	return s.reviews.Of(s.tab().Selected()).Journey
}

// follow puts the selected row in the legs pane. If there is none, that gives up the focus.
func (s *scene) follow() {
	j := s.selected()
	if len(j.Legs) > 0 {
		s.legs.Show(j, s.answer.Request.Query.At, !s.needsTo())
	} else if s.focus == onLegs {
		s.focus = onList
	}
}

// open opens a tab, for the same query.
func (s *scene) open(kind engine.Kind) { s.kind, s.focus = kind, onList }

// visit goes to another scene, from which Esc comes back here.
func (m *model) visit(v panes.Visit) {
	m.history = append(m.history[max(0, len(m.history)-deepestHistory):], m.scene)
	m.open(v.Tab)
	for end, place := range []data.Match{v.From, v.To} {
		if place.Ref != "" {
			m.ends[end].Choose(place)
			m.arriveBy = false
		}
	}
	if !v.Leave.IsZero() {
		m.time.Set(v.Leave.Truncate(time.Minute))
	}
	if m.needsTo() {
		m.chart.Large = false
	}
}

// pick takes a spot of the map for an end. The map keeps the keys until both ends are there.
func (m *model) pick(p panes.Pick) {
	v, large := panes.Visit{Tab: m.kind, From: p.Spot}, m.chart.Large
	if p.IsTo {
		v.From, v.To = data.Match{}, p.Spot
	}
	if p.IsTo && !m.needsTo() {
		v.Tab = engine.Journeys
	}
	arriveBy := m.arriveBy
	m.visit(v)
	m.arriveBy, m.chart.Large = arriveBy, large
	if _, complete := m.request(); complete {
		m.chart.Rest()
	}
}

// back returns to the scene before, or else to the first field.
func (m *model) back() {
	if len(m.history) == 0 {
		m.enter(onFrom)
		return
	}
	m.scene, m.history = m.history[len(m.history)-1], m.history[:len(m.history)-1]
}
