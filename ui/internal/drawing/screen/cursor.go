package screen

// Cursor is a selection in a list that scrolls.
type Cursor struct {
	At  int // the selected row
	top int
}

// Move moves the selection within a list of n rows, and reports whether an end of the list stopped it.
func (c *Cursor) Move(by, n int) (hitEnd bool) {
	wanted := c.At + by
	c.At = max(0, min(n-1, wanted))
	return c.At != wanted
}

// Scroll moves a window of the given height over a list of n rows, as little as is needed to show the selection. It
// returns the window's first row.
func (c *Cursor) Scroll(height, n int) int {
	c.top = max(0, min(max(c.top, c.At-height+1), c.At, n-height))
	return c.top
}

// Shift keeps the same row selected, and at the same spot on the screen, when rows are inserted before it.
func (c *Cursor) Shift(rows int) { c.At, c.top = c.At+rows, max(0, c.top+rows) }
