package ui

import (
	"time"

	"perron/data"
	"perron/data/store"
	"perron/engine"
	"perron/engine/journey"
	"perron/engine/pareto"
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
	ends     [onTime]search.Place // by focus
	time     search.Time
	arriveBy bool
	// atHome is set while the starred queries take the place of the tab.
	atHome bool
	// before, if a starred query was opened from here, has the conditions to come back to.
	before *journey.Query

	earliest  results.Earliest
	tradeOffs results.TradeOffs
	day       results.Day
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

func newScene(c Config, options *pareto.Options) scene {
	s := scene{
		kind: c.Request.Kind, arriveBy: c.Request.Query.ArriveBy, reach: reach.New(),
		ends: [...]search.Place{search.NewPlace(c.From), search.NewPlace(c.To), search.NewPlace(c.Via)}, time: search.NewTime(c.When),
	}
	s.ends[onVia].IsOptional = true
	s.earliest, s.tradeOffs, s.day = results.New(c.Request.Count, options)
	return s
}

// tabKinds are those of the tabs, in their order.
var tabKinds = [...]engine.Kind{engine.Journeys, engine.TradeOffs, engine.Departures, engine.Reach, engine.Day}

// tabOf returns that of a kind.
func (s *scene) tabOf(kind engine.Kind) panes.Tab {
	return [...]panes.Tab{
		engine.Journeys: &s.earliest, engine.TradeOffs: &s.tradeOffs, engine.Departures: &s.board, engine.Reach: &s.reach, engine.Day: &s.day,
	}[kind]
}

// tab returns the open one.
func (s *scene) tab() panes.Tab { return s.tabOf(s.kind) }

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
		s.legs.Show(j, s.answer.Request.Query.At, !s.needsTo() && !s.answer.Request.Board.Arrivals)
	} else if s.focus == onLegs {
		s.focus = onList
	}
}

// open opens a tab, for the same query.
func (s *scene) open(kind engine.Kind) { s.kind, s.focus, s.atHome = kind, onList, false }

// remain keeps the scene for Esc to come back to.
func (m *model) remain() {
	m.history = append(m.history[max(0, len(m.history)-deepestHistory):], m.scene)
}

// visit goes to another scene, from which Esc comes back here.
func (m *model) visit(v panes.Visit) {
	m.remain()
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
	if m.before != nil {
		m.settings.Query.Without, m.settings.Query.Needs, m.before = m.before.Without, m.before.Needs, nil
	}
}
