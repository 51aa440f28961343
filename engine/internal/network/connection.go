package network

import (
	"iter"
	"math"
	"math/bits"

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

// PartLength is the most connections in a Part.
const PartLength = 64

// Part is some of up to 64 consecutive connections.
type Part struct {
	Connections *[PartLength]Connection
	Details     *[PartLength]Detail
	Members     uint64 // a bit for each connection that is in the part
	// Regions are near them. Unless a stop in one of these has been reached, none of them is reachable.
	Regions Regions
	Trunk   bool // some may be trains or metros

	first int32 // where its connections start among those of its hour
}

// All yields the members, each with the number of its bit.
func (p *Part) All() iter.Seq2[int, *Connection] {
	return func(yield func(int, *Connection) bool) {
		connections := p.Connections
		for left := p.Members; left != 0; left &= left - 1 {
			if i := bits.TrailingZeros64(left) % PartLength; !yield(i, &connections[i]) {
				return
			}
		}
	}
}

// Backward is All, the last first.
func (p *Part) Backward() iter.Seq2[int, *Connection] {
	return func(yield func(int, *Connection) bool) {
		connections := p.Connections
		for left := bits.Reverse64(p.Members); left != 0; left &= left - 1 {
			if i := PartLength - 1 - bits.TrailingZeros64(left)%PartLength; !yield(i, &connections[i]) {
				return
			}
		}
	}
}

// AppendWith appends to some parts a copy of p with other members, unless there are none.
func (p *Part) AppendWith(parts []Part, members uint64) []Part {
	if members != 0 {
		parts = append(parts, *p)
		parts[len(parts)-1].Members = members
	}
	return parts
}

// Block is connections of one period, none of which leads to another of it but by staying aboard. Each
// run's are in their order, and a connection leads only to those of later blocks.
//
// An instant block is the exception. Its connections leave in one second, take no time, and may lead to
// each other in any order. A scan must go over it until nothing changes.
type Block struct {
	Parts        []Part
	Hour, Period Time // when those start
	Instant      bool
}
