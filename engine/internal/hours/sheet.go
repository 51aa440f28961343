package hours

import (
	"perron/data/graph"
	"perron/data/memory"
	"perron/engine/internal/csa"
)

// sheet is the memory in which the connections of a part lie. Small parts share a sheet.
type sheet struct {
	connections [csa.PartLength]csa.Connection
	details     [csa.PartLength]csa.Detail
}

func (s *sheet) put(place int, hop *runHop) {
	s.connections[uint(place)%csa.PartLength], s.details[uint(place)%csa.PartLength] = hop.Connection, hop.Detail
}

// part returns the part whose members lie from one place of the sheet up to another. The part's regions are the
// regions of its members' stops, and some further regions.
func (s *sheet) part(from, to int, byStop []graph.Region, regions csa.Regions) csa.Part {
	for i := from; i < to; i++ {
		c := &s.connections[i]
		regions |= csa.RegionOf(byStop, c.From) | csa.RegionOf(byStop, c.To)
	}
	members := ^uint64(0) >> (csa.PartLength - (to - from)) << from
	return csa.Part{Connections: &s.connections, Details: &s.details, Members: members, Regions: regions, Trunk: isTrunk(s.details[to-1].Mode)}
}

// sheetPool gives out sheets. It makes them in lots that grow to a huge page, so that a small network stays small.
type sheetPool struct {
	left []sheet
	lot  int
}

func (s *sheetPool) take() *sheet {
	const firstLot, largestLot = 8, 1632
	if len(s.left) == 0 {
		s.lot = min(max(firstLot, 4*s.lot), largestLot)
		s.left = memory.Large[sheet](s.lot)
	}
	taken := &s.left[0]
	s.left = s.left[1:]
	return taken
}

// pack is a row of sheets, whose places count on from one sheet to the next.
type pack []*sheet

func newPack(s *sheetPool, connections int) (p pack) {
	for range (connections + csa.PartLength - 1) / csa.PartLength {
		p = append(p, s.take())
	}
	return p
}

func (p pack) put(place int, hop *runHop) { p[place/csa.PartLength].put(place, hop) }

// parts returns the parts whose members lie from one place of the pack up to another. bySheet has their further regions.
func (p pack) parts(from, to int, byStop []graph.Region, bySheet []csa.Regions) (parts []csa.Part) {
	for from < to {
		k := from / csa.PartLength
		end := min(to, (k+1)*csa.PartLength)
		parts = append(parts, p[k].part(from-k*csa.PartLength, end-k*csa.PartLength, byStop, bySheet[k]))
		from = end
	}
	return parts
}
