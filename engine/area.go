package engine

import (
	"context"
	"time"

	"perron/data"
	"perron/data/graph"
	"perron/engine/internal/network"
	"perron/engine/internal/raster"
	"perron/geo"
)

// Area is all the ground that can be reached, with the last walk. It is a raster whose cells are 40 m wide,
// or about a thousandth of the whole.
type Area struct{ raster *raster.Raster }

// Bounds returns the corners of a box that holds it. They are zero if nothing has a position.
func (a *Area) Bounds() (southWest, northEast geo.Point) { return a.raster.Bounds() }

// At returns the least time from the asked moment to some spot of a cell that holds a point, and is at
// most some metres wide, unless the raster has none so small.
func (a *Area) At(p geo.Point, metres float64) (after time.Duration, reached bool) {
	seconds, reached := a.raster.At(p, metres)
	return time.Duration(seconds * float64(time.Second)), reached
}

// areaOf returns what the origin and the arrivals of a scan cover on foot, up to some time.
func areaOf(ctx context.Context, scanned network.Reached, origin data.End, end network.Time) (*Area, error) {
	v := scanned.View
	footholds, within := footholdsOf(scanned, origin, end), end-v.Start
	var box raster.Box
	for _, f := range footholds {
		box.Add(f.Point, f.Metres)
	}
	r := raster.New(box, float64(within), v.MetresPerSecond())
	err := v.Spread(ctx, footholds, within, r.CellMetres(), func(d graph.Disc) { r.Cover(d.Centre, d.After, d.Radius) })
	r.Finish()
	return &Area{r}, err
}

func footholdsOf(scanned network.Reached, origin data.End, end network.Time) (all []graph.Foothold) {
	v := scanned.View
	if v.HasVia() {
		origin = data.End{} // nobody meets a via on foot
	}
	if origin.Point.Known() && len(origin.Stops) == 0 {
		all = append(all, graph.Foothold{Stop: data.NoStop, Point: origin.Point, Metres: v.OriginRange})
	}
	arrivals := arrivalsByVehicle(scanned)
	for _, stop := range origin.Stops {
		arrivals[stop] = v.Start
	}
	for i, at := range arrivals {
		if stop := data.StopIndex(i); at <= end && v.PointOf(stop).Known() {
			all = append(all, graph.Foothold{Stop: stop, Point: v.PointOf(stop), After: at - v.Start, Metres: v.Access()})
		}
	}
	return all
}

// arrivalsByVehicle returns the earliest time at which one can alight at each stop.
func arrivalsByVehicle(scanned network.Reached) []network.Time {
	v := scanned.View
	arrivals := network.Fill(nil, v.NumStops(), network.Never)
	for inner, at := range scanned.Arrivals() {
		if stop := v.Positions()[inner]; !v.IsSeat(network.Stop(inner)) {
			arrivals[stop] = min(arrivals[stop], at)
		}
	}
	return arrivals
}
