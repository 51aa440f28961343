package streets

import (
	"context"

	"perron/data/internal/streetmap/plane"
)

// Source is a point from which a Flood spreads after a Delay, by walks no longer than Longest. Time is counted in the
// centimetres that one walks in that time.
type Source struct {
	Joins   []Join
	Delay   int64
	Longest Length
}

// Flood is the walks from several points at once.
type Flood struct {
	Sources []Source
	// No walk goes on beyond the time Until.
	Until int64
	// Visit is called for spots along the streets, at most Spacing apart. It is told when a walk gets to the spot, and
	// how much further that walk may go.
	Spacing Length
	Visit   func(spot plane.Point, at int64, left Length)
}

// flooding is a Flood under way.
type flooding struct {
	*Network
	Flood
	// mostLeft has, by junction, the most that any walk so far could go on from there. A later walk matters
	// only if it can go further. This second criterion is why a flood cannot use Search.
	mostLeft []Length
	queue    queue[progress]
	line     []plane.Point
}

type progress struct {
	at   junctionIndex
	left Length
}

// Flood spreads a flood over the network.
func (n *Network) Flood(ctx context.Context, flood Flood) error {
	f := flooding{Network: n, Flood: flood, mostLeft: make([]Length, n.junctions.Len())}
	for _, source := range f.Sources {
		for _, join := range source.Joins {
			at := source.Delay + int64(join.Step)
			left := Length(min(int64(source.Longest-join.Step), f.Until-at))
			f.follow(join.Street, join.Along, 0, at, left)
			f.follow(join.Street, join.Along, 1, at, left)
		}
	}
	for len(f.queue) > 0 && ctx.Err() == nil {
		at, w := f.queue.pop()
		if !f.goesFurther(w) {
			continue
		}
		f.mostLeft[w.at] = w.left
		for _, i := range f.streetsAt.Of(w.at) {
			street := f.streets.At(i)
			for end, junction := range street.ends {
				if junction == w.at && !f.isClosed(i) {
					f.follow(i, street.at(end), 1-end, at, w.left)
				}
			}
		}
	}
	return ctx.Err()
}

// goesFurther reports whether a walk can go further from its junction than the earlier walks, by enough to show.
func (f *flooding) goesFurther(w progress) bool {
	return w.left > 0 && (f.mostLeft[w.at] == 0 || w.left > f.mostLeft[w.at]+f.Spacing)
}

// follow walks along a street towards one of its ends, for at most left.
func (f *flooding) follow(i streetIndex, from Length, end int, at int64, left Length) {
	if left < 0 {
		return
	}
	street := f.streets.At(i)
	length := apart(from, street.at(end))
	if next := (progress{street.ends[end], left - length}); f.goesFurther(next) {
		f.queue.push(at+int64(length), next)
	}
	if length <= f.Spacing && length <= left {
		f.Visit(f.junctions.At(street.ends[end]), at+int64(length), left-length)
		return
	}
	f.line = f.appendLine(f.line[:0], i)
	f.visitAlong(min(length, left), func(along Length) Length { return (along - from) * Length(2*end-1) }, at, left)
}

// visitAlong visits the spots of f.line that a walk passes. The function walked converts a length along the line into
// the length that the walk has come.
func (f *flooding) visitAlong(most Length, walked func(along Length) Length, at int64, left Length) {
	var start Length
	for k := 1; k < len(f.line); k++ {
		length := lengthAlong(f.line[k-1 : k+1])
		steps := length/f.Spacing + 1
		for step := range steps + 1 {
			share := float64(step) / float64(steps)
			if w := walked(start + Length(share*float64(length))); w >= 0 && w <= most {
				f.Visit(plane.Between(f.line[k-1], f.line[k], share), at+int64(w), left-w)
			}
		}
		start = min(endless, start+length)
	}
}
