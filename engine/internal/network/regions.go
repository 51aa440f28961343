package network

import "perron/data"

// Regions is a set of regions. A region is a 64th of the stops: as those are numbered with neighbours
// together, it is a patch of the map.
type Regions uint64

// Zoning says which region each stop lies in.
type Zoning uint64

func newZoning(stops int) Zoning { return Zoning(64 << 32 / uint64(stops+1)) }

// Of returns the set with just the region of a stop.
func (z Zoning) Of(stop data.StopIndex) Regions {
	return 1 << (uint64(uint32(stop)) * uint64(z) >> 32 % 64)
}
