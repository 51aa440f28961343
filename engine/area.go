package engine

import (
	"context"
	"slices"
	"time"

	"perron/data"
	"perron/data/graph"
	"perron/engine/internal/ends"
	"perron/engine/internal/raster"
	"perron/geo"
)

// Area is all the ground that can be reached, with the last walk. It is a raster whose cells are 40 m wide,
// or about a thousandth of the whole.
type Area struct{ raster *raster.Raster }

// Bounds returns the corners of a box that holds the area. The corners are zero if nothing has a position.
func (a *Area) Bounds() (southWest, northEast geo.Point) { return a.raster.Bounds() }

// At returns the least time from the asked moment to some spot of the cell that holds a point. The cell is at
// most some metres wide, unless the raster has no cells so small.
func (a *Area) At(p geo.Point, metres float64) (after time.Duration, reached bool) {
	seconds, reached := a.raster.At(p, metres)
	return time.Duration(seconds * float64(time.Second)), reached
}

// area returns the ground that can be reached on foot, from the origin and from the arrivals by vehicle.
func (s spread) area(ctx context.Context) (*Area, error) {
	walkStarts, within := s.walkStarts(), s.end-s.Start
	var box raster.Box
	for _, f := range walkStarts {
		box.Add(f.Point, f.Metres)
	}
	r := raster.New(box, float64(within), s.Ends.To.Access.Speed)
	err := s.Finder.Spread(ctx, walkStarts, within, r.CellMetres(), r.Cover)
	r.Finish()
	return &Area{r}, err
}

// walkStarts returns where and when a last walk may start.
func (s spread) walkStarts() (all []graph.WalkStart) {
	origin := s.Ends.From
	if s.Via != nil {
		origin = ends.End{} // nobody meets a via on foot
	}
	if origin.Point.Known() && len(origin.Stops) == 0 {
		all = append(all, graph.WalkStart{Stop: data.NoStop, Point: origin.Point, Metres: origin.Access.Range})
	}
	arrivals := slices.Clone(s.byVehicle)
	for _, stop := range origin.Stops {
		arrivals[stop] = s.Start
	}
	for i, at := range arrivals {
		if stop := data.StopIndex(i); at <= s.end && s.PointOf(stop).Known() {
			all = append(all, graph.WalkStart{Stop: stop, Point: s.PointOf(stop), After: at - s.Start, Metres: s.Ends.To.Access.Range})
		}
	}
	return all
}
