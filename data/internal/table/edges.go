package table

import (
	"math"
	"slices"
)

// Edge is a change: it leads to an inner stop, after a Walk with its length and what it counts as.
type Edge struct {
	Arc
	Walk Move
}

// Arc is all that the first scans need of an edge: its Stop, and the least time between the two vehicles.
type Arc struct {
	Stop  InnerStop
	Takes Seconds
}

// Edges has the edges from each inner stop. The walks lie apart from the arcs, so that twice as many arcs fit in a
// cache line.
type Edges struct {
	arcs  Lists[InnerStop, Arc]
	walks []Move
	// ends has, by inner stop, where its edges end. The next inner stop's edges start there, unless With has moved
	// them.
	ends []uint32
	// Quickest has, by inner stop, the least time that any of its edges takes, or math.MaxInt32 if it has no edges.
	Quickest []Seconds
}

// Arcs returns the arcs of an inner stop's edges.
func (e *Edges) Arcs(from InnerStop) []Arc { return e.arcs.items[e.arcs.starts[from]:e.ends[from]] }

// Walks returns the walks of an inner stop's edges, in the order of their arcs.
func (e *Edges) Walks(from InnerStop) []Move {
	return e.walks[e.arcs.starts[from]:e.ends[from]]
}

// Grow makes room for n more edges.
func (e *Edges) Grow(n int) {
	e.arcs.Grow(n)
	e.walks = slices.Grow(e.walks, n)
}

// Extensible returns the same edges in arrays of their own, with room for n more.
func (e *Edges) Extensible(n int) Edges {
	own := Edges{Lists[InnerStop, Arc]{slices.Clip(e.arcs.starts), slices.Clip(e.arcs.items)}, slices.Clip(e.walks), e.ends, slices.Clip(e.Quickest)}
	own.Grow(n)
	return own
}

// Add appends the edges of the next inner stop.
func (e *Edges) Add(edges ...Edge) {
	if len(e.walks)+len(edges) > cap(e.walks) {
		e.Grow(len(e.walks) + len(edges)) // doubling copies less than append's steps
	}
	if e.arcs.starts == nil {
		e.arcs.starts = []uint32{0}
	}
	quickest := Seconds(math.MaxInt32)
	for _, edge := range edges {
		e.arcs.items, e.walks = append(e.arcs.items, edge.Arc), append(e.walks, edge.Walk)
		quickest = min(quickest, edge.Takes)
	}
	e.arcs.starts, e.Quickest = append(e.arcs.starts, uint32(len(e.walks))), append(e.Quickest, quickest)
	e.findEnds()
}

func (e *Edges) findEnds() { e.ends = e.arcs.starts[min(1, len(e.arcs.starts)):] }

// Twice returns the edges for two copies of the inner stops, between which lies one inner stop with no edges. The
// result has no Quickest.
func (e *Edges) Twice() (both Edges) {
	const room = 1 << 14 // for With
	stops, size := InnerStop(e.arcs.Len()), uint32(len(e.walks))
	both.Grow(2*int(size) + room)
	both.walks = append(append(both.walks, e.walks...), e.walks...)
	both.arcs.items = append(both.arcs.items, e.arcs.items...)
	for _, arc := range e.arcs.items {
		both.arcs.items = append(both.arcs.items, Arc{arc.Stop + stops + 1, arc.Takes})
	}
	both.arcs.starts = slices.Concat(e.arcs.starts, e.arcs.starts)
	for i := range e.arcs.starts {
		both.arcs.starts[len(e.arcs.starts)+i] += size
	}
	both.findEnds()
	return both
}

// With returns the edges, with more added for a few inner stops. The edges of those inner stops move into the spare
// room at the end of e's arrays, so the result is only for reading, and is valid until the next call.
func (e *Edges) With(more map[InnerStop][]Edge) Edges {
	with := *e
	with.arcs.starts, with.ends = slices.Clone(e.arcs.starts), slices.Clone(e.ends)
	for from, edges := range more {
		with.arcs.starts[from] = uint32(len(with.walks))
		with.arcs.items, with.walks = append(with.arcs.items, e.Arcs(from)...), append(with.walks, e.Walks(from)...)
		for _, edge := range edges {
			with.arcs.items, with.walks = append(with.arcs.items, edge.Arc), append(with.walks, edge.Walk)
		}
		with.ends[from] = uint32(len(with.walks))
	}
	return with
}

// Reversed returns edges that lead the other way.
func (e *Edges) Reversed() (back Edges) {
	stops := InnerStop(e.arcs.Len())
	into := Group(int(stops), func(add func(InnerStop, Edge)) {
		for from := range stops {
			walks := e.Walks(from)
			for i, arc := range e.Arcs(from) {
				add(arc.Stop, Edge{Arc{from, arc.Takes}, walks[i]})
			}
		}
	})
	back.Grow(into.Size())
	for to := range stops {
		back.Add(into.Of(to)...)
	}
	return back
}
