package screen

// Rect is a rectangle of cells.
type Rect struct{ X, Y, W, H int }

// Contains reports whether a cell lies in the rectangle.
func (r Rect) Contains(x, y int) bool { return x >= r.X && x < r.X+r.W && y >= r.Y && y < r.Y+r.H }

// Canvas is a rectangular part of a frame, which is the grid of cells for the whole screen. It clips what is drawn.
type Canvas struct {
	W, H int

	cells  []cell // all cells of the frame, row after row
	stride int
	x, y   int
}

type cell struct {
	glyph   string // empty for a space
	style   Style
	covered bool // the cell is the right half of a double-width glyph
}

// NewCanvas returns the canvas of a new, blank frame.
func NewCanvas(w, h int) Canvas {
	w, h = max(0, w), max(0, h)
	return Canvas{W: w, H: h, cells: make([]cell, w*h), stride: w}
}

// Part returns the part of the canvas that a rectangle covers.
func (c Canvas) Part(r Rect) Canvas {
	x, y := min(max(0, r.X), c.W), min(max(0, r.Y), c.H)
	c.W, c.H = max(0, min(r.X+r.W, c.W)-x), max(0, min(r.Y+r.H, c.H)-y)
	c.x, c.y = c.x+x, c.y+y
	return c
}

// Inset returns the canvas without the given number of columns on the left and on the right.
func (c Canvas) Inset(columns int) Canvas { return c.Part(Rect{columns, 0, c.W - 2*columns, c.H}) }

func (c Canvas) row(y int) []cell { return c.cells[(c.y+y)*c.stride+c.x:][:c.W] }

// Set draws one glyph that is known to be one cell wide.
func (c Canvas) Set(x, y int, glyph string, style Style) {
	if x >= 0 && x < c.W && y >= 0 && y < c.H {
		c.put(x, y, cell{glyph: glyph, style: style})
	}
}

// put replaces a cell. If the cell held half of a double-width glyph, put blanks the other half.
func (c Canvas) put(x, y int, with cell) {
	i := (c.y+y)*c.stride + c.x + x
	if c.cells[i].covered {
		c.cells[i-1].glyph = ""
	} else if i+1 < len(c.cells) {
		c.cells[i+1].covered = false
	}
	c.cells[i] = with
}

// Draw draws a line, cut to fit, and returns the column after the line's end.
func (c Canvas) Draw(x, y int, line ...Span) int {
	if y < 0 || y >= c.H || x < 0 {
		return x
	}
	for _, span := range Line(line).Cut(c.W - x) {
		for glyph, width := range glyphs(span.Text) {
			if width > 2 || x+width > c.W {
				continue
			}
			if c.put(x, y, cell{glyph: glyph, style: span.Style}); width == 2 {
				c.put(x+1, y, cell{style: span.Style, covered: true})
			}
			x += width
		}
	}
	return x
}

// DrawRight draws a line against the right edge, and returns the column at which it starts.
func (c Canvas) DrawRight(y int, line ...Span) int {
	x := max(0, c.W-Line(line).Width())
	c.Draw(x, y, line...)
	return x
}

// DrawCentred draws lines as a block in the middle of the canvas.
func (c Canvas) DrawCentred(lines []Line) {
	for i, line := range lines {
		c.Draw(max(0, c.W-line.Width())/2, max(0, c.H-len(lines))/2+i, line...)
	}
}

// Clear blanks the canvas.
func (c Canvas) Clear() {
	for y := range c.H {
		for x := range c.W {
			c.put(x, y, cell{})
		}
	}
}

// Shade sets the background of each cell in row y that has no background yet.
func (c Canvas) Shade(y int, paper Colour) {
	if y < 0 || y >= c.H {
		return
	}
	row := c.row(y)
	for x := range row {
		if row[x].style.Paper == 0 && !row[x].style.Reverse {
			row[x].style.Paper = paper
		}
	}
}

// Box draws a rounded border with a title, and a note on the right if there is room. It returns the canvas inside.
func (c Canvas) Box(border Style, title, note Line) Canvas {
	if c.W < 2 || c.H < 2 {
		return c.Part(Rect{})
	}
	for x := 1; x < c.W-1; x++ {
		c.Set(x, 0, "─", border)
		c.Set(x, c.H-1, "─", border)
	}
	for y := 1; y < c.H-1; y++ {
		c.Set(0, y, "│", border)
		c.Set(c.W-1, y, "│", border)
	}
	c.Set(0, 0, "╭", border)
	c.Set(c.W-1, 0, "╮", border)
	c.Set(0, c.H-1, "╰", border)
	c.Set(c.W-1, c.H-1, "╯", border)
	top, end := c.Part(Rect{1, 0, c.W - 2, 1}), 0
	if title.Width() > 0 {
		end = top.Draw(0, 0, spaced(title.Cut(top.W-2))...)
	}
	if note.Width() > 0 && end+note.Width()+4 <= top.W {
		top.Draw(top.W-note.Width()-3, 0, spaced(note)...)
	}
	return c.Part(Rect{1, 1, c.W - 2, c.H - 2})
}

func spaced(l Line) Line { return append(append(Line{Gap(1)}, l...), Gap(1)) }

// DrawScrolled draws lines[top:] on inside, and a scrollbar on the border of the box c. It returns top, clamped so that
// the view does not scroll past the lines.
func (c Canvas) DrawScrolled(inside Canvas, lines []Line, top int, bar Style) int {
	top = max(0, min(top, len(lines)-inside.H))
	for y, line := range lines[top:] {
		inside.Draw(0, y, line...)
	}
	c.Scrollbar(top, inside.H, len(lines), bar)
	return top
}

// Scrollbar draws a bar on the right border of a box, for a list of total rows that shows the rows from first on.
func (c Canvas) Scrollbar(first, shown, total int, style Style) {
	track := c.H - 2
	if total <= shown || shown <= 0 || track < 2 {
		return
	}
	size := min(track-1, max(1, track*shown/total))
	top := ((track-size)*min(first, total-shown) + (total-shown)/2) / (total - shown)
	for y := range size {
		c.Set(c.W-1, 1+top+y, "┃", style)
	}
}
