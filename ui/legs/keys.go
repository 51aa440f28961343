package legs

import (
	"cmp"

	tea "github.com/charmbracelet/bubbletea"

	"perron/data"
	"perron/engine"
	"perron/ui/internal/panes"
	"perron/ui/internal/panes/keys"
)

// Update takes the pane's keys. Enter goes from a leg to its stops, and on to a stop's board.
func (m *Model) Update(key tea.KeyMsg, env panes.Env) panes.Event {
	by, enter, back := keys.Motion(key, env.Page), keys.Is(key, keys.Enter), keys.Is(key, keys.Back)
	switch {
	case by != 0 && m.open:
		m.stop.Move(by, len(m.calls()))
	case by != 0:
		m.leg = max(0, min(len(m.byVehicle.Legs)-1, m.leg+by))
	case enter && m.isDeparture:
		return m.travel(env)
	case enter && !m.open, back && m.open && !m.isDeparture:
		m.open, m.stop.At = !m.open, 0
	case enter, keys.Is(key, keys.Board):
		return panes.Visit{Tab: engine.Departures, From: placeOf(env.Timetable, m.call().Stop), Leave: m.call().Arrive}
	case keys.Is(key, keys.Without):
		return m.leaveOut(keys.Index(key, keys.Without) == 1, env)
	case keys.Is(key, keys.Avoid):
		return m.avoid(env)
	case back:
		return panes.ToList{}
	default:
		return panes.Unused{}
	}
	return nil
}

// leaveOut asks to do without the selected leg's line, or else its operator.
func (m *Model) leaveOut(operator bool, env panes.Env) panes.Event {
	leg := &m.byVehicle.Legs[m.leg]
	if !leg.IsRide() {
		return panes.Toast("That is a walk: select a ride.")
	}
	if operator {
		return panes.LeaveOut{Operator: cmp.Or(leg.Trip.Line.Agency, leg.From.Feed)}
	}
	if line := env.LineOf(leg); line != "" {
		return panes.LeaveOut{Line: line}
	}
	return panes.NoLine
}

// avoid asks to get neither on nor off at the selected stop. For a leg that is its start or, if the journey
// starts there, its end.
func (m *Model) avoid(env panes.Env) panes.Event {
	place := m.Place(env.Timetable)
	if !m.open && place.Ref == env.From.Ref {
		place = placeOf(env.Timetable, m.byVehicle.Legs[m.leg].To).End
	}
	if place.Ref == env.From.Ref || place.Ref == env.To.Ref {
		return panes.Toast("That is an end of the journey: select a stop on the way.")
	}
	return panes.LeaveOut{Place: place}
}

// Place returns that of the selected stop, or of the start of the selected leg.
func (m *Model) Place(t *data.Timetable) data.End { return placeOf(t, m.call().Stop).End }

// travel asks for the journeys to the selected stop of a departure.
func (m *Model) travel(env panes.Env) panes.Event {
	to := placeOf(env.Timetable, m.call().Stop)
	if to.Ref == env.From.Ref {
		return panes.Toast("Pick a later stop to go to.")
	}
	return panes.Visit{Tab: engine.Journeys, To: to, Leave: m.journey.Depart()}
}

// Hints returns the keys that apply.
func (m *Model) Hints(panes.Env) []panes.Hint {
	switch {
	case m.isDeparture:
		return []panes.Hint{"enter: go there", "d: its departures", "esc: back", "↑↓: select", "N: name it"}
	case m.open:
		return []panes.Hint{"d: departures here", "A: avoid it", "N: name it", "esc: close", "↑↓: select", "m: map", "z: zoom", "y: copy"}
	case len(m.byVehicle.Legs) > 0 && len(m.byVehicle.Legs[m.leg].Streets) > 0:
		return []panes.Hint{"enter: streets", "esc: back", "↑↓: select", "m: map", "z: zoom", "y: copy"}
	}
	return []panes.Hint{"enter: stops", "x: no line", "X: no operator", "A: avoid stop", "esc: back", "d: departures", "↑↓: select", "m: map", "z: zoom", "y: copy"}
}

// placeOf returns the place of a stop, or just the stop if it has none.
func placeOf(t *data.Timetable, stop data.Stop) data.Match {
	if stop.Index == data.NoStop {
		return panes.Point(t, stop.Point, stop.Name)
	}
	if place, ok := t.PlaceOf(stop.Index); ok {
		return data.Match{Place: t.Place(place)}
	}
	end := data.End{Name: stop.Name, Ref: "id:" + stop.ID + "@" + stop.Feed, Point: stop.Point, Stops: []data.StopIndex{stop.Index}}
	return data.Match{Place: data.Place{End: end}}
}
