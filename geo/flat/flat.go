// Package flat has what it takes to treat the Earth as flat around a point.
package flat

import (
	"math"

	"perron/geo"
)

// MetresPerDegree is the length of a degree of latitude, to the metre.
const MetresPerDegree = 111_195

// Narrowing returns the length of a degree of longitude at some latitude, as a share of that. It stays above
// zero at the poles, so that one can divide by it.
func Narrowing(latitude float64) float64 { return max(0.01, math.Cos(latitude*math.Pi/180)) }

// East returns how many degrees a point lies east of another, the short way round.
func East(from, p geo.Point) float64 {
	switch d := p.Lon - from.Lon; {
	case d > 180:
		return d - 360
	case d < -180:
		return d + 360
	default:
		return d
	}
}
