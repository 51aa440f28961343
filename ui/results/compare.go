package results

import (
	"slices"
	"strings"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"perron/engine/journey"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/drawing/theme"
	"perron/ui/internal/panes"
	"perron/ui/internal/wording/format"
	"perron/ui/internal/wording/itinerary"
	"perron/ui/internal/wording/tradeoff"
)

// leastColumn is the narrowest column of a comparison. Narrower than that, the journeys stack.
const leastColumn = 22

// comparison is the overlay of the marked journeys.
type comparison struct {
	journeys []journey.Journey
	day      time.Time
	byHops   bool
	top      int
}

func (m *comparison) Update(key tea.KeyMsg, env panes.Env) panes.Event {
	return panes.Scroll(&m.top, key, env)
}

func (m *comparison) Hints(panes.Env) []panes.Hint {
	return []panes.Hint{"esc: back", "↑↓: scroll"}
}

// Bounds leaves the fields in view if the screen is tall.
func (m *comparison) Bounds(whole, body screen.Rect) screen.Rect {
	const tall = 26
	if body.H >= tall {
		return body
	}
	return whole
}

// View draws the journeys side by side, each with how it differs from the first.
func (m *comparison) View(c screen.Canvas, env panes.Env) {
	t := env.Theme
	inside := t.Box(c, true, "Side by side").Inset(1)
	const gutter = " │ "
	n := len(m.journeys)
	width := (inside.W - (n-1)*screen.Width(gutter)) / n
	stacked := width < leastColumn
	if stacked {
		width = inside.W
	}
	var heads, bodies [][]screen.Line
	for i, j := range m.journeys {
		heads = append(heads, m.head(t, i, j))
		bodies = append(bodies, itinerary.Writer{Theme: t, Day: m.day, Width: max(1, width)}.Lines(j))
	}
	var lines []screen.Line
	if stacked {
		for i := range heads {
			lines = append(slices.Concat(lines, heads[i], bodies[i]), nil)
		}
	} else {
		rule := screen.Line{t.Border.Of(strings.Repeat(strings.Repeat("─", width)+"─┼─", n-1) + strings.Repeat("─", width))}
		lines = slices.Concat(screen.Beside(heads, width, t.Border.Of(gutter)), []screen.Line{rule}, screen.Beside(bodies, width, t.Border.Of(gutter)))
	}
	m.top = c.DrawScrolled(inside, lines, m.top, t.Accent)
}

func (m *comparison) head(t *theme.Theme, i int, j journey.Journey) []screen.Line {
	facts := strings.Join(itinerary.Facts(j)[:2], " · ") // the walking has a line of its own
	lines := []screen.Line{
		{t.Pill.Of(" " + markLetter(i) + " "), t.Strong.Of(" " + format.Clock(j.Depart(), m.day) + " → " + format.Clock(j.Arrive(), m.day))},
		{screen.Plain(facts)},
	}
	if i == 0 {
		walk := "no walking"
		if j.Metres() >= 1 {
			walk = format.Distance(j.Metres()) + " on foot"
		}
		return append(lines, screen.Line{t.Muted.Of(walk)})
	}
	differences := tradeoff.Differences(j, m.journeys[0], m.byHops)
	if len(differences) == 0 {
		return append(lines, screen.Line{t.Muted.Of("much the same as A")})
	}
	for _, d := range differences {
		style := t.Warning
		if d.Better {
			style = t.Good
		}
		lines = append(lines, screen.Line{style.Of(d.Text)})
	}
	return lines
}
