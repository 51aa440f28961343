// Package help shows the keys: those that apply, in the footer, and all of them on a screen of their own.
package help

import (
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/drawing/theme"
	"perron/ui/internal/panes"
	"perron/ui/internal/panes/keys"
)

// Footer draws as many hints as fit, and on the right those that must always show.
func Footer(c screen.Canvas, t *theme.Theme, hints []panes.Hint, always ...panes.Hint) {
	line := func(h panes.Hint) screen.Line {
		key, does := h.Parts()
		return screen.Line{t.Strong.Of(key), t.Muted.Of(" " + does)}
	}
	var right screen.Line
	for i, h := range always {
		if roomy := c.W >= 60; i == 0 || roomy {
			right = append(append(right, screen.Gap(2)), line(h)...)
		}
	}
	end, x := c.DrawRight(0, right...), 0
	for _, h := range hints {
		if x+line(h).Width() <= end {
			x = c.Draw(x, 0, line(h)...) + 2
		}
	}
}

// Model is the screen of all keys.
type Model struct {
	// Notes returns what is to be said beneath the keys.
	Notes func() []string
	top   int
}

// Update scrolls the screen.
func (m *Model) Update(key tea.KeyMsg, env panes.Env) panes.Event {
	return panes.Scroll(&m.top, key, env)
}

// Hints returns the keys that apply.
func (m *Model) Hints(panes.Env) []panes.Hint { return []panes.Hint{"esc: back", "↑↓: scroll"} }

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
	rows := 0
	for _, g := range keys.Groups {
		rows += len(g.Keys) + 2
	}
	at := 0
	for _, g := range keys.Groups {
		if len(columns[at])+len(g.Keys)/2 > rows/len(columns) && at+1 < len(columns) {
			at++
		}
		columns[at] = append(columns[at], screen.Line{t.Accent.Bolder().Of(g.Title)})
		for _, b := range g.Keys {
			columns[at] = append(columns[at], append(screen.Line{t.Strong.Of(b.Help().Key)}.Pad(keyWidth), screen.Plain(b.Help().Desc)))
		}
		columns[at] = append(columns[at], nil)
	}
	lines := screen.Beside(columns, inside.W/len(columns), screen.Span{})
	for _, note := range slices.DeleteFunc(m.Notes(), func(note string) bool { return note == "" }) {
		lines = append(lines, screen.Wrap(note, t.Muted, inside.W)...)
	}
	m.top = c.DrawScrolled(inside, lines, m.top, t.Accent)
}
