package results

import (
	"slices"
	"strings"

	"perron/engine/journey"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/drawing/theme"
	"perron/ui/internal/wording/format"
	"perron/ui/internal/wording/itinerary"
	"perron/ui/internal/wording/tradeoff"
)

// leastColumn is the narrowest column of a comparison. Narrower than that, the journeys stack.
const leastColumn = 22

// ScrollComparison moves the comparison by some rows.
func (m *Model) ScrollComparison(by int) { m.comparison += by }

// ViewComparison draws the marked journeys side by side, each with how it differs from the first.
func (m *Model) ViewComparison(c screen.Canvas, t *theme.Theme) {
	inside := t.Box(c, true, "Side by side").Inset(1)
	const gutter = " │ "
	n := max(1, len(m.marked))
	width := (inside.W - (n-1)*screen.Width(gutter)) / n
	stacked := width < leastColumn
	if stacked {
		width = inside.W
	}
	var heads, bodies [][]screen.Line
	for i, j := range m.marked {
		heads = append(heads, m.head(t, i, j))
		bodies = append(bodies, itinerary.Writer{Theme: t, Day: m.request.Query.At, Width: max(1, width)}.Lines(j))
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
	m.comparison = c.DrawScrolled(inside, lines, m.comparison, t.Accent)
}

func (m *Model) head(t *theme.Theme, i int, j journey.Journey) []screen.Line {
	day := m.request.Query.At
	facts := strings.Join(itinerary.Facts(j)[:2], " · ") // the walking has a line of its own
	lines := []screen.Line{
		{t.Pill.Of(" " + markLetter(i) + " "), t.Strong.Of(" " + format.Clock(j.Depart(), day) + " → " + format.Clock(j.Arrive(), day))},
		{screen.Plain(facts)},
	}
	if i == 0 {
		walk := "no walking"
		if j.Metres() >= 1 {
			walk = format.Distance(j.Metres()) + " on foot"
		}
		return append(lines, screen.Line{t.Muted.Of(walk)})
	}
	differences := tradeoff.Differences(j, m.marked[0], m.isTable() && m.request.Pareto.ByHops)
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
