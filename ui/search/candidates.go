package search

import (
	"slices"
	"strings"

	"perron/data"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/drawing/theme"
	"perron/ui/internal/panes"
	"perron/ui/internal/wording/format"
)

// Rows returns how many candidates the field has on offer.
func (p *Place) Rows() int {
	if !p.open {
		return 0
	}
	return len(p.list())
}

// candidateRows returns the candidates as rows of at most some width: the name, the modes, the
// operator if asked for, and as many lines as fit.
func (p *Place) candidateRows(t *theme.Theme, width int, operators bool) []screen.Line {
	const roomForModes, mostLines = 14, 7
	list := p.list()
	rows := make([]screen.Line, len(list))
	screen.AddColumn(rows, list, max(width-roomForModes, width*3/4), t.Match)
	screen.AddColumn(rows, list, width, func(m data.Match) screen.Line { return screen.Line{t.Muted.Of(format.Vehicles(m.Place))} })
	if operators && rows[0].Width()+longestOperator < width {
		screen.AddColumn(rows, list, longestOperator, func(m data.Match) screen.Line { return screen.Line{t.Muted.Of(operatorOf(m))} })
	}
	for i, m := range list {
		for _, line := range m.Lines[:min(len(m.Lines), mostLines)] {
			if name := strings.Trim(t.Badge(line).Text, " "); rows[i].Width()+screen.Width(name) <= width {
				rows[i] = append(rows[i], t.Stroke(line).Bolder().Of(name), screen.Gap(1))
			}
		}
		rows[i] = rows[i].Trim().Cut(width)
	}
	return rows
}

const longestOperator = 14

// operatorOf returns the operator of a place's busiest line or, if the operator has a long name, the place's feed.
func operatorOf(m data.Match) string {
	if len(m.Lines) > 0 && screen.Width(m.Lines[0].Agency) <= longestOperator {
		return m.Lines[0].Agency
	} else if at := strings.LastIndex(m.Ref, "@"); at >= 0 {
		return strings.TrimSuffix(m.Ref[at+1:], "+")
	}
	return ""
}

// ViewDropdown draws the candidates beneath the field. The canvas is the whole screen but for the footer.
func (p *Place) ViewDropdown(c screen.Canvas, field screen.Rect, env panes.Env) {
	const widest, chrome = 84, 5 // chrome is the columns of the box that hold no text
	if p.Rows() == 0 {
		return
	}
	t, width := env.Theme, field.W
	rows := p.candidateRows(t, min(widest, c.W)-chrome, len(env.Feeds) > 1)
	for _, row := range rows {
		width = max(width, row.Width()+chrome)
	}
	c = dropdown(c, field, width, min(len(rows), max(6, (c.H+1)/4)))
	var title screen.Line
	if p.question() == "" {
		title = screen.Line{t.Muted.Of("Recent")}
		if slices.ContainsFunc(p.recent, func(m data.Match) bool { return m.Matched != "" }) {
			title[0].Text = "Your places, and recent ones"
		}
	}
	inside := c.Box(t.Accent, title, nil)
	env.DrawList(c, inside, t.Accent, &p.cursor, len(rows), func(i, y int) { inside.Draw(2, y, rows[i]...) })
}
