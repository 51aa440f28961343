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

// Foothold is where a last walk of at most some Metres may start, so long After the asked time.
type Foothold struct {
	Stop   data.StopIndex // or data.NoStop
	Point  geo.Point
	After  data.Seconds
	Metres float64
}

// Disc is ground that can be reached: its Centre so many seconds After the asked time, and the rest on foot
// from there.
type Disc struct {
	Centre        geo.Point
	After, Radius float64
}

// MetresPerSecond returns the speed of its walks.
func (w *Walker) MetresPerSecond() float64 { return table.MetresPerSecond(w.graph.walking) }

// Spread covers with discs all that the walks from some footholds reach within some time. Along the streets,
// those lie at most some metres apart.
func (w *Walker) Spread(ctx context.Context, footholds []Foothold, within data.Seconds, spacing float64, cover func(Disc)) error {
	speed := w.MetresPerSecond()
	centimetres := func(s data.Seconds) int64 { return int64(100 * speed * float64(s)) }
	flood := streets.Flood{Until: centimetres(within), Spacing: streets.LengthOf(spacing)}
	flood.Visit = func(spot plane.Point, at int64, left streets.Length) {
		cover(Disc{spot.Geo(), float64(at) / 100 / speed, min(left.Metres(), streets.FarthestJoin)})
	}
	for _, f := range footholds {
		disc := Disc{f.Point, float64(f.After), min(f.Metres, speed*float64(within-f.After))}
		if joins := w.spotOf(f).Joins; len(joins) > 0 {
			flood.Springs = append(flood.Springs, streets.Spring{Joins: joins, Delay: centimetres(f.After), Longest: streets.LengthOf(f.Metres)})
			disc.Radius = 0
		}
		if ctx.Err() == nil {
			cover(disc)
		}
	}
	if len(flood.Springs) == 0 {
		return ctx.Err()
	}
	return w.graph.streets.Flood(ctx, flood)
}

func (w *Walker) spotOf(f Foothold) ruler.Spot {
	if f.Stop == data.NoStop {
		return w.ruler.AtPoint(f.Point)
	}
	return w.ruler.AtStop(f.Stop)
}
