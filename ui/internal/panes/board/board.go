// Package board is the tab of the departures from one place, or of the arrivals there.
package board

import (
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"perron/data"
	"perron/engine"
	"perron/engine/journey"
	"perron/engine/option"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/panes"
	"perron/ui/internal/panes/keys"
	"perron/ui/internal/wording/itinerary"
	"perron/ui/internal/wording/notice"
)

// mostAdded is the most departures that scrolling adds to a board.
const mostAdded = 300

// Model is the board.
type Model struct {
	narrowing
	request engine.Request
	rides   []journey.Leg
	cursor  screen.Cursor
	added   int // how many departures scrolling has asked for
}

// About describes the tab.
func (m *Model) About() panes.About {
	about := panes.About{
		Title: "Departures", Purpose: "What leaves from a place.",
		Kind: engine.Departures, Uses: panes.Uses{ToAsFilter: m.onlyTo, Horizon: true},
		Shortcut: keys.Board, IsDetour: true, FollowsClock: true, InForce: m.inForce,
	}
	if m.arrivals {
		about.Title, about.Purpose = "Arrivals", "What arrives at a place."
	}
	return about
}

// shows reports whether a request is for the board on show, perhaps with more rows.
func (m *Model) shows(r engine.Request) bool {
	old := m.request
	isAsNarrow := r.Board.Arrivals == old.Board.Arrivals && r.Board.Line == old.Board.Line && r.Board.To.Ref == old.Board.To.Ref
	return r.Query.At.Equal(old.Query.At) && r.Query.From.Ref == old.Query.From.Ref && isAsNarrow
}

// Request asks for two pages of departures, and the departures that scrolling has added.
func (m *Model) Request(q journey.Query, env panes.Env) engine.Request {
	r := engine.Request{Kind: engine.Departures, Query: q, Count: 2 * env.Page, Board: m.board(q.From, env.To)}
	if m.shows(r) {
		r.Count += m.added
	}
	return r
}

// Update takes a reply, or a key. If the board has only grown longer, the selection stays.
func (m *Model) Update(msg tea.Msg, env panes.Env) tea.Cmd {
	if answered, ok := msg.(panes.Answered); ok {
		if answered.IsRefresh {
			m.cursor.At = m.findPicked(answered.Departures, env)
		} else if !m.shows(answered.Request) {
			*m = Model{narrowing: m.narrowing}
		}
		m.request, m.rides = answered.Request, answered.Departures
		m.cursor.Move(0, len(m.rides))
	}
	return m.KeyMap(env).Update(msg)
}

// findPicked returns the row, among newer departures, of the departure that the user has picked. It returns 0 if the
// user has picked no departure, or if that departure has left.
func (m *Model) findPicked(departures []journey.Leg, env panes.Env) int {
	if len(m.rides) == 0 || m.cursor.At == 0 && env.Focus != panes.OnLegs {
		return 0
	}
	was := &m.rides[m.cursor.At]
	return max(0, slices.IndexFunc(departures, func(ride journey.Leg) bool {
		return ride.Run == was.Run && ride.From.Index == was.From.Index && (!m.arrivals || ride.To.Index == was.To.Index) && (ride.FirstCall == was.FirstCall || ride.Extra)
	}))
}

// Len returns the number of departures.
func (m *Model) Len() int { return len(m.rides) }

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

// The board's own keys, each of which undoes itself.
var (
	arrivalsKey = keys.New("a", "arrivals / departures", "a")
	onlyLineKey = keys.New("l", "only this line", "l")
	onlyToKey   = keys.New("e", "only those to a place", "e")
)

// KeyMap lists what the board can do.
func (m *Model) KeyMap(env panes.Env) keys.Map {
	other := "arrivals"
	if m.arrivals {
		other = "departures"
	}
	return keys.Map{
		Title: "Departures",
		Actions: []keys.Action{
			keys.Motion.Move(env.Page, func(by int) { m.move(by, env) }).If(env.HasRows),
			keys.Enter.Do(env.Telling(panes.OnLegs)).If(env.HasRows),
			keys.Board.Do(func() {}), // the board is open already
			arrivalsKey.Do(func() { m.arrivals = !m.arrivals }),
			onlyLineKey.Do(func() { m.toggleLine(env) }),
			onlyToKey.Do(func() { m.toggleTo(env) }),
		},
		Hints: slices.Concat([]keys.Hint{keys.Enter.Hint("stops")}, env.BackHint(), []keys.Hint{
			arrivalsKey.Hint(other), onlyLineKey.Hint("this line"), onlyToKey.Hint("only to…"), keys.When.Hint("when"),
			keys.Earlier.Hint("earlier/later"), keys.Live.Hint("live"), keys.From.Hint("from"), keys.Modes.Hint("modes"),
		}),
	}
}

// move moves the selection. Past an end of the board, it brings more departures.
func (m *Model) move(by int, env panes.Env) {
	switch hitEnd := m.cursor.Move(by, len(m.rides)); {
	case !hitEnd || keys.IsFar(by):
	case by < 0:
		env.Tell(panes.Step(-panes.FineStep))
	case len(m.rides) == m.request.Count:
		m.added = min(m.added+env.Page, mostAdded)
	}
}

// WhyEmpty says that nothing leaves.
func (m *Model) WhyEmpty(reply engine.Reply) (headline string, advice []string) {
	if !itinerary.IsPlain(reply.Request.Board) {
		advice = []string{"Press backspace for a wider board."}
	}
	return notice.Nothing(reply), advice
}

// narrowing is what a board lists, if not all departures.
type narrowing struct {
	arrivals bool
	onlyTo   bool // only the vehicles that go on to the place in the To field
	// line is the only line to list. It holds just at the place where it was picked, whose Ref is lineAt.
	line, lineAt string
}

func (n *narrowing) board(from, to data.End) engine.Board {
	board := engine.Board{Arrivals: n.arrivals}
	if n.lineAt == from.Ref {
		board.Line = n.line
	}
	if n.onlyTo && to.Ref != from.Ref {
		board.To = to
	}
	return board
}

// inForce returns how the board is narrowed.
func (n *narrowing) inForce(env panes.Env) (all []panes.Condition) {
	board := n.board(env.From, env.To)
	if board.Arrivals {
		all = append(all, panes.Condition{Label: "arrivals", Drop: func() { n.arrivals = false }})
	}
	if board.Line != "" {
		all = append(all, panes.Condition{Label: "only line " + option.LineWords(board.Line), Drop: func() { n.line = "" }})
	}
	if board.To.Ref != "" {
		all = append(all, panes.Condition{Label: "only to " + board.To.Name, Drop: func() { n.onlyTo = false }})
	}
	return all
}

// toggleLine lists only the selected line, or all lines again.
func (m *Model) toggleLine(env panes.Env) {
	if m.board(env.From, env.To).Line != "" || !env.HasRows {
		m.line = ""
	} else if m.line, m.lineAt = env.LineOf(&m.rides[m.cursor.At]), env.From.Ref; m.line == "" {
		env.Tell(panes.NoLine)
	}
}

// toggleTo lists only what goes on to the place in the To field, or everything again.
func (n *narrowing) toggleTo(env panes.Env) {
	n.onlyTo = n.board(env.From, env.To).To.Ref == ""
	if n.onlyTo && (env.To.Ref == "" || env.To.Ref == env.From.Ref) {
		env.Tell(panes.OnTo)
	}
}
