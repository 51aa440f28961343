package graph

import (
	"context"

	"perron/data"
	"perron/data/internal/ruler"
	"perron/data/internal/streetmap/plane"
	"perron/data/internal/streetmap/streets"
	"perron/data/internal/table"
	"perron/geo"
)

// WalkStart is where a last walk may start: some time After the asked time, and for at most some Metres.
type WalkStart struct {
	Stop   data.StopIndex // or data.NoStop
	Point  geo.Point
	After  data.Seconds
	Metres float64
}

// Cover is told of a disc within reach: one gets to its centre some seconds after the asked time, and to the rest of
// the disc on foot from there.
type Cover func(centre geo.Point, after, radius float64)

// MetresPerSecond returns the speed of the walker's walks.
func (w *Walker) MetresPerSecond() float64 { return table.MetresPerSecond(w.graph.walking) }

// Spread covers with discs all the ground that walks from some starts get to within some time. Along the streets,
// the discs lie at most spacing metres apart.
func (w *Walker) Spread(ctx context.Context, walkStarts []WalkStart, within data.Seconds, spacing float64, cover Cover) error {
	speed := w.MetresPerSecond()
	centimetres := func(s data.Seconds) int64 { return int64(100 * speed * float64(s)) }
	flood := streets.Flood{Until: centimetres(within), Spacing: streets.LengthOf(spacing)}
	flood.Visit = func(spot plane.Point, at int64, left streets.Length) {
		cover(spot.Geo(), float64(at)/100/speed, min(left.Metres(), streets.FarthestJoin))
	}
	for _, f := range walkStarts {
		radius := min(f.Metres, speed*float64(within-f.After))
		if joins := w.spotOf(f).Joins; len(joins) > 0 {
			flood.Sources = append(flood.Sources, streets.Source{Joins: joins, Delay: centimetres(f.After), Longest: streets.LengthOf(f.Metres)})
			radius = 0
		}
		if ctx.Err() == nil {
			cover(f.Point, float64(f.After), radius)
		}
	}
	if len(flood.Sources) == 0 {
		return ctx.Err()
	}
	return w.graph.streets.Flood(ctx, flood)
}

func (w *Walker) spotOf(f WalkStart) ruler.Spot {
	if f.Stop == data.NoStop {
		return w.ruler.AtPoint(f.Point)
	}
	return w.ruler.AtStop(f.Stop)
}
