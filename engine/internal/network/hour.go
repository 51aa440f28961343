package network

import "perron/data"

const periodsPerHour = HourLength / PeriodLength

// hour holds the connections that leave in one hour.
type hour struct {
	key     hourKey
	periods [periodsPerHour][]Block
	// connections are those of all blocks, in their order.
	connections []Connection
	details     []Detail
}

// hourKey names an hour. In a mirrored one, time runs backwards and so do the vehicles: a search for
// the earliest arrival in it finds the latest departure.
type hourKey struct {
	number      int64 // its start is so many hours after the Unix epoch, or before it if mirrored
	mirrored    bool
	without     data.Modes
	long        bool // it is of the graph for long horizons
	byDeparture bool // it is sorted by departure throughout
}

func (k hourKey) later(hours int) hourKey {
	k.number += int64(hours)
	return k
}
