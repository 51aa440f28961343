// Package conditions is the line that shows all that differs from the defaults, and on which each can be dropped.
package conditions

import (
	"fmt"

	tea "github.com/charmbracelet/bubbletea"

	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/drawing/theme"
	"perron/ui/internal/panes"
	"perron/ui/internal/panes/keys"
)

// Model is the line. As an overlay, it lets one pick the condition to drop.
type Model struct {
	// InForce returns the conditions as they are now.
	InForce func() []panes.Condition
	cursor  screen.Cursor
}

// Command takes the key that works while the line is only shown. A lone condition goes at once.
func (m *Model) Command(key tea.KeyMsg, _ panes.Env) panes.Event {
	if !keys.Is(key, keys.Drop) {
		return panes.Unused{}
	}
	all := m.InForce()
	m.cursor.At = len(all) - 1
	switch len(all) {
	case 0:
		return panes.Toast("No condition is in force. Press v for a via, or o for the others.")
	case 1:
		return m.drop(all)
	}
	return panes.Show{Overlay: m}
}

// Update picks a condition, or drops it.
func (m *Model) Update(key tea.KeyMsg, _ panes.Env) panes.Event {
	all := m.InForce()
	switch by := keys.Direction(key, keys.Sideways) + keys.Direction(key, keys.Select); {
	case len(all) == 0:
		return panes.Close{}
	case by != 0:
		m.cursor.At = (m.cursor.At + by + len(all)) % len(all)
	case keys.Is(key, keys.Drop, keys.Enter):
		return m.drop(all)
	default:
		return panes.Unused{}
	}
	return nil
}

func (m *Model) drop(all []panes.Condition) panes.Event {
	m.cursor.Move(0, len(all))
	dropped := all[m.cursor.At]
	dropped.Drop()
	return panes.Close{Toast: panes.Toast("Dropped: " + dropped.Label + ".")}
}

// Hints returns the keys that apply.
func (m *Model) Hints(panes.Env) []panes.Hint {
	return []panes.Hint{"enter: drop it", "←→: select", "esc: keep all"}
}

// Bounds is the line itself, which lies just above the body.
func (m *Model) Bounds(_, body screen.Rect) screen.Rect {
	return screen.Rect{Y: body.Y - 1, W: body.W, H: 1}
}

// View draws the line with its selection.
func (m *Model) View(c screen.Canvas, env panes.Env) { m.draw(c.Inset(1), env.Theme, m.cursor.At) }

// ViewShown draws the line while it is only shown. Its key is named if that is at hand.
func (m *Model) ViewShown(c screen.Canvas, t *theme.Theme, withKey bool) {
	if withKey && c.W >= 50 {
		c.W = c.DrawRight(0, screen.Gap(2), t.Strong.Of("backspace"), t.Muted.Of(" drop"))
	}
	m.draw(c, t, -1)
}

// draw shows as many as fit, each cut short if that helps, and always the selected one.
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
