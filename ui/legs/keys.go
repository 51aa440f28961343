package legs

import (
	"cmp"

	tea "github.com/charmbracelet/bubbletea"

	"perron/data"
	"perron/engine"
	"perron/ui/internal/panes"
	"perron/ui/internal/panes/keys"
)

// KeyMap lists what the pane can do. Enter goes from a leg to its stops, and on to a stop's board.
func (m *Model) KeyMap(env panes.Env) keys.Map {
	toggle := func() { m.open, m.stop.At = !m.open, 0 }
	board := func() {
		env.Tell(panes.Visit{Kind: engine.Departures, From: placeOf(env.Timetable, m.call().Stop), Leave: m.call().Arrive})
	}
	return keys.Map{Hints: m.hints(), Actions: []keys.Action{
		keys.Motion.Move(env.Page, m.move),
		keys.Enter.Do(func() { env.Tell(m.travel(env)) }).If(m.isDeparture),
		keys.Enter.Do(toggle).If(!m.open),
		keys.Enter.Do(board),
		keys.Board.Do(board),
		keys.Back.Do(toggle).If(m.open && !m.isDeparture),
		keys.Back.Do(env.Telling(panes.OnList)),
		keys.NoLine.Do(func() { m.leaveOut(false, env) }),
		keys.NoOperator.Do(func() { m.leaveOut(true, env) }),
		keys.Avoid.Do(func() { m.avoid(env) }),
	}}
}

func (m *Model) hints() []keys.Hint {
	back, name := keys.Back.Hint("back"), keys.Name.Hint("name it")
	rest := []keys.Hint{keys.Select.Hint("select"), keys.LargeMap.Hint("map"), keys.Roam.Hint("zoom"), keys.Copy.Hint("copy")}
	switch {
	case m.isDeparture:
		return []keys.Hint{keys.Enter.Hint("go there"), keys.Board.Hint("its departures"), back, rest[0], name}
	case m.open:
		return append([]keys.Hint{keys.Board.Hint("departures here"), keys.Avoid.Hint("avoid it"), name, keys.Back.Hint("close")}, rest...)
	case len(m.byVehicle.Legs) > 0 && len(m.byVehicle.Legs[m.leg].Streets) > 0:
		return append([]keys.Hint{keys.Enter.Hint("streets"), back}, rest...)
	}
	return append([]keys.Hint{
		keys.Enter.Hint("stops"), keys.NoLine.Hint("no line"), keys.NoOperator.Hint("no operator"), keys.Avoid.Hint("avoid stop"),
		back, keys.Board.Hint("departures"),
	}, rest...)
}

// Update takes a key.
func (m *Model) Update(msg tea.Msg, env panes.Env) tea.Cmd { return m.KeyMap(env).Update(msg) }

// move moves the selection among the legs, or among the stops of the open leg.
func (m *Model) move(by int) {
	if m.open {
		m.stop.Move(by, len(m.calls()))
	} else {
		m.leg = max(0, min(len(m.byVehicle.Legs)-1, m.leg+by))
	}
}

// leaveOut asks to do without the selected leg's line, or else without its operator.
func (m *Model) leaveOut(operator bool, env panes.Env) {
	switch leg := &m.byVehicle.Legs[m.leg]; {
	case !leg.IsRide():
		env.Tell(panes.Toast("That is a walk: select a ride."))
	case operator:
		env.Tell(panes.LeaveOut{Operator: cmp.Or(leg.Trip.Line.Agency, leg.From.Feed)}, panes.OnList)
	case env.LineOf(leg) == "":
		env.Tell(panes.NoLine)
	default:
		env.Tell(panes.LeaveOut{Line: env.LineOf(leg)}, panes.OnList)
	}
}

// avoid asks to get neither on nor off at the selected stop. A selected leg stands for its first stop or, if the
// journey starts there, for its last stop.
func (m *Model) avoid(env panes.Env) {
	place := m.Place(env.Timetable)
	if !m.open && place.Ref == env.From.Ref {
		place = placeOf(env.Timetable, m.byVehicle.Legs[m.leg].To).End
	}
	if place.Ref == env.From.Ref || place.Ref == env.To.Ref {
		env.Tell(panes.Toast("That is an end of the journey: select a stop on the way."))
		return
	}
	env.Tell(panes.LeaveOut{Place: place}, panes.OnList)
}

// Place returns the place of the selected stop, or of the start of the selected leg.
func (m *Model) Place(t *data.Timetable) data.End { return placeOf(t, m.call().Stop).End }

// travel returns the message that asks for the journeys to the selected stop of a departure.
func (m *Model) travel(env panes.Env) tea.Msg {
	to := placeOf(env.Timetable, m.call().Stop)
	if to.Ref == env.From.Ref {
		return panes.Toast("Pick a later stop to go to.")
	}
	return panes.Visit{Kind: engine.Journeys, To: to, Leave: m.journey.Depart()}
}

// placeOf returns the place of a stop, or just the stop if it belongs to no place.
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
