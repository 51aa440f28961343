package plane

import "iter"

// Grid cuts the Earth into cells. The cells of Grid(n) span 2ⁿ units of latitude and of longitude.
type Grid uint8

// Cell is a cell of a Grid. Cells are ordered row by row, from the south-west on.
type Cell uint64

// Units returns how many units a cell spans each way.
func (g Grid) Units() float64 { return float64(int64(1) << g) }

// Place returns the row and the column in which a point lies.
func (g Grid) Place(p Point) (row, column uint32) {
	const half = 1 << 31
	return (uint32(p.Lat) + half) >> g, (uint32(p.Lon) + half) >> g
}

// Corner is the inverse of Place: it returns the south-west corner of a cell.
func (g Grid) Corner(row, column uint32) Point {
	const half = 1 << 31
	return Point{int32(row<<g - half), int32(column<<g - half)}
}

// CellAt returns the cell in some row and column.
func CellAt(row, column uint32) Cell { return Cell(row)<<32 | Cell(column) }

// Place is the inverse of CellAt.
func (c Cell) Place() (row, column uint32) { return uint32(c >> 32), uint32(c) }

// Cell returns the cell in which a point lies.
func (g Grid) Cell(p Point) Cell { return CellAt(g.Place(p)) }

// Cells yields the cells that the box between two corners touches.
func (g Grid) Cells(a, b Point) iter.Seq[Cell] {
	return func(yield func(Cell) bool) {
		rowA, columnA := g.Place(a)
		rowB, columnB := g.Place(b)
		for row := min(rowA, rowB); row <= max(rowA, rowB); row++ {
			for column := min(columnA, columnB); column <= max(columnA, columnB); column++ {
				if !yield(CellAt(row, column)) {
					return
				}
			}
		}
	}
}

// Order returns a number by which points that lie together are mostly sorted together (Morton's order).
func Order(p Point) uint64 {
	spread := func(n uint32) uint64 {
		bits := uint64(n)
		bits = (bits | bits<<16) & 0x0000ffff0000ffff
		bits = (bits | bits<<8) & 0x00ff00ff00ff00ff
		bits = (bits | bits<<4) & 0x0f0f0f0f0f0f0f0f
		bits = (bits | bits<<2) & 0x3333333333333333
		return (bits | bits<<1) & 0x5555555555555555
	}
	row, column := Grid(0).Place(p)
	return spread(row)<<1 | spread(column)
}
