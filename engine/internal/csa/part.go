package csa

import (
	"iter"
	"math/bits"

	"perron/data/memory"
)

// PartLength is the most connections in a Part.
const PartLength = 64

// Part is a choice among 64 connections that lie together in memory. A scan keeps some of a part's connections by
// copying the part with fewer members.
type Part struct {
	Connections *[PartLength]Connection
	Details     *[PartLength]Detail
	Members     uint64 // a bit for each connection that is in the part
	// Regions are where the members lie. A scan can use no member until it has visited a stop in these regions.
	Regions Regions
	Trunk   bool // some members may be trains or metros
}

// prefetch asks for the connections from the first member to the last.
func (p *Part) prefetch() {
	if p.Connections != nil { // never nil, but the compiler's own check for nil would wait for the memory
		memory.Prefetch(p.Connections[bits.TrailingZeros64(p.Members):bits.Len64(p.Members)])
	}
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

// Backward is like All, but yields the last member first.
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
