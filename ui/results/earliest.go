package results

import (
	"cmp"
	"slices"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"perron/engine"
	"perron/engine/journey"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/drawing/theme"
	"perron/ui/internal/panes"
	"perron/ui/internal/panes/keys"
	"perron/ui/internal/wording/format"
	"perron/ui/internal/wording/tradeoff"
)

const (
	// mostListed is how long scrolling can make the list of journeys. Beyond that length, the list's far end is dropped.
	mostListed = 300
	// roomForWords is the width from which the list writes "min" in full, so that "m" is not taken for the metres beside it.
	roomForWords = 60
)

// Earliest is the tab of successive journeys.
type Earliest struct {
	list
	fewest int // the fewest journeys to ask for
	// added is how many journeys scrolling has added. If some lie before the start of the search, from is the list's new start.
	added int
	from  time.Time
}

// NewEarliest returns the tab, which asks for a page of journeys, or for fewest if that is more.
func NewEarliest(marks Marks, fewest int) *Earliest {
	return &Earliest{list: list{marks: marks}, fewest: fewest}
}

// About describes the tab.
func (m *Earliest) About() panes.About {
	return panes.About{
		Title: "Earliest", Purpose: "The earliest journeys between two places.",
		Kind: engine.Journeys, Uses: panes.Uses{To: true, Via: true, ArriveBy: true, Horizon: true}, Again: m.again,
	}
}

// Request asks for a page of journeys.
func (m *Earliest) Request(q journey.Query, env panes.Env) engine.Request {
	return engine.Request{Kind: engine.Journeys, Query: q, Count: max(m.fewest, env.Page)}
}

// Update takes a reply, or a key.
func (m *Earliest) Update(msg tea.Msg, env panes.Env) tea.Cmd {
	switch msg := msg.(type) {
	case panes.Answered:
		if msg.IsRefresh {
			m.refresh(msg.Reply, env)
		} else {
			m.show(msg.Reply)
		}
	case panes.Extended:
		m.extended(msg, env)
	}
	return m.KeyMap(env).Update(msg)
}

// show lists the journeys of a reply. If only their number has changed, a journey that the user has picked stays selected.
func (m *Earliest) show(reply engine.Reply) {
	r, old, was := reply.Request, m.request, m.Selected()
	picked := m.cursor.At > 0 && r.Query.At.Equal(old.Query.At) && r.Query.ArriveBy == old.Query.ArriveBy && r.Count != old.Count
	m.request, m.rows, m.cursor = r, nil, screen.Cursor{}
	m.added, m.from = 0, time.Time{}
	m.extend(reply.Journeys, r.Query.ArriveBy)
	if i := m.find(was); picked && i >= 0 {
		m.cursor.At = i
	} else {
		m.selectBest()
	}
}

// selectBest selects the first journey that the search has found.
func (m *Earliest) selectBest() {
	m.cursor = screen.Cursor{}
	if m.request.Query.ArriveBy {
		m.cursor.At = max(0, len(m.rows)-1)
	}
}

// noteAdded notes that scrolling has added some journeys, before the list or after it.
func (m *Earliest) noteAdded(added int, earlier bool) {
	m.added += added
	arriveBy, mayBeCut := m.request.Query.ArriveBy, len(m.rows) > mostListed
	switch {
	case arriveBy == earlier && !mayBeCut: // the list still starts where the search did
	case arriveBy:
		m.from = m.rows[len(m.rows)-1].Arrive()
	default:
		m.from = m.rows[0].Depart()
	}
}

// extend adds successive journeys before the list or after it, and returns how many were new. Walking all the way is
// listed only once, since it is possible at any time.
func (m *Earliest) extend(journeys []journey.Journey, earlier bool) (added int) {
	onFoot := slices.ContainsFunc(m.rows, func(row tradeoff.Row) bool { return row.Rides() == 0 })
	var rows []tradeoff.Row
	for _, j := range journeys {
		if m.find(j) < 0 && (j.Rides() > 0 || !onFoot) {
			rows = append(rows, tradeoff.Row{Journey: j})
		}
	}
	if earlier {
		slices.Reverse(rows)
		m.rows = append(rows, m.rows[:min(len(m.rows), mostListed)]...)
		m.cursor.Shift(len(rows))
	} else {
		dropped := max(0, len(m.rows)-mostListed)
		m.rows = slices.Concat(m.rows[dropped:], rows)
		m.cursor.Shift(-dropped)
	}
	m.cursor.Move(0, len(m.rows))
	return len(rows)
}

