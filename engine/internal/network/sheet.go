package network

import (
	"perron/data/graph"
	"perron/data/memory"
)

// sheet is the memory in which the connections of a part lie. Small parts share one.
type sheet struct {
	connections [PartLength]Connection
	details     [PartLength]Detail
}

func (s *sheet) put(place int, hop *runHop) {
	s.connections[uint(place)%PartLength], s.details[uint(place)%PartLength] = hop.Connection, hop.Detail
}

// part returns that of the connections from one place up to another. It lies in the regions of their stops,
// and in some more.
func (s *sheet) part(from, to int, byStop []graph.Region, regions Regions) Part {
	for i := from; i < to; i++ {
		c := &s.connections[i]
		regions |= regionOf(byStop, c.From) | regionOf(byStop, c.To)
	}
	members := ^uint64(0) >> (PartLength - (to - from)) << from
	return Part{&s.connections, &s.details, members, regions, isTrunk(s.details[to-1].Mode)}
}

// regionOf returns the set of a stop's region, which is empty if the stop is nowhere.
func regionOf(byStop []graph.Region, stop Stop) Regions {
	if uint(stop) < uint(len(byStop)) {
		return 1 << (byStop[stop] % 64)
	}
	return 0
}

// slab gives out sheets. It makes them in lots that grow to a huge page, so that a small network stays small.
type slab struct {
	left []sheet
	lot  int
}

func (s *slab) take() *sheet {
	const firstLot, largestLot = 8, 1632
	if len(s.left) == 0 {
		s.lot = min(max(firstLot, 4*s.lot), largestLot)
		s.left = memory.Large[sheet](s.lot)
	}
	taken := &s.left[0]
	s.left = s.left[1:]
	return taken
}

// pack is sheets whose places count on from one to the next.
type pack []*sheet

func newPack(s *slab, connections int) (p pack) {
	for range (connections + PartLength - 1) / PartLength {
		p = append(p, s.take())
	}
	return p
}

func (p pack) put(place int, hop *runHop) { p[place/PartLength].put(place, hop) }

// parts returns those of the connections from one place up to another. For the regions, see sheet.part.
func (p pack) parts(from, to int, byStop []graph.Region, bySheet []Regions) (parts []Part) {
	for from < to {
		k := from / PartLength
		end := min(to, (k+1)*PartLength)
		parts = append(parts, p[k].part(from-k*PartLength, end-k*PartLength, byStop, bySheet[k]))
		from = end
	}
	return parts
}
