// Package reach is the tab of the places that can be reached within some time, and their map.
package reach

import (
	"slices"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"perron/data"
	"perron/engine"
	"perron/engine/journey"
	"perron/engine/option"
	"perron/ui/internal/drawing/atlas"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/panes"
	"perron/ui/internal/panes/keys"
	"perron/ui/internal/wording/format"
)

var reaches = keys.InMinutes(5, 10, 15, 20, 30, 45, 60, 90, 120, 180, 240, 360, 480, 720)

// Model is the tab of the places in reach.
type Model struct {
	within *time.Duration // shared by the tab's copies, so that going back does not undo a change of it
	reply  engine.Reply
	cursor screen.Cursor
}

// New returns the tab with no places yet.
func New() *Model { return &Model{within: new(45 * time.Minute)} }

// About describes the tab.
func (m *Model) About() panes.About {
	return panes.About{Title: "Reach", Purpose: "Everywhere you can get to in a given time.", Kind: engine.Reach, Uses: panes.Uses{Via: true}}
}

// Request asks for the places in reach.
func (m *Model) Request(q journey.Query, _ panes.Env) engine.Request {
	q.Horizon = 0 // Within takes the horizon's place
	return engine.Request{Kind: engine.Reach, Query: q, Within: *m.within, WithArea: true}
}

// Update takes a reply, or a key.
func (m *Model) Update(msg tea.Msg, env panes.Env) tea.Cmd {
	if answered, ok := msg.(panes.Answered); ok {
		m.show(answered.Reply)
	}
	return m.KeyMap(env).Update(msg)
}

// show lists the places of a reply. A place that the user has picked stays selected. The area comes in a later step,
// and until then the last area from the same origin stays on the map.
func (m *Model) show(reply engine.Reply) {
	was, isPicked := m.place(), m.cursor.At > 0
	sameOrigin := reply.Request.Query.From.Ref == m.reply.Request.Query.From.Ref
	if !reply.Done && sameOrigin {
		reply.Area = m.reply.Area
	}
	m.reply, m.cursor.At = reply, 0
	if isPicked && sameOrigin {
		m.cursor.At = max(0, slices.IndexFunc(reply.Reached, func(r engine.Reached) bool { return r.Place == was.Place }))
	}
}

// Len returns the number of places.
func (m *Model) Len() int { return len(m.reply.Reached) }

// Selected returns no journey: a row is only a place.
func (m *Model) Selected() journey.Journey { return journey.Journey{} }

// place returns the selected place, or the zero place if the list is empty.
func (m *Model) place() engine.Reached {
	if m.Len() == 0 {
		return engine.Reached{}
	}
	return m.reply.Reached[m.cursor.At]
}

// KeyMap lists what the tab can do.
func (m *Model) KeyMap(env panes.Env) keys.Map {
	match := func() data.Match { return data.Match{Place: env.Timetable.Place(m.place().Place)} }
	there := m.reply.Request.Query.At.Add(m.place().After)
	return keys.Map{
		Actions: []keys.Action{
			keys.Widen.Step(func(direction int) { *m.within = option.Step(reaches, *m.within, direction) }),
			keys.Motion.Move(env.Page, func(by int) { m.cursor.Move(by, m.Len()) }).If(env.HasRows),
			keys.Enter.Do(func() { env.Tell(panes.Visit{Kind: engine.Journeys, To: match()}) }).If(env.HasRows),
			keys.Board.Do(func() { env.Tell(panes.Visit{Kind: engine.Departures, From: match(), Leave: there}) }).If(env.HasRows),
		},
		Hints: []keys.Hint{
			keys.Enter.Hint("journey"), keys.Widen.Hint("reach"), keys.Hours.Hint("hour"), keys.LargeMap.Hint("map"),
			keys.Roam.Hint("zoom"), keys.Board.Hint("departures"), keys.From.Hint("from"), keys.Modes.Hint("modes"),
		},
	}
}

// WhyEmpty says that nothing is in reach.
func (m *Model) WhyEmpty(engine.Reply) (headline string, advice []string) {
	return "No other place is in reach.", []string{"Press + to allow more time."}
}

// View draws the list.
func (m *Model) View(c screen.Canvas, env panes.Env) {
	t, timetable := env.Theme, env.Timetable
	at, within := m.reply.Request.Query.At, m.reply.Request.Within
	inside := t.Box(c, env.Focused, format.Count(m.Len(), "place")+" within "+format.Duration(within), env.Status())
	top := m.cursor.Scroll(inside.H, m.Len())
	arrivalAt := func(r engine.Reached) time.Time {
		return at.Add(r.After).In(timetable.Zone(timetable.Place(r.Place).End))
	}
	clock := len(format.Clock(at.Add(within), at))
	for _, r := range m.reply.Reached[top:min(m.Len(), top+inside.H)] {
		clock = max(clock, len(format.Clock(arrivalAt(r), at)))
	}
	env.DrawList(c, inside, t.Muted, &m.cursor, m.Len(), func(i, y int) {
		r := m.reply.Reached[i]
		place, arrive := timetable.Place(r.Place), arrivalAt(r)
		inside.Inset(1).Draw(1, y, slices.Concat(
			screen.Line{t.Strong.Of(format.Clock(arrive, at))}.Pad(clock),
			screen.Line{t.Muted.Of(format.Short(format.Between(at, arrive)))}.PadLeft(len(format.Short(within-time.Minute))+1),
			screen.Line{screen.Gap(1), atlas.Band(t, r.After, within), screen.Gap(1)}, t.Match(data.Match{Place: place}))...)
	})
}

// Map shows all that is in reach, in bands of travel time.
func (m *Model) Map(env panes.Env, _ bool) (title string, subject atlas.Subject) {
	return "Map", atlas.Reach{Timetable: env.Timetable, Reply: &m.reply, Selected: m.place().Place}
}
