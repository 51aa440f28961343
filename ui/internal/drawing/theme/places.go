package theme

import (
	"slices"
	"unicode"

	"perron/data"
	"perron/ui/internal/drawing/screen"
)

// Match returns a place's name with the matched letters highlighted. It adds the other name that matched, if any, and a
// nearby place if the name is not unique. A place from the street map gets a house symbol.
func (t *Theme) Match(m data.Match) screen.Line {
	var marked screen.Line
	for i, r := range []rune(m.Matched) {
		style := screen.Style{}
		if slices.Contains(m.Marks, i) {
			style = t.Accent.Bolder()
		}
		if last := len(marked) - 1; last >= 0 && (marked[last].Style == style || unicode.IsMark(r)) {
			marked[last].Text += string(r)
		} else {
			marked = append(marked, style.Of(string(r)))
		}
	}
	line := marked
	if m.Matched != m.Name {
		if line = (screen.Line{screen.Plain(m.Name)}); m.Matched != "" {
			opening := " ("
			if m.Language != "" {
				opening += m.Language + ": "
			}
			line = slices.Concat(line, screen.Line{t.Muted.Of(opening)}, marked, screen.Line{t.Muted.Of(")")})
		}
	}
	if m.Near != "" {
		line = append(line, t.Muted.Of(" near "+m.Near))
	}
	if m.Missing != "" {
		line = append(line, t.Warning.Of(" (no "+m.Missing+" on the map)"))
	}
	if len(m.Stops) == 0 && m.Name != m.Ref {
		return slices.Insert(line, 0, t.Good.Of("⌂ "))
	}
	return line
}
