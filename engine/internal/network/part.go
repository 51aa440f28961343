package network

import (
	"iter"
	"math/bits"

	"perron/data/memory"
)

// PartLength is the most connections in a Part.
const PartLength = 64

// Part is some of up to 64 consecutive connections.
type Part struct {
	Connections *[PartLength]Connection
	Details     *[PartLength]Detail
	Members     uint64 // a bit for each connection that is in the part
	// Regions are where they lie. Unless a scan has reached a stop in one of these, it reaches none of them.
	Regions Regions
	Trunk   bool // some may be trains or metros
}

// prefetch asks for the connections from the first member to the last.
func (p *Part) prefetch() {
	if p.Connections != nil { // always, but the compiler's own check would wait for them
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

// Backward is All, the last first.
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

// AppendWith appends to some parts a copy of p with other members, unless there are none.
func (p *Part) AppendWith(parts []Part, members uint64) []Part {
	if members != 0 {
		parts = append(parts, *p)
		parts[len(parts)-1].Members = members
	}
	return parts
}
