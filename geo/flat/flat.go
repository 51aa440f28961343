// Package flat treats the Earth as flat around a point, which is exact enough for streets and maps.
package flat

import (
	"math"

	"perron/geo"
)

// MetresPerDegree is the length of a degree of latitude, to the metre.
const MetresPerDegree = 111_195

// Narrowing returns the length of a degree of longitude at a latitude, as a share of MetresPerDegree. The result stays
// above zero at the poles, so that callers can divide by it.
func Narrowing(latitude float64) float64 { return max(0.01, math.Cos(latitude*math.Pi/180)) }

// East returns how many degrees p lies east of from, the short way round.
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
