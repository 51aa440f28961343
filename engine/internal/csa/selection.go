package csa

import (
	"math/bits"

	"perron/data"
)

// Selection is the connections that a scan has picked, block by block.
type Selection struct {
	Blocks []Block
	Length int // how many connections the blocks have

	parts []Part
}

// Reset empties the selection, and lets the memory of its connections be collected.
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

// Hop is a connection with its times unpacked, and with its Detail.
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
