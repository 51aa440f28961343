package ui

import (
	"perron/engine"
	"perron/ui/internal/drawing/screen"
)

func (m *model) viewField(c screen.Canvas, f focus, boxed bool) {
	if c.H == 0 {
		return
	}
	t, focused, title := m.theme, m.isFocused(f), [...]string{"From", "To", "Via", "Leave"}[f]
	if f == onTime && m.arriveBy && m.needsTo() && m.kind != engine.Day {
		title = "Arrive"
	}
	switch {
	case boxed && title == "Arrive":
		c = t.Box(c, focused, "Arrive by").Inset(1)
	case boxed:
		c = t.Box(c, focused, title).Inset(1)
	default:
		const labelWidth = len(" Arrive ")
		if c.Draw(1, 0, t.Muted.Of(title)); focused {
			c.Draw(0, 0, t.Accent.Bolder().Of("▸"+title))
		}
		c = c.Part(screen.Rect{X: labelWidth, W: c.W - labelWidth, H: 1})
	}
	if f == onTime {
		c.Draw(0, 0, m.time.View(t, c.W, focused)...)
	} else {
		c.Draw(0, 0, m.ends[f].View(t, c.W, focused, [...]string{"where from?", "where to?", "on the way"}[f])...)
	}
}

// viewDropdown draws, beneath the focused field, its candidates or its hint.
func (m *model) viewDropdown(c screen.Canvas, l layout) {
	if !m.focus.isField() || m.atHome && m.focus == onFrom {
		return
	}
	const candidatesWidth, hintWidth = 84, 44
	field := l.fields[m.focus]
	place := func(width, rows int) screen.Canvas {
		r := screen.Rect{Y: field.Y + field.H, W: min(width, c.W)}
		r.X, r.H = min(field.X, c.W-r.W), min(rows+2, l.footer.Y-r.Y)
		return c.Part(r)
	}
	if m.focus == onTime {
		lines := m.time.Dropdown(m.theme, min(hintWidth, c.W)-4)
		box := place(hintWidth, len(lines))
		box.Clear()
		inside := box.Box(m.theme.Accent, nil, nil).Inset(1)
		for y, line := range lines {
			inside.Draw(0, y, line...)
		}
	} else if rows := m.ends[m.focus].Rows(); rows > 0 {
		pane, most, operators := &m.ends[m.focus], min(candidatesWidth, c.W), len(m.feeds) > 1
		box := place(max(field.W, pane.Width(m.theme, most, operators)), min(rows, max(6, c.H/4)))
		pane.ViewCandidates(box, m.theme, most, operators)
	}
}
