// Package board is the tab of departures from one place.
package board

import (
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"perron/engine"
	"perron/engine/journey"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/panes"
	"perron/ui/internal/panes/keys"
	"perron/ui/internal/wording/itinerary"
	"perron/ui/internal/wording/notice"
)

// mostAdded is the most departures that scrolling adds to a board.
const mostAdded = 300

// Model is the tab.
type Model struct {
	narrowing
	request engine.Request
	rides   []journey.Leg
	cursor  screen.Cursor
	added   int // how many departures scrolling has asked for
}

// About describes the tab.
func (m *Model) About() panes.About {
	if m.arrivals {
		return panes.About{Title: "Arrivals", Purpose: "What arrives at a place."}
	}
	return panes.About{Title: "Departures", Purpose: "What leaves from a place."}
}

// shows reports whether a request is for the board on show, or for more of it.
func (m *Model) shows(r engine.Request) bool {
	old := m.request
	isAsNarrow := r.Board.Arrivals == old.Board.Arrivals && r.Board.Line == old.Board.Line && r.Board.To.Ref == old.Board.To.Ref
	return r.Query.At.Equal(old.Query.At) && r.Query.From.Ref == old.Query.From.Ref && isAsNarrow
}

// Request asks for two pages of departures, and those that scrolling has added.
func (m *Model) Request(q journey.Query, env panes.Env) engine.Request {
	r := engine.Request{Kind: engine.Departures, Query: q, Count: 2 * env.Page, Board: m.board(q.From, env.To)}
	if m.shows(r) {
		r.Count += m.added
	}
	return r
}

// Set shows the departures of a reply. If they are more of the same, the selection stays.
func (m *Model) Set(reply engine.Reply, _ panes.Env) {
	if !m.shows(reply.Request) {
		*m = Model{narrowing: m.narrowing}
	}
	m.request, m.rides = reply.Request, reply.Departures
	m.cursor.Move(0, len(m.rides))
}

// Again returns the request as it is.
func (m *Model) Again(r engine.Request) engine.Request { return r }

// Refresh shows the departures on other times, or from a later minute. One that was picked stays selected until
// it has left.
func (m *Model) Refresh(reply engine.Reply, env panes.Env) {
	at := 0
	if len(m.rides) > 0 && (m.cursor.At > 0 || env.OnLegs) {
		was := &m.rides[m.cursor.At]
		at = slices.IndexFunc(reply.Departures, func(ride journey.Leg) bool {
			return ride.Run == was.Run && ride.From.Index == was.From.Index && (!m.arrivals || ride.To.Index == was.To.Index) && (ride.FirstCall == was.FirstCall || ride.Extra)
		})
	}
	m.request, m.rides = reply.Request, reply.Departures
	m.cursor.At = max(0, at)
}

// Len returns the number of departures.
func (m *Model) Len() int { return len(m.rides) }

// Height is always a page.
func (m *Model) Height(env panes.Env) int { return env.Page }

// Selected returns the selected departure, as a journey to its last stop.
func (m *Model) Selected() journey.Journey {
	if len(m.rides) == 0 {
		return journey.Journey{}
	}
	if ride := &m.rides[m.cursor.At]; len(ride.Through) > 0 {
		return ride.Through[0]
	}
	return journey.Journey{Legs: m.rides[m.cursor.At : m.cursor.At+1]}
}

// Update takes the tab's keys.
func (m *Model) Update(key tea.KeyMsg, env panes.Env) panes.Event {
	by := keys.Motion(key, env.Page)
	switch {
	case keys.Is(key, keys.Board):
		return nil // it is open
	case !env.HasRows:
	case by != 0:
		return m.move(by, env.Page)
	case keys.Is(key, keys.Enter):
		return panes.ToLegs{}
	}
	return m.narrow(key, env)
}

// move moves the selection. Past an end, it brings more.
func (m *Model) move(by, page int) panes.Event {
	switch hitEnd := m.cursor.Move(by, len(m.rides)); {
	case !hitEnd || keys.IsFar(by):
	case by < 0:
		return panes.Step(-panes.FineStep)
	case len(m.rides) == m.request.Count:
		m.added = min(m.added+page, mostAdded)
	}
	return nil
}

// Hints returns the keys that apply.
func (m *Model) Hints(env panes.Env) []panes.Hint {
	other := panes.Hint("a: arrivals")
	if m.arrivals {
		other = "a: departures"
	}
	return slices.Concat([]panes.Hint{"enter: stops"}, env.BackHint(), []panes.Hint{other, "l: this line", "e: only to…", "w: when", "[ ]: earlier/later", "L: live", "f: from", "BTRM: modes"})
}

// WhyEmpty says that nothing leaves.
func (m *Model) WhyEmpty(reply engine.Reply) (headline string, advice []string) {
	if !itinerary.IsPlain(reply.Request.Board) {
		advice = []string{"Press backspace for a wider board."}
	}
	return notice.Nothing(reply), advice
}
