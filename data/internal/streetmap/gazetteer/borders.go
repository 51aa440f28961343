package gazetteer

import (
	"cmp"
	"slices"

	"perron/data/internal/streetmap/names"
	"perron/data/internal/streetmap/osm"
	"perron/data/internal/streetmap/plane"
	"perron/data/internal/table"
)

// rows is the grid along whose rows the borders are sampled. The rows lie 23 m apart.
const rows plane.Grid = 11

// mostBorderWork bounds the points of borders that are looked at, and their crossings with rows. Belgium's borders
// should come to a few million. Municipalities beyond the bound are left out.
const mostBorderWork = 50_000_000

// borders says in which municipality a point lies.
type borders struct {
	spans []span // by their starts
	work  int
}

// span is a stretch of one row that lies in a municipality.
type span struct {
	from, to plane.Cell
	name     names.Index
}

// add adds a municipality, unless the extract has only part of its border.
func (b *borders) add(e *osm.Extract, name names.Index, ways []osm.WayIndex) {
	var crossings []plane.Cell
	for _, way := range ways {
		if way == table.None || b.work > mostBorderWork {
			return
		}
		before, missing := len(crossings), len(e.Ways.Members.Of(way))
		b.work += missing
		for nodes := range e.Parts(way) {
			if len(nodes) == missing {
				crossings, missing = appendCrossings(crossings, e.AppendPoints(nil, nodes)), 0
			}
		}
		b.work += len(crossings) - before
		if missing > 0 {
			return
		}
	}
	slices.Sort(crossings)
	spans := b.spans
	for pair := range slices.Chunk(crossings, 2) {
		if len(pair) < 2 || rowOf(pair[0]) != rowOf(pair[1]) {
			return // the border is not closed
		}
		spans = append(spans, span{pair[0], pair[1], name})
	}
	b.spans = spans
}

func rowOf(c plane.Cell) uint32 {
	row, _ := c.Place()
	return row
}

// appendCrossings appends where a line crosses the southern edge of a row.
func appendCrossings(crossings []plane.Cell, line []plane.Point) []plane.Cell {
	for i := 1; i < len(line); i++ {
		a, b := line[i-1], line[i]
		rowA, rowB := rowOf(rows.Cell(a)), rowOf(rows.Cell(b))
		for row := min(rowA, rowB) + 1; row <= max(rowA, rowB); row++ {
			share := float64(rows.Corner(row, 0).Lat-a.Lat) / float64(b.Lat-a.Lat)
			_, column := rows.Place(plane.Between(a, b, share))
			crossings = append(crossings, plane.CellAt(row, column))
		}
	}
	return crossings
}

func (b *borders) sort() {
	slices.SortFunc(b.spans, func(x, y span) int { return cmp.Or(cmp.Compare(x.from, y.from), cmp.Compare(x.to, y.to)) })
}

// around returns the municipality of a point, or names.None.
func (b *borders) around(p plane.Point) names.Index {
	cell := rows.Cell(p)
	next, _ := slices.BinarySearchFunc(b.spans, cell+1, func(s span, c plane.Cell) int { return cmp.Compare(s.from, c) })
	if next == 0 || cell >= b.spans[next-1].to {
		return names.None
	}
	return b.spans[next-1].name
}
