// Package shapes keeps the courses that vehicles take, and finds the part of a course that a ride covers.
package shapes

import (
	"cmp"
	"context"
	"hash/fnv"
	"math"
	"slices"

	"perron/data/internal/gtfs"
	"perron/data/internal/mapped"
	"perron/data/internal/streetmap/plane"
	"perron/data/internal/table"
)

// Shapes are the courses that some feeds give their trips.
type Shapes struct {
	lines mapped.Lists[gtfs.ShapeIndex, plane.Point]
	trips mapped.Array[int32, trip] // by key
}

type trip struct {
	key   uint64
	shape gtfs.ShapeIndex
	_     int32
}

func keyOf(feed, tripID string) uint64 {
	hash := fnv.New64a()
	hash.Write([]byte(feed + "\x00" + tripID))
	return hash.Sum64()
}

// Parts returns the shapes' arrays, for their file.
func (s *Shapes) Parts() mapped.Parts { return mapped.Parts{&s.lines, &s.trips} }

// Read reads the shapes of some feeds.
func Read(ctx context.Context, sources gtfs.Sources) (*Shapes, error) {
	const tolerance = 1 // metre
	sources, err := sources.Unpack(ctx)
	if err != nil {
		return nil, err
	}
	var (
		lines table.Lists[gtfs.ShapeIndex, plane.Point]
		trips []trip
	)
	for _, source := range sources {
		read, err := gtfs.ReadShapes(ctx, source)
		if err != nil {
			return nil, err
		}
		for _, t := range read.Trips {
			trips = append(trips, trip{key: keyOf(source.Name, t.ID), shape: gtfs.ShapeIndex(lines.Len()) + t.Shape})
		}
		for i := range gtfs.ShapeIndex(read.Lines.Len()) {
			lines.Add(plane.Simplify(nil, read.Lines.Of(i), tolerance)...)
		}
	}
	slices.SortStableFunc(trips, func(a, b trip) int { return cmp.Compare(a.key, b.key) })
	return &Shapes{table.Lazy(lines), mapped.Of[int32](trips)}, nil
}

// Along returns the part of a trip's shape that passes some stops. It returns nil if the trip has no shape, or if the
// shape strays from the stops.
func (s *Shapes) Along(feed, tripID string, stops []plane.Point) []plane.Point {
	const mostWork = 5_000_000
	key := keyOf(feed, tripID)
	i := s.trips.Search(func(t trip) bool { return t.key >= key })
	if int(i) == s.trips.Len() || s.trips.At(i).key != key {
		return nil
	}
	line := s.lines.Of(s.trips.At(i).shape)
	if len(line) < 2 || len(stops) < 2 || len(line)*len(stops) > mostWork {
		return nil
	}
	first, last, ok := match(line, stops)
	if !ok {
		return nil
	}
	start, _ := nearestOn(line, first, plane.FrameAt(stops[0]))
	end, _ := nearestOn(line, last, plane.FrameAt(stops[len(stops)-1]))
	return slices.Concat([]plane.Point{plane.Between(line[first], line[first+1], start)}, line[first+1:last+1], []plane.Point{plane.Between(line[last], line[last+1], end)})
}

// nearestOn returns where one piece of a line comes nearest to a frame's origin, as a share of the piece, and how near.
func nearestOn(line []plane.Point, piece int, frame plane.Frame) (share, apart float64) {
	fromX, fromY := frame.Offset(line[piece])
	toX, toY := frame.Offset(line[piece+1])
	return plane.Nearest(fromX, fromY, toX, toY)
}

// match assigns each stop to a piece of a line, in their order, so that the sum of their distances is least. Keeping
// the order tells the way out from the way back. It returns the pieces of the first stop and the last.
func match(line, stops []plane.Point) (first, last int, ok bool) {
	const (
		farthest = 300 // metres from a stop to its shape
		perPiece = 0.1 // what a piece counts for, so that the shorter of two matches wins
	)
	type fit struct {
		cost  float64
		first int
	}
	// fits has, by piece, the best match of the stops so far that puts the latest stop on that piece.
	fits := make([]fit, len(line)-1)
	for i, stop := range stops {
		frame, before := plane.FrameAt(stop), fit{cost: math.Inf(1)}
		for piece := range fits {
			before.cost += perPiece
			if i == 0 {
				before = fit{first: piece}
			} else if fits[piece].cost < before.cost {
				before = fits[piece]
			}
			_, apart := nearestOn(line, piece, frame)
			if apart > farthest {
				apart = math.Inf(1)
			}
			fits[piece] = fit{before.cost + apart, before.first}
		}
	}
	for piece := range fits {
		if fits[piece].cost < fits[last].cost {
			last = piece
		}
	}
	return fits[last].first, last, !math.IsInf(fits[last].cost, 1)
}
