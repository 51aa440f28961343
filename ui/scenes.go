package ui

import (
	"time"

	"perron/data"
	"perron/engine"
)

// deepestHistory is how many scenes Esc can go back through.
const deepestHistory = 50

// open opens a tab, for the same query.
func (m *model) open(tab engine.Kind) {
	m.tab, m.focus, m.longer = tab, onList, 0
}

// visit opens a tab in such a way that Esc comes back here.
func (m *model) visit(tab engine.Kind) {
	m.history = append(m.history[max(0, len(m.history)-deepestHistory):], m.scene)
	m.open(tab)
}

// deeper goes from a journey to its legs, to a leg's stops, to a stop's board, and on to a new journey.
func (m *model) deeper() {
	switch {
	case !m.hasRows() && m.needsTo() && m.ends[onFrom].Value().Ref != "":
		m.enter(onTo)
	case !m.hasRows():
		m.enter(onFrom)
	case m.tab == engine.Reach:
		reached, _ := m.reach.Selected()
		m.visit(engine.Journeys)
		m.ends[onTo].Choose(data.Match{Place: m.timetable.Place(reached.Place)})
		m.arriveBy, m.largeMap = false, false
	case m.focus == onList:
		m.enter(onLegs)
	case m.tab == engine.Departures:
		m.travel()
	case !m.legs.IsOpen():
		m.legs.SetOpen(true)
	default:
		m.openBoard()
	}
}

// travel shows the journeys from a board's place to an onward stop of one of its departures.
func (m *model) travel() {
	to, depart := m.placeOf(m.legs.Call().Stop), m.legs.Journey().Depart()
	if to.Ref == m.ends[onFrom].Value().Ref {
		m.toast = "Pick a later stop to go to."
		return
	}
	m.visit(engine.Journeys)
	m.ends[onTo].Choose(to)
	m.leaveAt(depart)
}

func (m *model) leaveAt(at time.Time) {
	m.arriveBy = false
	m.setTime(at.Truncate(time.Minute))
}

// openBoard opens the board of the selected stop or place, or else the origin's. That stop becomes the
// origin, at the time one is there, so the other tabs go on from it.
func (m *model) openBoard() {
	switch {
	case m.focus == onLegs:
		call := m.legs.Call()
		m.visit(engine.Departures)
		m.ends[onFrom].Choose(m.placeOf(call.Stop))
		m.leaveAt(call.Arrive)
	case m.tab == engine.Reach && m.hasRows():
		reached, _ := m.reach.Selected()
		m.visit(engine.Departures)
		m.ends[onFrom].Choose(data.Match{Place: m.timetable.Place(reached.Place)})
		m.leaveAt(m.at.Add(reached.After))
	case m.tab != engine.Departures:
		m.visit(engine.Departures)
	}
}

// back undoes the last step deeper.
func (m *model) back() {
	switch {
	case m.largeMap:
		m.largeMap = false
	case m.focus == onLegs && m.legs.IsOpen() && m.tab != engine.Departures:
		m.legs.SetOpen(false)
	case m.focus == onLegs:
		m.focus = onList
	case m.needsTo() && m.results.Marked() > 0:
		m.results.Unmark()
	case len(m.history) > 0:
		m.scene, m.history = m.history[len(m.history)-1], m.history[:len(m.history)-1]
	default:
		m.enter(onFrom)
	}
}
