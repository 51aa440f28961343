package search

import (
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"perron/data"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/panes"
	"perron/ui/internal/panes/keys"
)

// Namer is the panel in which one of some ends gets a name of the user's own.
type Namer struct {
	input
	ends    []data.End
	cursor  screen.Cursor
	problem error
}

// NewNamer returns one for those of some ends that are there, or nil if none is.
func NewNamer(ends ...data.End) *Namer {
	n := &Namer{input: newInput()}
	for _, end := range ends {
		if end.Ref != "" && !slices.ContainsFunc(n.ends, func(other data.End) bool { return other.Ref == end.Ref }) {
			n.ends = append(n.ends, end)
		}
	}
	if len(n.ends) == 0 {
		return nil
	}
	return n
}

// Update takes the name, and the choice of the end.
func (n *Namer) Update(key tea.KeyMsg, _ panes.Env) panes.Event {
	switch by := keys.Motion(key, 1) - keys.Direction(key, keys.Pane); {
	case keys.Is(key, keys.Back), n.asksForHelp(key):
		return panes.Unused{}
	case keys.Is(key, keys.Enter):
		name := strings.TrimSpace(n.text())
		if n.problem = data.CheckAlias(name); n.problem == nil {
			return panes.Name{Name: name, End: n.ends[n.cursor.At]}
		}
	case by != 0 && !keys.IsText(key):
		n.cursor.Move(by, len(n.ends))
	case n.edit(key):
		n.problem = nil
	}
	return nil
}

// Hints returns the keys that apply.
func (n *Namer) Hints(panes.Env) []panes.Hint {
	return []panes.Hint{"enter: name it", "↑↓: which place", "esc: cancel"}
}

// Bounds is the top of the body.
func (n *Namer) Bounds(_, body screen.Rect) screen.Rect {
	const width, chrome = 60, 5
	panel := screen.Rect{Y: body.Y, W: min(body.W, width), H: min(body.H, len(n.ends)+chrome)}
	panel.X = (body.W - panel.W) / 2
	return panel
}

// View draws the panel.
func (n *Namer) View(c screen.Canvas, env panes.Env) {
	t := env.Theme
	inside := t.Box(c, true, "Name a place")
	x := inside.Draw(2, 0, t.Muted.Of("Call it  "))
	inside.Draw(x, 0, n.view(t, inside.W-x-1, "home, work, …")...)
	note := t.Muted.Of("The name then works wherever a place does.")
	if n.problem != nil {
		_, reason, _ := strings.Cut(n.problem.Error(), "name: ")
		note = t.Warning.Of("That will not do: " + reason + ".")
	}
	for i, end := range n.ends {
		if inside.Draw(2, 1+i, screen.Plain(end.Name)); i == n.cursor.At {
			t.Select(inside, 1+i, true)
		}
	}
	inside.Draw(2, len(n.ends)+2, note)
}
