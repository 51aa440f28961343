package atlas

import (
	"math"

	"perron/geo"
	"perron/geo/flat"
)

const (
	// leastSpan is the fewest metres that a map shows from top to bottom, until it is zoomed.
	leastSpan = 400
	// finest and coarsest are the fewest and the most metres that a dot can stand for.
	finest, coarsest = 1, 60_000
)

// Camera is the centre and the scale of a map. The scale is the same from north to south as from east to west.
type Camera struct {
	Centre geo.Point
	Metres float64 // how many metres one braille dot stands for
}

// perDegree returns the number of dots in a degree of latitude, and in a degree of longitude.
func (c Camera) perDegree() (lat, lon float64) {
	lat = flat.MetresPerDegree / c.Metres
	return lat, lat * flat.Narrowing(c.Centre.Lat)
}

// At returns the point that lies the given number of columns to the right of the centre, and of rows below it.
func (c Camera) At(columns, rows float64) geo.Point {
	const farNorth = 85
	perLat, perLon := c.perDegree()
	return geo.Point{
		Lat: max(-farNorth, min(c.Centre.Lat-rows*dotsDown/perLat, farNorth)),
		Lon: math.Remainder(c.Centre.Lon+columns*dotsAcross/perLon, 360),
	}
}

// Offset returns how many columns to the right of the centre, and how many rows below it, a point lies.
func (c Camera) Offset(p geo.Point) (columns, rows float64) {
	perLat, perLon := c.perDegree()
	return flat.East(c.Centre, p) * perLon / dotsAcross, (c.Centre.Lat - p.Lat) * perLat / dotsDown
}

// Panned returns the camera with its centre moved the given number of columns to the right, and of rows down.
func (c Camera) Panned(columns, rows float64) Camera { return Camera{c.At(columns, rows), c.Metres} }

// Zoomed returns the camera magnified by a factor, with the point fixed at the same spot on the screen.
func (c Camera) Zoomed(times float64, fixed geo.Point) Camera {
	columns, rows := c.Offset(fixed)
	return Camera{fixed, max(finest, min(c.Metres/times, coarsest))}.Panned(-columns, -rows)
}

// Extent is the bounding box of a set of points. Its sides are in degrees from the first point.
type Extent struct {
	first                    geo.Point
	west, east, south, north float64
}

func (e *Extent) add(p geo.Point) {
	if !p.Known() {
		return
	} else if !e.first.Known() {
		e.first = p
	}
	east, north := flat.East(e.first, p), p.Lat-e.first.Lat
	e.west, e.east, e.south, e.north = min(e.west, east), max(e.east, east), min(e.south, north), max(e.north, north)
}

// widen moves each side of the extent outwards by the given metres.
func (e *Extent) widen(metres float64) {
	north := metres / flat.MetresPerDegree
	east := north / flat.Narrowing(e.first.Lat)
	e.west, e.east, e.south, e.north = e.west-east, e.east+east, e.south-north, e.north+north
}

// Camera returns the camera that fits the extent, with a margin, into the given columns and rows. It returns the zero
// Camera if the extent has no points.
func (e Extent) Camera(columns, rows int) Camera {
	if !e.first.Known() {
		return Camera{}
	}
	centre := geo.Point{Lat: e.first.Lat + (e.south+e.north)/2, Lon: e.first.Lon + (e.west+e.east)/2}
	across, down := float64(dotsAcross*max(1, columns))*0.84, max(float64(dotsDown*rows)*0.94-2*dotsDown, dotsDown)
	width, height := (e.east-e.west)*flat.Narrowing(centre.Lat)*flat.MetresPerDegree, (e.north-e.south)*flat.MetresPerDegree
	return Camera{centre, max(width/across, max(height, leastSpan)/down)}
}
