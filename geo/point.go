// Package geo measures distances on the Earth and finds the points near a point.
package geo

import "math"

// earthRadius is the radius, in metres, of the sphere on which distances are measured.
const earthRadius = 6_371_000

const radiansPerDegree = math.Pi / 180

// Point is a position in degrees. The zero Point stands for "unknown", as 0,0 does in feeds.
type Point struct {
	Lat, Lon float64
}

// Known reports whether p is a position on the Earth other than the zero Point.
func (p Point) Known() bool {
	return p != Point{} && math.Abs(p.Lat) <= 90 && math.Abs(p.Lon) <= 180
}

// Distance returns the great-circle distance between a and b in metres, by the haversine formula.
func Distance(a, b Point) float64 {
	north := math.Sin((b.Lat - a.Lat) * radiansPerDegree / 2)
	east := math.Sin((b.Lon - a.Lon) * radiansPerDegree / 2)
	narrowing := math.Cos(a.Lat*radiansPerDegree) * math.Cos(b.Lat*radiansPerDegree)
	return 2 * earthRadius * math.Asin(math.Sqrt(min(1, north*north+narrowing*east*east)))
}

// vector is a position in space, in metres from the Earth's centre. The chord between two vectors grows with their
// great-circle distance, and needs no special case at the poles or the date line.
type vector [3]float64

func (p Point) vector() vector {
	sinLat, cosLat := math.Sincos(p.Lat * radiansPerDegree)
	sinLon, cosLon := math.Sincos(p.Lon * radiansPerDegree)
	return vector{earthRadius * cosLat * cosLon, earthRadius * cosLat * sinLon, earthRadius * sinLat}
}

func (v vector) chordSquared(w vector) float64 {
	x, y, z := v[0]-w[0], v[1]-w[1], v[2]-w[2]
	return x*x + y*y + z*z
}

// chordOf returns the length of the chord under an arc of the given length.
func chordOf(metres float64) float64 {
	return 2 * earthRadius * math.Sin(min(metres/(2*earthRadius), math.Pi/2))
}
