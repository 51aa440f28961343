package board

import (
	tea "github.com/charmbracelet/bubbletea"

	"perron/data"
	"perron/engine"
	"perron/ui/internal/panes"
	"perron/ui/internal/panes/keys"
	"perron/ui/internal/wording/notice"
)

// narrowing is what a board lists, if not all departures.
type narrowing struct {
	arrivals bool
	onlyTo   bool // what goes on to the To field's place
	// line holds for the place that it was picked at.
	line, lineAt string
}

// WantsTo reports whether the board goes by the To field.
func (n *narrowing) WantsTo() bool { return n.onlyTo }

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

// InForce returns how the board between some ends is narrowed.
func (n *narrowing) InForce(from, to data.End) (all []panes.Condition) {
	board := n.board(from, to)
	if board.Arrivals {
		all = append(all, panes.Condition{Label: "arrivals", Drop: func() { n.arrivals = false }})
	}
	if board.Line != "" {
		all = append(all, panes.Condition{Label: "only line " + notice.Line(board.Line), Drop: func() { n.line = "" }})
	}
	if board.To.Ref != "" {
		all = append(all, panes.Condition{Label: "only to " + board.To.Name, Drop: func() { n.onlyTo = false }})
	}
	return all
}

// narrow takes the keys that narrow the board, each of which undoes itself.
func (m *Model) narrow(key tea.KeyMsg, env panes.Env) panes.Event {
	board := m.board(env.From, env.To)
	switch {
	case keys.Is(key, keys.Arrivals):
		m.arrivals = !m.arrivals
	case keys.Is(key, keys.OnlyTo):
		m.onlyTo = board.To.Ref == ""
		if m.onlyTo && (env.To.Ref == "" || env.To.Ref == env.From.Ref) {
			return panes.EditTo{}
		}
	case keys.Is(key, keys.OnlyLine) && (board.Line != "" || !env.HasRows):
		m.line = ""
	case keys.Is(key, keys.OnlyLine):
		if m.line, m.lineAt = env.LineOf(&m.rides[m.cursor.At]), env.From.Ref; m.line == "" {
			return panes.NoLine
		}
	default:
		return panes.Unused{}
	}
	return nil
}
