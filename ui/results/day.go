package results

import (
	"slices"
	"sort"
	"strings"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"perron/engine"
	"perron/engine/journey"
	"perron/engine/pareto"
	"perron/ui/internal/drawing/plot"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/panes"
	"perron/ui/internal/panes/keys"
	"perron/ui/internal/wording/format"
	"perron/ui/internal/wording/itinerary"
	"perron/ui/internal/wording/tradeoff"
	"perron/ui/internal/wording/when"
)

// Day is the tab that plots the travel time against the time of departure.
type Day struct {
	list
	options *pareto.Options // for their budget
	plot    plot.Day
	isWhole bool // no more journeys are to come

	// The cursor goes to the asked time, until it is moved.
	asked time.Time
	moved bool
}

// About describes the tab.
func (m *Day) About() panes.About {
	return panes.About{Title: "Day", Purpose: "How long the journey takes, all through the day.", NeedsTo: true}
}

// Request asks for the day in which the query's time lies. If that time is a new one, the cursor goes to it.
func (m *Day) Request(q journey.Query, _ panes.Env) engine.Request {
	if !q.At.Equal(m.asked) {
		m.asked, m.moved = q.At, false
		m.selectFrom(q.At)
	}
	r := engine.Request{Kind: engine.Day, Query: q, Pareto: pareto.Options{Time: m.options.Time}}
	r.Query.At, r.Within = when.Day(q.At)
	r.Query.ArriveBy = false
	return r
}

// selectFrom selects the first journey that leaves at or after some time, or else the last.
func (m *Day) selectFrom(at time.Time) {
	m.cursor.At = sort.Search(len(m.rows), func(i int) bool { return !m.rows[i].Depart().Before(at) })
	m.cursor.Move(0, len(m.rows))
}

// Set shows the journeys of a reply, as many as have come.
func (m *Day) Set(reply engine.Reply, _ panes.Env) {
	was, at := m.Selected(), m.asked
	if m.moved && len(was.Legs) > 0 && reply.Request.Query.At.Equal(m.request.Query.At) {
		at = was.Depart()
	}
	m.request, m.rows, m.plot, m.isWhole = reply.Request, nil, plot.Of(reply), reply.Done
	for _, j := range reply.Journeys {
		m.rows = append(m.rows, tradeoff.Row{Journey: j})
	}
	m.selectFrom(at)
}

// Again returns the request as it is.
func (m *Day) Again(r engine.Request) engine.Request { return r }

// Refresh shows the day on other times. The cursor stays on its vehicles, if those are still there.
func (m *Day) Refresh(reply engine.Reply, env panes.Env) {
	was := m.Selected()
	m.Set(reply, env)
	if at := m.findVehicles(was); at >= 0 {
		m.cursor.At = at
	}
}

// Height is more than a page, since a plot has no use for few rows.
func (m *Day) Height(env panes.Env) int { return env.Page + 2 }

// Update takes the tab's keys.
func (m *Day) Update(key tea.KeyMsg, env panes.Env) panes.Event {
	if !env.HasRows {
		return panes.Unused{}
	}
	before := m.cursor.At
	defer func() { m.moved = m.moved || m.cursor.At != before }()
	by := keys.Direction(key, keys.Sideways) + keys.Direction(key, keys.Minutes)
	hours := keys.Direction(key, keys.Page) + keys.Direction(key, keys.Hours) + keys.Direction(key, keys.Earlier)
	switch {
	case by != 0:
		m.cursor.Move(by, len(m.rows))
	case hours != 0:
		if m.selectFrom(m.Selected().Depart().Add(time.Duration(hours) * time.Hour)); m.cursor.At == before {
			m.cursor.Move(hours, len(m.rows))
		}
	default:
		return m.update(key, env)
	}
	return nil
}

// Hints returns the keys that apply.
func (m *Day) Hints(panes.Env) []panes.Hint {
	return m.hints("enter: legs", "←→: journey", "[ ]: an hour", "{ }: a day", "G: last", "space: mark", "o: settings")
}

// View draws the tab: the selected journey, the plot, and as many facts as fit.
func (m *Day) View(c screen.Canvas, env panes.Env, focused bool) {
	t, day := env.Theme, m.request.Query.At
	inside := t.Box(c, focused, "Travel time by departure, "+day.Format("Mon 2 Jan"), env.Status(format.Count(len(m.rows), "journey")))
	w, j := itinerary.Writer{Theme: t, Day: day}, m.Selected()
	inside.Inset(1).Draw(1, 0, slices.Concat(w.Summary(j), screen.Line{screen.Gap(2)}, w.Vehicles(j))...)
	if mark := m.markOf(j); mark >= 0 {
		inside.Draw(1, 0, t.Pill.Of(markLetter(mark)))
	}
	t.Select(inside, 0, focused)
	for y, line := range m.plot.Lines(t, inside.W, inside.H-1, m.cursor.At) {
		inside.Draw(0, 1+y, line...)
	}
	facts := m.plot.Facts()
	for len(facts) > 0 && screen.Width(strings.Join(facts, " · "))+6 > c.W {
		facts = facts[:len(facts)-1]
	}
	if m.isWhole && len(facts) > 0 {
		c.Draw(2, c.H-1, t.Strong.Of(" "+strings.Join(facts, " · ")+" "))
	}
}