// KeyMap lists what the tab can do. Moving past an end of the list brings more journeys.
func (m *Earliest) KeyMap(env panes.Env) keys.Map {
	move := func(by int) {
		if hitEnd := m.cursor.Move(by, len(m.rows)); hitEnd && !keys.IsFar(by) {
			env.Tell(m.more(cmp.Compare(by, 0), env.Page))
		}
	}
	turnPage := func(direction int) {
		wanted := m.cursor.At + direction*env.Page
		if hitEnd := m.cursor.Move(direction*env.Page, len(m.rows)); hitEnd {
			env.Tell(m.more(wanted-m.cursor.At, env.Page))
		}
	}
	star := keys.Star.Hint("star")
	if env.IsStarred() {
		star = keys.Star.Hint("unstar")
	}
	return m.keyMap(env, keys.Map{
		Actions: []keys.Action{keys.Motion.Move(env.Page, move).If(env.HasRows), keys.Earlier.Step(turnPage).If(env.HasRows)},
		Hints: slices.Concat([]keys.Hint{legsHint}, env.BackHint(), []keys.Hint{
			keys.Pareto.Hint("trade-offs"), keys.When.Hint("when"), keys.Via.Hint("via"), star, settingsHint,
			keys.Earlier.Hint("earlier/later"), markHint, keys.ArriveBy.Hint("arrive by"),
		}),
	})
}

// more returns the message that asks for a page of journeys before or after the list. The selection then moves by some rows.
func (m *Earliest) more(by, page int) tea.Msg {
	r := m.request
	r.Count, r.Query.ArriveBy, r.Explain = page, by < 0, false
	at := m.rows[0].Arrive().Add(-time.Second)
	if by > 0 { // from the last journey itself, so that its vehicles are not listed again
		r.Count, at = page+1, m.rows[len(m.rows)-1].Depart()
	}
	hasRoom := true
	if r.Query.ArriveBy == m.request.Query.ArriveBy {
		r.Query, hasRoom = movedTo(r.Query, at)
	} else { // this search runs against the tab's own, so the tab's horizon does not limit it
		r.Query.At = at
	}
	if !hasRoom {
		return m.noMore()
	}
	return panes.Extend{Request: r, By: by}
}

// movedTo returns a query from another time. A horizon that the user has given still ends at the same moment, and
// hasRoom is false if the new time lies past that moment.
func movedTo(q journey.Query, at time.Time) (_ journey.Query, hasRoom bool) {
	gone := at.Sub(q.At)
	if q.ArriveBy {
		gone = -gone
	}
	if q.At = at; q.Horizon == 0 {
		return q, true
	}
	left := min(q.Horizon-gone, journey.LongestHorizon)
	q.Horizon = max(left, time.Second)
	return q, left > 0
}

func (m *Earliest) noMore() panes.Toast {
	if horizon := m.request.Query.Horizon; horizon > 0 {
		return panes.Toast("No more journeys within " + format.Horizon(horizon) + ": press o to look further.")
	}
	return "No more journeys."
}

// extended adds the journeys that more has asked for. If a day has none, and the list may look on, it asks for the
// next journey within the longest horizon.
func (m *Earliest) extended(msg panes.Extended, env panes.Env) {
	switch r, added := msg.Request, m.extend(msg.Reply.Journeys, msg.By < 0); {
	case added > 0:
		m.noteAdded(added, msg.By < 0)
		m.cursor.Move(msg.By, len(m.rows))
	case r.LookOn && !msg.Reply.LookedOn:
		r.LookOn, r.Count, r.Query.Horizon = false, 2, journey.LongestHorizon
		env.Tell(panes.Extend{Request: r, By: msg.By})
	default:
		env.Tell(m.noMore())
	}
}

// View draws the tab.
func (m *Earliest) View(c screen.Canvas, env panes.Env) {
	title := "Earliest journeys"
	if q := m.request.Query; q.ArriveBy {
		title = "Journeys arriving by " + q.At.Format("15:04")
	}
	m.view(c, env, title, env.Status(), m.fields)
}

func (m *Earliest) fields(t *theme.Theme, room int) (before, after []field) {
	day := m.request.Query.At
	for _, c := range []column{leave, arrive, takes} {
		style := t.Strong
		if c == takes {
			style = screen.Style{}
		}
		f := m.fit(t.Muted.Of(c.title(false)+" "), false, func(row *tradeoff.Row) screen.Span {
			if c == takes && room >= roomForWords {
				return style.Of(format.Duration(format.Takes(row.Journey)))
			}
			return style.Of(c.text(row, day))
		})
		before = append(before, m.withDelay(t, f, c))
	}
	changes := m.fit(t.Muted.Of(""), false, func(row *tradeoff.Row) screen.Span { return t.Muted.Of(format.Changes(row.Rides())) })
	walk := m.fit(t.Muted.Of("  walk"), true, func(row *tradeoff.Row) screen.Span {
		if row.Metres() < 1 {
			return t.Muted.Of("·")
		}
		return t.Muted.Of(format.Distance(row.Metres()))
	})
	changes.width = max(changes.width, len("2 changes"))
	for _, f := range []field{changes, walk} {
		if room-widthOf(before)-widthOf(after)-f.width > goodTimeline+6 {
			after = append(after, f)
		}
	}
	return before, after
}
