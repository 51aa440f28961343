package network

import (
	"iter"
	"math/bits"

	"perron/data"
)

// Selection is the connections that a scan has picked, block by block.
type Selection struct {
	Blocks []Block
	Length int // how many connections they have

	parts []Part
}

// Reset empties the selection, and lets go of its hours.
func (s *Selection) Reset() {
	clear(s.Blocks)
	clear(s.parts)
	s.Blocks, s.parts, s.Length = s.Blocks[:0], s.parts[:0], 0
}

// Add takes a copy of a block, unless it is empty.
func (s *Selection) Add(block Block) {
	if len(block.Parts) == 0 {
		return
	}
	for i := range block.Parts {
		s.Length += bits.OnesCount64(block.Parts[i].Members)
	}
	s.parts = append(s.parts, block.Parts...)
	block.Parts = s.parts[len(s.parts)-len(block.Parts):]
	s.Blocks = append(s.Blocks, block)
}

// Ref refers to a connection in a list of blocks.
type Ref struct{ block, place int32 }

// RefTo returns the reference to a connection of a part of a block.
func RefTo(block, part, connection int) Ref {
	return Ref{int32(block), int32(part*PartLength + connection)}
}

// Near yields the connections of some blocks that may lie in some regions.
func Near(blocks []Block, regions Regions) iter.Seq2[Ref, *Connection] {
	return func(yield func(Ref, *Connection) bool) {
		for k := range blocks {
			for p, part := range blocks[k].Near(regions) {
				for i, c := range part.All() {
					if !yield(RefTo(k, p, i), c) {
						return
					}
				}
			}
		}
	}
}

// Hop is a connection in full.
type Hop struct {
	From, To       Stop
	Depart, Arrive Time
	Run            data.RunIndex
	Detail
}

// In returns the connection that r refers to.
func (r Ref) In(blocks []Block) Hop {
	block := &blocks[r.block]
	part, i := &block.Parts[r.place/PartLength], r.place%PartLength
	c := &part.Connections[i]
	return Hop{c.From, c.To, c.Departure(block.Hour), c.Arrival(block.Hour), c.Run, part.Details[i]}
}

// Reached is the result of a forward scan. It is only read, and is valid until that scan goes on.
type Reached struct {
	View   *View
	Blocks []Block // the connections that some journey can use, in their order
	// Arrival has, by stop, the earliest arrival by vehicle, and Ready the earliest time for boarding.
	Arrival, Ready []Time
}
