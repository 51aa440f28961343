// Package conditions is the line that shows all that differs from the defaults, and on which a condition can be dropped.
package conditions

import (
	"fmt"

	tea "github.com/charmbracelet/bubbletea"

	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/drawing/theme"
	"perron/ui/internal/panes"
	"perron/ui/internal/panes/keys"
)

// Model is the line of conditions. As an overlay it has the focus, and the user picks the condition to drop.
type Model struct {
	// InForce returns the present conditions.
	InForce func() []panes.Condition
	cursor  screen.Cursor
}

// KeyMap has the key that opens the line or, once the line is open, the keys that pick a condition.
func (m *Model) KeyMap(env panes.Env) keys.Map {
	if !env.Focused {
		return keys.Map{Actions: []keys.Action{keys.Drop.Do(func() { m.open(env) })}}
	}
	n := len(m.InForce())
	pick := func(direction int) { m.cursor.At = (m.cursor.At + direction + n) % n }
	return keys.Map{
		Actions: []keys.Action{
			keys.Any.Do(env.Telling(panes.Close{})).If(n == 0),
			keys.Sideways.Step(pick),
			keys.Select.Step(pick),
			keys.Join("drop the condition", keys.Enter, keys.Drop).Do(func() { m.drop(env) }),
		},
		Hints: []keys.Hint{keys.Enter.Hint("drop it"), keys.Sideways.Hint("select"), keys.Back.Hint("keep all")},
	}
}

// Update takes a key.
func (m *Model) Update(msg tea.Msg, env panes.Env) tea.Cmd { return m.KeyMap(env).Update(msg) }

// open lets the user pick the condition to drop. A lone condition goes at once.
func (m *Model) open(env panes.Env) {
	n := len(m.InForce())
	switch m.cursor.At = n - 1; n {
	case 0:
		env.Tell(panes.Toast("No condition is in force. Press v for a via, or o for the others."))
	case 1:
		m.drop(env)
	default:
		env.Tell(panes.Show{Overlay: m})
	}
}

func (m *Model) drop(env panes.Env) {
	all := m.InForce()
	m.cursor.Move(0, len(all))
	dropped := all[m.cursor.At]
	dropped.Drop()
	env.Tell(panes.Close{}, panes.Toast("Dropped: "+dropped.Label+"."))
}

// Bounds is the line itself, which lies just above the body.
func (m *Model) Bounds(_, body screen.Rect) screen.Rect {
	return screen.Rect{Y: body.Y - 1, W: body.W, H: 1}
}

// View draws the line: with its selection if it is open, and else with the key that opens it, where that key works.
func (m *Model) View(c screen.Canvas, env panes.Env) {
	c, selected := c.Inset(1), -1
	if env.Focused {
		selected = m.cursor.At
	} else if env.Overlay == nil && !env.Focus.IsField() && c.W >= 50 {
		c.W = c.DrawRight(0, append(screen.Line{screen.Gap(2)}, env.HintLine(keys.Drop.Hint("drop"))...)...)
	}
	m.draw(c, env.Theme, selected)
}

// draw shows as many conditions as fit, each cut short if that helps, and always the selected condition.
func (m *Model) draw(c screen.Canvas, t *theme.Theme, selected int) {
	const shortest, gap = 14, " · "
	all := m.InForce()
	line := func(from, to, width int) (line screen.Line) {
		for i := from; i < to; i++ {
			label := t.Warning.Of(screen.Cut(all[i].Label, width))
			if i == selected {
				label = t.Pill.Of("▸" + all[i].Label + " ")
			}
			line = append(line, label, t.Muted.Of(gap))
		}
		if left := len(all) - (to - from); left > 0 {
			return append(line, t.Muted.Of(fmt.Sprintf("+%d more", left)))
		}
		return line[:max(0, len(line)-1)]
	}
	from, to, width := 0, len(all), c.W
	for line(from, to, width).Width() > c.W && to-from > 1 {
		switch {
		case width > shortest:
			width--
		case selected < to-1:
			to--
		default:
			from++
		}
	}
	c.Draw(0, 0, line(from, to, width)...)
}
