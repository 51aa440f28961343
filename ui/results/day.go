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
	options *pareto.Options // the options of the trade-offs, whose time budget holds for the day too
	plot    plot.Day
	isWhole bool // no more journeys are to come

	// The cursor goes to the asked time, until the user moves the cursor.
	asked time.Time
	moved bool
}

// NewDay returns the tab.
func NewDay(marks Marks, options *pareto.Options) *Day {
	return &Day{list: list{marks: marks}, options: options}
}

// About describes the tab.
func (m *Day) About() panes.About {
	return panes.About{
		Title: "Day", Purpose: "How long the journey takes, all through the day.",
		Kind: engine.Day, Uses: panes.Uses{To: true, Via: true, Horizon: true},
		Height: func(page int) int { return page + 2 }, // a plot has no use for few rows
	}
}

// Request asks for the day in which the query's time lies. If the time has changed, the cursor goes to the new time.
func (m *Day) Request(q journey.Query, _ panes.Env) engine.Request {
	if !q.At.Equal(m.asked) {
		m.asked, m.moved = q.At, false
		m.selectFrom(q.At)
	}
	r := engine.Request{Kind: engine.Day, Query: q, Pareto: pareto.Options{Time: m.options.Time}}
	r.Query.At, r.Within = when.Day(q.At)
	return r
}

// selectFrom selects the first journey that leaves at or after some time, or else the last journey.
func (m *Day) selectFrom(at time.Time) {
	m.cursor.At = sort.Search(len(m.rows), func(i int) bool { return !m.rows[i].Depart().Before(at) })
	m.cursor.Move(0, len(m.rows))
}

// show plots the journeys of a reply, as many as have come.
func (m *Day) show(reply engine.Reply) {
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

// Update takes a reply, or a key. On other live times the cursor stays on its vehicles, if they still run.
func (m *Day) Update(msg tea.Msg, env panes.Env) tea.Cmd {
	if answered, ok := msg.(panes.Answered); ok {
		was := m.Selected()
		m.show(answered.Reply)
		if at := m.findVehicles(was); answered.IsRefresh && at >= 0 {
			m.cursor.At = at
		}
	}
	before := m.cursor.At
	cmd := m.KeyMap(env).Update(msg)
	m.moved = m.moved || m.cursor.At != before
	return cmd
}

// KeyMap lists what the tab can do. The keys that step the time elsewhere move the cursor along the day.
func (m *Day) KeyMap(env panes.Env) keys.Map {
	if !env.HasRows {
		return keys.Map{}
	}
	byJourney := func(direction int) { m.cursor.Move(direction, len(m.rows)) }
	byHour := func(direction int) {
		before := m.cursor.At
		if m.selectFrom(m.Selected().Depart().Add(time.Duration(direction) * time.Hour)); m.cursor.At == before {
			byJourney(direction)
		}
	}
	return m.keyMap(env, keys.Map{
		Actions: []keys.Action{
			keys.Sideways.Step(byJourney), keys.Minutes.Step(byJourney),
			keys.Page.Step(byHour), keys.Hours.Step(byHour), keys.Earlier.Step(byHour),
		},
		Hints: []keys.Hint{
			legsHint, keys.Sideways.Hint("journey"), keys.Earlier.Hint("an hour"), keys.Days.Hint("a day"), keys.Last.Hint("last"), markHint, settingsHint,
		},
	})
}

// View draws the tab: the selected journey, the plot, and as many facts as fit.
func (m *Day) View(c screen.Canvas, env panes.Env) {
	t, day := env.Theme, m.request.Query.At
	inside := t.Box(c, env.Focused, "Travel time by departure, "+day.Format("Mon 2 Jan"), env.Status(format.Count(len(m.rows), "journey")))
	w, j := itinerary.Writer{Theme: t, Day: day}, m.Selected()
	inside.Inset(1).Draw(1, 0, slices.Concat(w.Summary(j), screen.Line{screen.Gap(2)}, w.Vehicles(j))...)
	if mark := m.markOf(j); mark >= 0 {
		inside.Draw(1, 0, t.Pill.Of(markLetter(mark)))
	}
	t.Select(inside, 0, env.Focused)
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
