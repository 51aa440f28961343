package network

import (
	"math"

	"perron/data"
	"perron/data/graph"
)

// Time is a moment of one View, in seconds from the start of its first hour.
type Time = data.Seconds

// Never and Always lie after and before every Time, with room to add to them.
const (
	Never  Time = math.MaxInt32 / 2
	Always Time = -Never
)

// HourLength is how much time is laid out at once, and PeriodLength how much a scan takes at once.
const (
	HourLength   = 3600
	PeriodLength = 120
)

// PeriodOf returns the start of the period in which a time lies.
func PeriodOf(t Time) Time { return t - t%PeriodLength }

// Stop is an inner stop.
type Stop = graph.Stop

// Regions is a set of patches of the map.
type Regions = graph.Regions

// Everywhere is the set of all regions.
const Everywhere = ^Regions(0)

// Connection is a run's hop from one stop to the next, in 16 bytes. From and To are the view's Nowhere
// if riders may not board or alight there.
type Connection struct {
	From, To Stop
	Run      data.RunIndex
	times    uint32 // the second of its hour at which it leaves, above its duration
}

// durationBits hold 12 days. A longer hop is cut to that, and is still too long for any journey.
const (
	durationBits = 20
	longestHop   = 1<<durationBits - 1
)

func packTimes(second, takes Time) uint32 {
	return uint32(second)<<durationBits | uint32(min(takes, longestHop))
}

// Departure returns when the connection leaves, given when its hour starts.
func (c *Connection) Departure(hour Time) Time { return hour + Time(c.times>>durationBits) }

// Arrival returns when the connection arrives, given when its hour starts.
func (c *Connection) Arrival(hour Time) Time { return c.Departure(hour) + Time(c.times&longestHop) }

// Detail is what a connection has that the first scans do not read.
type Detail struct {
	Call uint16 // the earlier of its two calls in the run's schedule
	Mode data.Mode
	// Extra is set if it is no hop of its own. It then repeats one, to board or alight at a further stop.
	Extra bool
}
