package data

import (
	"context"
	"runtime"

	"perron/data/internal/shapes"
	"perron/data/internal/streetmap/plane"
	"perron/geo"
)

// Shapes are the courses that the feeds give their trips. See journey.Leg.Course.
type Shapes struct{ shapes *shapes.Shapes }

// Shapes reads the feeds again for their shapes.txt, or takes the shapes from the cache. Load leaves shapes out, since
// no search needs them.
func (t *Timetable) Shapes(ctx context.Context) (*Shapes, error) {
	read, err := t.core().Shapes(ctx)
	if err != nil {
		return nil, err
	}
	return &Shapes{read}, nil
}

// Along returns the course of a feed's trip from the first of some of its stops to the last. It returns nil if the trip
// has no shape that passes those stops, or if s is nil.
func (s *Shapes) Along(feed, tripID string, stops []geo.Point) []geo.Point {
	if s == nil {
		return nil
	}
	points := make([]plane.Point, len(stops))
	for i, p := range stops {
		points[i] = plane.Of(p)
	}
	defer runtime.KeepAlive(s.shapes)
	return plane.Geo(s.shapes.Along(feed, tripID, points))
}
