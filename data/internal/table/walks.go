package table

import (
	"math"
	"time"

	"perron/geo"
)

// Walking is how a traveller gets from stop to stop on foot.
type Walking struct {
	Radius float64       // the longest footpath, in metres
	Speed  float64       // in km/h
	Change time.Duration // the least time between two vehicles
}

// DefaultWalking is 500 m at 5 km/h, and 2 minutes to change.
var DefaultWalking = Walking{Radius: 500, Speed: 5, Change: 2 * time.Minute}

// Time returns how long a distance takes, rounded up to the second. It stops counting at ten days.
func (w Walking) Time(metres float64) Seconds {
	return Seconds(min(math.Ceil(metres/(w.Speed/3.6)), 10*secondsPerDay))
}

// Edge leads to a stop.
type Edge struct {
	Stop  StopIndex
	Takes Seconds
}

// Edges lists the edges of each stop.
type Edges = Lists[StopIndex, Edge]

// Walks are the ways between stops on foot.
type Walks struct {
	// Footpaths start and end a journey. They go both ways.
	Footpaths Edges
	// Changes lead from alighting at a stop to boarding at it or at another, with the least time
	// that this takes. ChangesInto is the same backwards. Both leave out stops that nothing serves.
	Changes, ChangesInto Edges
}

// Metres returns the length of a walk. Without both positions it has none.
func Metres(a, b geo.Point) float64 {
	if !a.Known() || !b.Known() {
		return 0
	}
	return geo.Distance(a, b)
}

// SameStation reports whether two stops belong to one station.
func (t *Table) SameStation(a, b StopIndex) bool {
	return t.Stops[a].Station != None && t.Stops[a].Station == t.Stops[b].Station
}
