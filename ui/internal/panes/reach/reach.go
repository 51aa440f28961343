// Package reach is the tab of the places that can be reached within some time, and their map.
package reach

import (
	"slices"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"perron/data"
	"perron/engine"
	"perron/engine/journey"
	"perron/ui/internal/drawing/atlas"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/panes"
	"perron/ui/internal/panes/keys"
	"perron/ui/internal/wording/format"
)

var reaches = keys.InMinutes(5, 10, 15, 20, 30, 45, 60, 90, 120, 180, 240, 360, 480, 720)

// Model is the tab.
type Model struct {
	within *time.Duration // shared by its copies, so that going back does not undo it
	reply  engine.Reply
	cursor screen.Cursor
}

// New returns the tab with no places yet.
func New() Model { return Model{within: new(45 * time.Minute)} }

// About describes the tab.
func (m *Model) About() panes.About {
	return panes.About{Title: "Reach", Purpose: "Everywhere you can get to in a given time."}
}

// Request asks for the places in reach.
func (m *Model) Request(q journey.Query, _ panes.Env) engine.Request {
	q.Horizon = 0 // the tab has its own
	return engine.Request{Kind: engine.Reach, Query: q, Within: *m.within, WithArea: true}
}

// Set shows the places of a reply. A place that was picked stays selected. Until the area follows, the
// last one from the same origin stays on the map.
func (m *Model) Set(reply engine.Reply, _ panes.Env) {
	was, ok := m.place()
	sameOrigin := reply.Request.Query.From.Ref == m.reply.Request.Query.From.Ref
	keep := ok && m.cursor.At > 0 && sameOrigin
	if !reply.Done && sameOrigin {
		reply.Area = m.reply.Area
	}
	m.reply, m.cursor.At = reply, 0
	if keep {
		m.cursor.At = max(0, slices.IndexFunc(reply.Reached, func(r engine.Reached) bool { return r.Place == was.Place }))
	}
}

// Again returns the request as it is.
func (m *Model) Again(r engine.Request) engine.Request { return r }

// Refresh is Set.
func (m *Model) Refresh(reply engine.Reply, env panes.Env) { m.Set(reply, env) }

// Len returns the number of places.
func (m *Model) Len() int { return len(m.reply.Reached) }

// Height is always a page.
func (m *Model) Height(env panes.Env) int { return env.Page }

// Selected returns no journey: a row is only a place.
func (m *Model) Selected() journey.Journey { return journey.Journey{} }

// place returns the selected one.
func (m *Model) place() (engine.Reached, bool) {
	if m.Len() == 0 {
		return engine.Reached{}, false
	}
	return m.reply.Reached[m.cursor.At], true
}

// Update takes the tab's keys.
func (m *Model) Update(key tea.KeyMsg, env panes.Env) panes.Event {
	by := keys.Motion(key, env.Page)
	reached, _ := m.place()
	switch {
	case keys.Is(key, keys.Widen):
		*m.within = keys.Step(reaches, *m.within, keys.Direction(key, keys.Widen))
		return nil
	case !env.HasRows:
	case by != 0:
		m.cursor.Move(by, m.Len())
		return nil
	case keys.Is(key, keys.Enter):
		return panes.Visit{Tab: engine.Journeys, To: data.Match{Place: env.Timetable.Place(reached.Place)}}
	case keys.Is(key, keys.Board):
		there := m.reply.Request.Query.At.Add(reached.After)
		return panes.Visit{Tab: engine.Departures, From: data.Match{Place: env.Timetable.Place(reached.Place)}, Leave: there}
	}
	return panes.Unused{}
}

// Hints returns the keys that apply.
func (m *Model) Hints(panes.Env) []panes.Hint {
	return []panes.Hint{"enter: journey", "- +: reach", "< >: hour", "m: map", "z: zoom", "d: departures", "f: from", "BTRM: modes"}
}

// WhyEmpty says that nothing is in reach.
func (m *Model) WhyEmpty(engine.Reply) (headline string, advice []string) {
	return "No other place is in reach.", []string{"Press + to allow more time."}
}

// View draws the list.
func (m *Model) View(c screen.Canvas, env panes.Env, focused bool) {
	t, timetable := env.Theme, env.Timetable
	at, within := m.reply.Request.Query.At, m.reply.Request.Within
	inside := t.Box(c, focused, format.Count(m.Len(), "place")+" within "+format.Duration(within), env.Status())
	top := m.cursor.Scroll(inside.H, m.Len())
	shown := m.reply.Reached[top:min(m.Len(), top+inside.H)]
	arrivalAt := func(r engine.Reached) time.Time {
		return at.Add(r.After).In(timetable.Zone(timetable.Place(r.Place).End))
	}
	clock := len(format.Clock(at.Add(within), at))
	for _, r := range shown {
		clock = max(clock, len(format.Clock(arrivalAt(r), at)))
	}
	for y, r := range shown {
		place, arrive := timetable.Place(r.Place), arrivalAt(r)
		inside.Inset(1).Draw(1, y, slices.Concat(
			screen.Line{t.Strong.Of(format.Clock(arrive, at))}.Pad(clock),
			screen.Line{t.Muted.Of(format.Short(format.Between(at, arrive)))}.PadLeft(len(format.Short(within-time.Minute))+1),
			screen.Line{screen.Gap(1), atlas.Band(t, r.After, within), screen.Gap(1)}, t.Match(data.Match{Place: place}))...)
		if top+y == m.cursor.At {
			t.Select(inside, y, focused)
		}
	}
	c.Scrollbar(top, inside.H, m.Len(), t.Muted)
}

// Map shows all that is in reach, in bands of travel time.
func (m *Model) Map(env panes.Env, _ bool) (title string, subject atlas.Subject) {
	selected, _ := m.place()
	return "Map", atlas.Reach{Timetable: env.Timetable, Reply: &m.reply, Selected: selected.Place}
}
