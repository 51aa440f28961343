package cli

import (
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/drawing/theme"
)

// grid is a table: it lines up rows of cells in columns.
type grid struct{ rows [][]screen.Line }

// newGrid returns a grid with a header, if any titles are given.
func newGrid(t *theme.Theme, titles ...string) *grid {
	g := &grid{}
	if len(titles) > 0 {
		header := plain(titles...)
		for _, cell := range header {
			cell[0].Style = t.Muted
		}
		g.add(header...)
	}
	return g
}

// plain returns a line for each text.
func plain(texts ...string) []screen.Line {
	lines := make([]screen.Line, len(texts))
	for i, text := range texts {
		lines[i] = screen.Line{screen.Plain(text)}
	}
	return lines
}

func (g *grid) add(cells ...screen.Line) { g.rows = append(g.rows, cells) }

func (g *grid) lines() []screen.Line {
	var widths []int
	for _, row := range g.rows {
		for i, cell := range row {
			if i == len(widths) {
				widths = append(widths, 0)
			}
			widths[i] = max(widths[i], cell.Width())
		}
	}
	lines := make([]screen.Line, len(g.rows))
	for y, row := range g.rows {
		for i, cell := range row {
			if widths[i] > 0 {
				lines[y] = append(lines[y], cell.Pad(widths[i]+2)...)
			}
		}
	}
	return lines
}

func indent(lines []screen.Line) []screen.Line {
	for i, line := range lines {
		lines[i] = append(screen.Line{screen.Gap(2)}, line...)
	}
	return lines
}
