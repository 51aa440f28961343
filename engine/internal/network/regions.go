package network

import "perron/data/graph"

// Regions is a set of regions. A region is a 64th of the stops: as those are numbered with neighbours
// together, it is a patch of the map.
type Regions uint64

// Zoning says which region each inner stop lies in.
type Zoning []uint8

func newZoning(g *graph.Graph) Zoning {
	zoning, scale := make(Zoning, len(g.Positions())), 64<<32/uint64(g.NumStops()+1)
	for inner, stop := range g.Positions() {
		zoning[inner] = uint8(uint64(stop) * scale >> 32)
	}
	return zoning
}

// Of returns the set with just the region of a stop.
func (z Zoning) Of(stop Stop) Regions { return 1 << (z[stop] % 64) }
