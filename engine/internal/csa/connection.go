// Package csa holds what all forms of the Connection Scan Algorithm share: connections, the blocks in which they
// come, and the way through a block.
package csa

import (
	"math"

	"perron/data"
	"perron/data/graph"
)

// Time is a moment of one search, in seconds from the start of the hour in which the search starts.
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

// Stop is an inner stop: a stop as the scans see it.
type Stop = graph.Stop

// Regions is a set of patches of the map.
type Regions = graph.Regions

// Everywhere is the set of all regions.
const Everywhere = ^Regions(0)

// RegionOf returns the set that holds just a stop's region. The set is empty for the stop that is nowhere.
func RegionOf(byStop []graph.Region, stop Stop) Regions {
	if uint(stop) < uint(len(byStop)) {
		return 1 << (byStop[stop] % 64)
	}
	return 0
}

// Connection is a run's hop from one stop to the next, in 16 bytes. From and To are the view's Nowhere
// if riders may not board or alight there.
type Connection struct {
	From, To Stop
	Run      data.RunIndex
	times    uint32 // the upper bits have the second of the hour at which it leaves, and the lower bits its duration
}

// durationBits hold 12 days. A longer hop is cut to 12 days, and is still too long for any journey.
const (
	durationBits = 20
	longestHop   = 1<<durationBits - 1
)

// NewConnection returns a connection that leaves at some second of its hour.
func NewConnection(from, to Stop, run data.RunIndex, second, takes Time) Connection {
	return Connection{from, to, run, uint32(second)<<durationBits | uint32(min(takes, longestHop))}
}

// Departure returns when the connection leaves, given when its hour starts.
func (c *Connection) Departure(hour Time) Time { return hour + Time(c.times>>durationBits) }

// Arrival returns when the connection arrives, given when its hour starts.
func (c *Connection) Arrival(hour Time) Time { return c.Departure(hour) + Time(c.times&longestHop) }

// Detail is the rest of a connection. It is kept apart, since the scans that go over the most connections do not read it.
type Detail struct {
	Call uint16 // the earlier of its two calls in the run's schedule
	Mode data.Mode
	// Extra is set if the connection only repeats a hop, so that riders can board or alight at a further inner stop.
	Extra bool
}
