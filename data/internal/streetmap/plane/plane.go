// Package plane has positions as OpenStreetMap keeps them, and measures between near positions as if the
// Earth were flat there. Over a kilometre that errs by less than a centimetre.
package plane

import (
	"iter"
	"math"

	"perron/geo"
	"perron/geo/flat"
)

const (
	// UnitsPerDegree makes a unit about a centimetre.
	UnitsPerDegree = 1e7
	// MetresPerUnit is the length of a unit of latitude.
	MetresPerUnit = 6_371_000 * math.Pi / 180 / UnitsPerDegree
)

// Point is a position in units. The zero Point stands for "unknown".
type Point struct{ Lat, Lon int32 }

// Of returns the Point nearest to a position.
func Of(p geo.Point) Point {
	if !p.Known() {
		return Point{}
	}
	return Point{int32(math.Round(p.Lat * UnitsPerDegree)), int32(math.Round(p.Lon * UnitsPerDegree))}
}

// Geo returns the position in degrees.
func (p Point) Geo() geo.Point {
	return geo.Point{Lat: float64(p.Lat) / UnitsPerDegree, Lon: float64(p.Lon) / UnitsPerDegree}
}

// Geo returns some positions in degrees.
func Geo(points []Point) (all []geo.Point) {
	for _, p := range points {
		all = append(all, p.Geo())
	}
	return all
}

// Known reports whether p is not the zero Point.
func (p Point) Known() bool { return p != Point{} }

// Frame measures from an origin.
type Frame struct {
	origin Point
	east   float64 // metres for each unit of longitude
}

// FrameAt returns the frame with some origin.
func FrameAt(origin Point) Frame {
	return Frame{origin, MetresPerUnit * flat.Narrowing(float64(origin.Lat)/UnitsPerDegree)}
}

// Offset returns how many metres a point lies from the origin.
func (f Frame) Offset(p Point) (east, north float64) {
	return (float64(p.Lon) - float64(f.origin.Lon)) * f.east, (float64(p.Lat) - float64(f.origin.Lat)) * MetresPerUnit
}

// At is the inverse of Offset. It stops at the poles and at the date line.
func (f Frame) At(east, north float64) Point {
	within := func(units, degrees float64) int32 {
		return int32(math.Round(max(-degrees*UnitsPerDegree, min(units, degrees*UnitsPerDegree))))
	}
	return Point{within(float64(f.origin.Lat)+north/MetresPerUnit, 90), within(float64(f.origin.Lon)+east/f.east, 180)}
}

// Metres returns the distance between two points.
func Metres(a, b Point) float64 {
	middle := Point{Lat: int32((int64(a.Lat) + int64(b.Lat)) / 2), Lon: a.Lon}
	east, _ := FrameAt(middle).Offset(b)
	north := (float64(b.Lat) - float64(a.Lat)) * MetresPerUnit
	return math.Sqrt(east*east + north*north)
}

// Span returns how many units two points lie apart in latitude or in longitude, whichever is more.
func Span(a, b Point) int64 {
	north, east := int64(b.Lat)-int64(a.Lat), int64(b.Lon)-int64(a.Lon)
	return max(north, -north, east, -east)
}

// Between returns the point at some share of the way from a to b.
func Between(a, b Point, share float64) Point {
	mix := func(from, to int32) int32 {
		return int32(math.Round(float64(from) + share*(float64(to)-float64(from))))
	}
	return Point{mix(a.Lat, b.Lat), mix(a.Lon, b.Lon)}
}

// Pieces cuts a line into straight pieces that span at most some units each way, and yields their ends.
func Pieces(line []Point, units float64) iter.Seq2[Point, Point] {
	return func(yield func(from, to Point) bool) {
		for i := 1; i < len(line); i++ {
			a, b := line[i-1], line[i]
			from, pieces := a, math.Ceil(float64(Span(a, b))/units)
			for k := 1.0; k < pieces; k++ {
				to := Between(a, b, k/pieces)
				if !yield(from, to) {
					return
				}
				from = to
			}
			if !yield(from, b) {
				return
			}
		}
	}
}

// Simplify appends to into a line with fewer points that stays within some metres of the given line (Douglas and
// Peucker's method).
func Simplify(into, line []Point, metres float64) []Point {
	const mostAtOnce = 256 // points, since the method can take quadratic time
	into = append(into, line[0])
	for len(line) > 1 {
		n := min(len(line), mostAtOnce)
		into = appendBends(into, line[:n], metres)
		line = line[n-1:]
	}
	return into
}

// appendBends is Simplify without the first point.
func appendBends(into, line []Point, metres float64) []Point {
	last := len(line) - 1
	farthest, off := 0, metres
	if last > 1 {
		frame := FrameAt(line[0])
		endX, endY := frame.Offset(line[last])
		for i := 1; i < last; i++ {
			x, y := frame.Offset(line[i])
			if _, apart := Nearest(-x, -y, endX-x, endY-y); apart > off {
				farthest, off = i, apart
			}
		}
	}
	if farthest == 0 {
		return append(into, line[last])
	}
	return appendBends(appendBends(into, line[:farthest+1], metres), line[farthest:], metres)
}

// Nearest returns at which share of its length a straight line comes nearest to 0,0, and how near.
func Nearest(fromX, fromY, toX, toY float64) (share, apart float64) {
	dx, dy := toX-fromX, toY-fromY
	if ahead := -(fromX*dx + fromY*dy); ahead > 0 {
		share = ahead / (dx*dx + dy*dy)
	}
	if share > 1 {
		share = 1
	}
	x, y := fromX+share*dx, fromY+share*dy
	return share, math.Sqrt(x*x + y*y)
}
