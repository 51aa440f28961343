// Package help draws what the KeyMaps say: the hints in the footer, and all keys on a screen of their own.
package help

import (
	"slices"

	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/panes"
	"perron/ui/internal/panes/keys"
)

// Footer draws a KeyMap's exits on the right, and as many of its hints as fit beside them.
func Footer(c screen.Canvas, env panes.Env, keyMap keys.Map) {
	var right screen.Line
	for i, h := range keyMap.Exits {
		if roomy := c.W >= 60; i == 0 || roomy {
			right = append(append(right, screen.Gap(2)), env.HintLine(h)...)
		}
	}
	end, x := c.DrawRight(0, right...), 0
	for _, h := range keyMap.Hints {
		if line := env.HintLine(h); x+line.Width() <= end {
			x = c.Draw(x, 0, line...) + 2
		}
	}
}

// Model is the screen of all keys.
type Model struct {
	panes.Pager
	// Content returns the keys, and the notes that go beneath the keys.
	Content func() (sections []keys.Section, notes []string)
}

// Bounds takes all the room.
func (m *Model) Bounds(whole, _ screen.Rect) screen.Rect { return whole }

const (
	keyWidth    = 11
	columnWidth = 38
)

// View draws the screen, in as many columns as fit, with some notes beneath.
func (m *Model) View(c screen.Canvas, env panes.Env) {
	t := env.Theme
	inside := t.Box(c, true, "Keys", t.Muted.Of("letters are commands outside the text fields")).Inset(1)
	columns := make([][]screen.Line, max(1, min(3, inside.W/columnWidth)))
	sections, notes := m.Content()
	rows := 0
	for _, section := range sections {
		rows += len(section.Keys) + 2
	}
	at := 0
	for _, section := range sections {
		if len(columns[at])+len(section.Keys)/2 > rows/len(columns) && at+1 < len(columns) {
			at++
		}
		columns[at] = append(columns[at], screen.Line{t.Accent.Bolder().Of(section.Title)})
		for _, b := range section.Keys {
			columns[at] = append(columns[at], append(screen.Line{t.Strong.Of(b.Help().Key)}.Pad(keyWidth), screen.Plain(b.Help().Desc)))
		}
		columns[at] = append(columns[at], nil)
	}
	lines := screen.Beside(columns, inside.W/len(columns), screen.Span{})
	for _, note := range slices.DeleteFunc(notes, func(note string) bool { return note == "" }) {
		lines = append(lines, screen.Wrap(note, t.Muted, inside.W)...)
	}
	m.Top = c.DrawScrolled(inside, lines, m.Top, t.Accent)
}
