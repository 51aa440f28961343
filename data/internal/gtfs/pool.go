package gtfs

import (
	"bytes"
	"hash/maphash"

	"perron/data/internal/table"
)

// pool holds distinct sequences of values that have no pointers and no padding. The zero value is ready.
//
// Unlike a map, it needs no copy of each key, and gives the garbage collector nothing to look at.
type pool[I ~int32, V any] struct {
	table.Lists[I, V]
	slots []slot[I] // a power of two of them, at least a quarter free
}

// slot is the first one that was free for a sequence, from that of its hash on.
type slot[I ~int32] struct {
	hash  uint32 // 0 if it is free
	index I
}

var seed = maphash.MakeSeed()

func hashOf[V any](sequence []V) uint32 {
	return max(1, uint32(maphash.Bytes(seed, table.Bytes(sequence))))
}

func (p *pool[I, V]) slotAt(at uint32) *slot[I] { return &p.slots[at&uint32(len(p.slots)-1)] }

// slotFor returns the slot that has a sequence, or else the free one for it.
func (p *pool[I, V]) slotFor(sequence []V, hash uint32) *slot[I] {
	for at := hash; ; at++ {
		s := p.slotAt(at)
		if s.hash == 0 || s.hash == hash && bytes.Equal(table.Bytes(p.Of(s.index)), table.Bytes(sequence)) {
			return s
		}
	}
}

// find returns the index of a sequence. The pool must not be empty.
func (p *pool[I, V]) find(sequence []V) (I, bool) {
	s := p.slotFor(sequence, hashOf(sequence))
	return s.index, s.hash != 0
}

// intern returns the index of a sequence, which it adds if it is new.
func (p *pool[I, V]) intern(sequence []V) I {
	if 4*p.Len() >= 3*len(p.slots) {
		p.doubleSlots()
	}
	hash := hashOf(sequence)
	s := p.slotFor(sequence, hash)
	if s.hash == 0 {
		*s = slot[I]{hash, p.AddDoubling(sequence)}
	}
	return s.index
}

func (p *pool[I, V]) doubleSlots() {
	const fewest = 16
	old := p.slots
	p.slots = make([]slot[I], max(fewest, 2*len(old)))
	for _, s := range old {
		if s.hash == 0 {
			continue
		}
		at := s.hash
		for p.slotAt(at).hash != 0 {
			at++
		}
		*p.slotAt(at) = s
	}
}
