package streets

import (
	"math"
	"slices"

	"perron/data/internal/streetmap/plane"
	"perron/data/internal/table"
)

// A point joins its nearest street, if that street is within FarthestJoin metres, and every street that is at most
// nearlyAsNear metres farther. A stop often lies between a road and the paths on either side of the road.
const (
	FarthestJoin = 100
	nearlyAsNear = 25
)

// mostJoins is the most streets that a point joins; the nearest are kept. Only a faulty map has more streets so near.
const mostJoins = 1000

// Join is the straight step from a point to the nearest spot of a street.
type Join = table.Join

// Joins returns the joins of a point, in the order of their streets. There are no joins if no street is near.
func (n *Network) Joins(p plane.Point) []Join {
	if !p.Known() {
		return nil
	}
	const firstRadius = 60 // metres: mostly far enough, and holds a quarter of the streets of the full radius
	joins := n.within(p, firstRadius)
	if nearest(joins) > LengthOf(firstRadius-nearlyAsNear) {
		joins = n.within(p, FarthestJoin+nearlyAsNear)
	}
	least := nearest(joins)
	if least > LengthOf(FarthestJoin) {
		return nil
	}
	joins = slices.DeleteFunc(joins, func(j Join) bool { return j.Step > least+LengthOf(nearlyAsNear) })
	if len(joins) > mostJoins {
		slices.SortStableFunc(joins, func(a, b Join) int { return int(a.Step - b.Step) })
		joins = slices.SortedFunc(slices.Values(joins[:mostJoins]), byStreet)
	}
	return joins
}

func byStreet(a, b Join) int { return int(a.Street - b.Street) }

// Closes reports whether one of some joins is to a street that is closed. Their point then needs new joins.
func (n *Network) Closes(joins []Join) bool {
	return n.stepFree && slices.ContainsFunc(joins, func(j Join) bool { return n.isClosed(j.Street) })
}

func nearest(joins []Join) Length {
	least := endless
	for _, j := range joins {
		least = min(least, j.Step)
	}
	return least
}

// within returns the joins to all streets that are at most some metres from a point.
func (n *Network) within(p plane.Point, metres float64) (joins []Join) {
	var (
		near []streetIndex
		line []plane.Point
	)
	frame := plane.FrameAt(p)
	for cell := range grid.Cells(frame.At(-metres, -metres), frame.At(metres, metres)) {
		i := n.cells.Search(func(c plane.Cell) bool { return c >= cell })
		if int(i) < n.cells.Len() && n.cells.At(i) == cell {
			near = append(near, n.streetsIn.Of(i)...)
		}
	}
	for _, street := range near {
		line = n.appendLine(line[:0], street)
		if piece, share, apart := nearestOn(frame, line); apart <= metres && !n.isClosed(street) {
			along := lengthAlong(line[:piece+1]) + Length(math.Round(share*float64(lengthAlong(line[piece:piece+2]))))
			joins = append(joins, Join{Street: street, Along: min(along, endless), Step: LengthOf(apart)})
		}
	}
	slices.SortFunc(joins, byStreet)
	return slices.Compact(joins)
}

// nearestOn returns where a line comes nearest to a frame's origin: in which piece, at which share of it,
// and how near.
func nearestOn(frame plane.Frame, line []plane.Point) (piece int, share, apart float64) {
	apart = math.Inf(1)
	x, y := frame.Offset(line[0])
	for i, p := range line[1:] {
		nextX, nextY := frame.Offset(p)
		if s, d := plane.Nearest(x, y, nextX, nextY); d < apart {
			piece, share, apart = i, s, d
		}
		x, y = nextX, nextY
	}
	return piece, share, apart
}
