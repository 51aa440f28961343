package geo

import (
	"iter"
	"math"
)

const (
	// leafSize is the most points that a ball can hold without being split.
	leafSize = 16
	// tolerance, in metres, widens a search so that rounding in a chord loses no point. Distance has the last word.
	tolerance = 1e-3
)

// Tree is a ball tree over points. It names each point by its index, of type I, in the slice that NewTree was given. It
// is safe for concurrent use.
//
// Ball 1 holds every point. Balls 2k and 2k+1 hold the two halves of ball k, split at the median of its widest axis. So
// the depth is log n even when all points lie on one spot.
type Tree[I ~int32] struct {
	items []item[I]
	balls []ball
}

type item[I ~int32] struct {
	at    vector
	point Point
	index I
}

type ball struct {
	centre vector
	radius float64
}

// NewTree builds a tree over the points that are Known, in O(n log n) time.
func NewTree[I ~int32](points []Point) *Tree[I] {
	t := &Tree[I]{items: make([]item[I], 0, len(points))}
	for i, p := range points {
		if p.Known() {
			t.items = append(t.items, item[I]{p.vector(), p, I(i)})
		}
	}
	leaves := 1
	for leaves*leafSize < len(t.items) {
		leaves *= 2
	}
	t.balls = make([]ball, 2*leaves)
	if len(t.items) > 0 {
		t.build(1, t.items)
	}
	return t
}

func (t *Tree[I]) build(k int, items []item[I]) {
	low, high := items[0].at, items[0].at
	for i := range items {
		for axis, x := range items[i].at {
			if x < low[axis] {
				low[axis] = x
			} else if x > high[axis] {
				high[axis] = x
			}
		}
	}
	b, widest := &t.balls[k], 0
	for axis := range low {
		b.centre[axis] = (low[axis] + high[axis]) / 2
		if high[axis]-low[axis] > high[widest]-low[widest] {
			widest = axis
		}
	}
	for i := range items {
		if d := b.centre.chordSquared(items[i].at); d > b.radius {
			b.radius = d
		}
	}
	b.radius = math.Sqrt(b.radius)
	if half := len(items) / 2; len(items) > leafSize {
		partition(items, half, widest)
		t.build(2*k, items[:half])
		t.build(2*k+1, items[half:])
	}
}

// partition moves the n items that are lowest along an axis to the front (Hoare's selection).
func partition[I ~int32](items []item[I], n, axis int) {
	for low, high := 0, len(items)-1; low < high; {
		pivot, i, j := items[(low+high)/2].at[axis], low, high
		for i <= j {
			for items[i].at[axis] < pivot {
				i++
			}
			for items[j].at[axis] > pivot {
				j--
			}
			if i <= j {
				items[i], items[j] = items[j], items[i]
				i, j = i+1, j-1
			}
		}
		if j < n {
			low = i
		}
		if n < i {
			high = j
		}
	}
}

// All yields every point of the tree, in an order that keeps neighbours together.
func (t *Tree[I]) All() iter.Seq[I] {
	return func(yield func(I) bool) {
		for i := range t.items {
			if !yield(t.items[i].index) {
				return
			}
		}
	}
}

// Within yields each point at most metres from p, with its Distance, in no particular order.
func (t *Tree[I]) Within(p Point, metres float64) iter.Seq2[I, float64] {
	return func(yield func(I, float64) bool) {
		chord := chordOf(metres) + tolerance
		t.visit(1, t.items, p.vector(), &chord, func(it *item[I]) bool {
			d := Distance(p, it.point)
			return d > metres || yield(it.index, d)
		})
	}
}

// Count returns how many points lie within about metres of p. It may include points that are a millimetre further away,
// and is several times cheaper than Within.
func (t *Tree[I]) Count(p Point, metres float64) int {
	n, chord := 0, chordOf(metres)+tolerance
	t.visit(1, t.items, p.vector(), &chord, func(*item[I]) bool { n++; return true })
	return n
}

// Nearest returns the point closest to p, unless the tree is empty.
func (t *Tree[I]) Nearest(p Point) (nearest I, found bool) {
	at, chord := p.vector(), math.Inf(1)
	t.visit(1, t.items, at, &chord, func(it *item[I]) bool {
		nearest, found, chord = it.index, true, math.Sqrt(at.chordSquared(it.at))
		return true
	})
	return nearest, found
}

// visit calls see for each item of ball k whose chord to at is at most *chord long, until see returns false. The nearer
// half of a ball goes first, so that see can shorten *chord early.
func (t *Tree[I]) visit(k int, items []item[I], at vector, chord *float64, see func(*item[I]) bool) bool {
	if far := *chord + t.balls[k].radius; at.chordSquared(t.balls[k].centre) > far*far {
		return true
	}
	if len(items) <= leafSize {
		for i := range items {
			if at.chordSquared(items[i].at) <= *chord**chord && !see(&items[i]) {
				return false
			}
		}
		return true
	}
	left, right := items[:len(items)/2], items[len(items)/2:]
	if at.chordSquared(t.balls[2*k].centre) <= at.chordSquared(t.balls[2*k+1].centre) {
		return t.visit(2*k, left, at, chord, see) && t.visit(2*k+1, right, at, chord, see)
	}
	return t.visit(2*k+1, right, at, chord, see) && t.visit(2*k, left, at, chord, see)
}
