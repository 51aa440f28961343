package network

import (
	"perron/data"
	"perron/data/graph"
)

const periodsPerHour = HourLength / PeriodLength

// hour holds the connections that leave in one hour.
type hour struct {
	key     hourKey
	periods [periodsPerHour][]Block
	// connections are those of all blocks, in their order.
	connections []Connection
	details     []Detail

	layered layeredHour // once a view with a via has asked for it
}

// hourKey names an hour. In a mirrored one, time runs backwards and so do the vehicles: a search for
// the earliest arrival in it finds the latest departure.
type hourKey struct {
	graph       *graph.Graph
	number      int64 // its start is so many hours after the Unix epoch, or before it if mirrored
	mirrored    bool
	without     data.Modes
	filter      *graph.Filter
	byDeparture bool // it is sorted by departure throughout
}

// span returns the first and the last Unix time of the hour.
func (k hourKey) span() (from, to int64) {
	from, to = k.number*HourLength, (k.number+1)*HourLength-1
	if k.mirrored {
		return -to, -from
	}
	return from, to
}

// later returns the key of a later hour. If live times change nothing in that, it is the timetable's own, which
// outlasts the message.
func (k hourKey) later(hours int) hourKey {
	k.number += int64(hours)
	k.graph = k.graph.Between(k.span())
	return k
}
