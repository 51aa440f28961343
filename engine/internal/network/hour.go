package network

import (
	"math"

	"perron/data"
)

// Time is a moment of one View, in seconds from the start of its first hour.
type Time = data.Seconds

// Never and Always lie after and before every Time, with room to add to them.
const (
	Never  Time = math.MaxInt32 / 2
	Always Time = -Never
)

// HourLength is the length of an Hour.
const HourLength = 3600

// Connection is a run's hop from one stop to the next, in 16 bytes. From and To are Nowhere if riders
// may not board or alight there.
type Connection struct {
	From, To data.StopIndex
	Run      data.RunIndex
	times    uint32 // the second of its hour at which it leaves, above its mode and its duration
}

// durationBits hold 36 hours. A longer hop is cut to that, and is still too long for any journey.
const (
	durationBits = 17
	modeBits     = 3
	longestHop   = 1<<durationBits - 1
)

// Second returns when in its hour the connection leaves.
func (c *Connection) Second() Time { return Time(c.times >> (modeBits + durationBits)) }

// Mode returns the mode of the connection's run.
func (c *Connection) Mode() data.Mode { return data.Mode(c.times >> durationBits % (1 << modeBits)) }

// Takes returns the connection's duration.
func (c *Connection) Takes() Time { return Time(c.times & longestHop) }

// Span is a stretch of an array, from From up to but not including To.
type Span struct{ From, To int32 }

// PartLength is the number of connections in a part of an Hour: a scan keeps one word of bits for it.
const PartLength = 64

// Hour holds the connections that leave in one hour, in blocks of equally many seconds. A block lasts
// no longer than any change does, so none of its connections leads to another of it, but by staying
// aboard. That leaves their order free: runs that are near each other on the map come together, and
// trains and metros come last. Each run's connections are in their order, and so are the runs of a lane.
//
// In a block of one second, those that take no time come first instead.
type Hour struct {
	Connections []Connection
	// Calls gives, for each connection, the earlier of its two calls in its run's schedule.
	Calls []uint16
	// Regions has, for each part, those in which its runs call.
	Regions []Regions

	key hourKey
	// ends has where each bucket ends, after a 0. A block has two buckets for each of its seconds.
	ends [2*HourLength + 1]int32
}

// First returns the index of the first connection of the block that holds a second of the hour.
func (h *Hour) First(second Time) int {
	second = max(0, min(second, HourLength))
	return int(h.ends[2*(second-second%h.key.block)])
}

// Block returns the connections of the block that starts at a second of the hour and, if it lasts just
// that second, those of them that take no time.
func (h *Hour) Block(second Time) (instant, all Span) {
	return Span{h.ends[2*second], h.ends[2*second+1]}, Span{h.ends[2*second], h.ends[2*(second+h.key.block)]}
}

// Trunk returns the connections of trains and metros in the block that starts at a second of the hour.
// Only a block of more than one second keeps them apart.
func (h *Hour) Trunk(second Time) Span {
	return Span{h.ends[2*second+h.key.block], h.ends[2*(second+h.key.block)]}
}

// blockLength returns the longest block that a change time allows, and that fits an hour evenly.
func blockLength(leastChange Time) Time {
	const longest = 120
	length := max(1, min(leastChange, longest))
	for HourLength%length != 0 {
		length--
	}
	return length
}

// hourKey names an hour. In a mirrored one, time runs backwards and so do the vehicles: a search for
// the earliest arrival in it finds the latest departure.
type hourKey struct {
	number   int64 // its start is so many hours after the Unix epoch, or before it if mirrored
	mirrored bool
	without  data.Modes
	block    Time // how long each block lasts
}

func (k hourKey) later(hours int) hourKey {
	k.number += int64(hours)
	return k
}
