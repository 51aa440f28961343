package board

import (
	"perron/data"
	"perron/engine"
	"perron/ui/internal/panes"
	"perron/ui/internal/wording/notice"
)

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

// InForce returns how the board is narrowed.
func (n *narrowing) InForce(env panes.Env) (all []panes.Condition) {
	board := n.board(env.From, env.To)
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
