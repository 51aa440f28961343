package results

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"perron/engine"
	"perron/engine/journey"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/drawing/theme"
	"perron/ui/internal/panes"
	"perron/ui/internal/wording/format"
	"perron/ui/internal/wording/itinerary"
	"perron/ui/internal/wording/notice"
	"perron/ui/internal/wording/tradeoff"
)

// leastColumn is the narrowest column of a comparison. If the columns would be narrower, the journeys stack.
const leastColumn = 22

// comparison is the overlay of the marked journeys.
type comparison struct {
	panes.Pager
	journeys []journey.Journey
	day      time.Time
	byHops   bool
}

// Journeys returns the marked journeys, with the times that they had when they were marked.
func (m *comparison) Journeys() []journey.Journey { return m.journeys }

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
	w := itinerary.Writer{Theme: t, Day: m.day, Width: max(1, width), WithMargins: true}
	first, _ := env.Reviews.Of(m.journeys[0])
	for i, marked := range m.journeys {
		review, _ := env.Reviews.Of(marked)
		j := review.Journey
		if review.Failure != nil {
			j = review.Broken // on the newest times, even though it cannot be made
		}
		head := slices.Concat(m.head(w, i, j, review.Failure != nil), m.risk(w, review))
		if review.Failure == nil && first.Failure == nil { // a journey that cannot be made is nothing to compare with
			head = append(head, m.differences(t, i, j, first.Journey)...)
		}
		heads, bodies = append(heads, head), append(bodies, w.Lines(j))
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
	m.Top = c.DrawScrolled(inside, lines, m.Top, t.Accent)
}

func (m *comparison) head(w itinerary.Writer, i int, j journey.Journey, isBroken bool) []screen.Line {
	facts := strings.Join(itinerary.Facts(j)[:2], " · ") // the walking has a line of its own
	if isBroken {                                        // the legs of a broken journey may overlap, so it has no duration
		facts = format.Changes(j.Rides())
	}
	return []screen.Line{append(screen.Line{w.Theme.Pill.Of(" " + markLetter(i) + " "), screen.Gap(1)}, w.Span(j)...), {screen.Plain(facts)}}
}

// risk words a journey's worst case, or else why it can no longer be made.
func (m *comparison) risk(w itinerary.Writer, review engine.Review) []screen.Line {
	t := w.Theme
	switch worst := itinerary.WorstCase(review.Journey, m.day); {
	case review.Failure != nil:
		return screen.Wrap("✕ "+notice.Failure(*review.Failure, m.day), t.Warning.Bolder(), w.Width)
	case review.Journey.Rides() <= 1:
		return []screen.Line{{t.Muted.Of("no change to miss")}}
	case screen.Width("worst case "+worst) <= w.Width:
		return []screen.Line{{t.Muted.Of("worst case "), screen.Plain(cmp.Or(worst, "…"))}}
	default:
		return []screen.Line{{t.Muted.Of("worst "), screen.Plain(worst)}}
	}
}

// differences words how the journey in column i differs from the first journey. The first column has its walking instead.
func (m *comparison) differences(t *theme.Theme, i int, j, first journey.Journey) (lines []screen.Line) {
	differences := tradeoff.Differences(j, first, m.byHops)
	switch {
	case i == 0 && j.Metres() < 1:
		return []screen.Line{{t.Muted.Of("no walking")}}
	case i == 0:
		return []screen.Line{{t.Muted.Of(format.Distance(j.Metres()) + " on foot")}}
	case len(differences) == 0:
		return []screen.Line{{t.Muted.Of("much the same as A")}}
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
