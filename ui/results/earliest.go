package results

import (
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
	// mostListed is how long scrolling can make the list of journeys. Beyond that, its far end goes.
	mostListed = 300
	// roomForWords is the width from which the list writes "min" in full, as it has metres beside it.
	roomForWords = 60
)

// Earliest is the tab of successive journeys.
type Earliest struct {
	list
	fewest int // journeys to ask for
	// Scrolling has added so many. If that was against the direction of the search, the list now starts from that time.
	added int
	from  time.Time
}

// About describes the tab.
func (m *Earliest) About() panes.About {
	return panes.About{Title: "Earliest", Purpose: "The earliest journeys between two places.", NeedsTo: true}
}

// Request asks for a page of journeys.
func (m *Earliest) Request(q journey.Query, env panes.Env) engine.Request {
	return engine.Request{Kind: engine.Journeys, Query: q, Count: max(m.fewest, env.Page)}
}

// Set shows the journeys of a reply. If only their number has changed, one that was picked stays selected.
func (m *Earliest) Set(reply engine.Reply, _ panes.Env) {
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
	case arriveBy == earlier && !mayBeCut:
	case arriveBy:
		m.from = m.rows[len(m.rows)-1].Arrive()
	default:
		m.from = m.rows[0].Depart()
	}
}

// extend adds successive journeys before the list or after it, and returns how many were new.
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

// Height is always a page.
func (m *Earliest) Height(env panes.Env) int { return env.Page }

// Update takes the tab's keys. Moving past an end of the list brings more.
func (m *Earliest) Update(key tea.KeyMsg, env panes.Env) panes.Event {
	by, page := keys.Motion(key, env.Page), keys.Direction(key, keys.Earlier)*env.Page
	if !env.HasRows || by+page == 0 || keys.IsFar(by) {
		return m.update(key, env)
	}
	wanted := m.cursor.At + by + page
	if hitEnd := m.cursor.Move(by+page, len(m.rows)); !hitEnd {
		return nil
	}
	if page != 0 {
		return m.more(wanted-m.cursor.At, env.Page)
	}
	return m.more(max(-1, min(1, by)), env.Page)
}

// more asks for the journeys before or after the list, into which the selection then moves by some rows.
func (m *Earliest) more(by, page int) panes.Event {
	r := m.request
	r.Count, r.Query.ArriveBy, r.Explain = page, by < 0, false
	at := m.rows[0].Arrive().Add(-time.Second)
	if by > 0 { // from the last journey itself, so that its vehicles are not listed again
		r.Count, at = page+1, m.rows[len(m.rows)-1].Depart()
	}
	if r.Query.ArriveBy != m.request.Query.ArriveBy { // the horizon lies the other way
		r.Query.At = at
		return m.extension(r, by)
	}
	var hasRoom bool
	if r.Query, hasRoom = movedTo(r.Query, at); !hasRoom {
		return m.noMore()
	}
	return m.extension(r, by)
}

// movedTo returns a query from another time. A horizon that was given still ends where it did, and it reports
// whether that lies ahead.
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

// extension asks for some journeys to add. If a day has none, and the list may look on, it asks again for one.
func (m *Earliest) extension(r engine.Request, by int) panes.Extend {
	return panes.Extend{Request: r, Take: func(reply engine.Reply) panes.Event {
		switch added := m.extend(reply.Journeys, by < 0); {
		case added > 0:
			m.noteAdded(added, by < 0)
			m.cursor.Move(by, len(m.rows))
			return nil
		case r.LookOn && !reply.LookedOn:
			r.LookOn, r.Count, r.Query.Horizon = false, 2, journey.LongestHorizon
			return m.extension(r, by)
		}
		return m.noMore()
	}}
}

// Hints returns the keys that apply.
func (m *Earliest) Hints(env panes.Env) []panes.Hint {
	return m.hints(slices.Concat([]panes.Hint{"enter: legs"}, env.BackHint(), []panes.Hint{
		"p: trade-offs", "w: when", "v: via", env.StarHint(), "o: settings", "[ ]: earlier/later", "space: mark", "a: arrive by",
	})...)
}

// View draws the tab.
func (m *Earliest) View(c screen.Canvas, env panes.Env, focused bool) {
	title := "Earliest journeys"
	if q := m.request.Query; q.ArriveBy {
		title = "Journeys arriving by " + q.At.Format("15:04")
	}
	m.view(c, env.Theme, look{title: title, status: env.Status(), focused: focused, fields: m.fields})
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
				return style.Of(format.Duration(format.Between(row.Depart(), row.Arrive())))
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
