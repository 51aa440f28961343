package gtfs

import (
	"bytes"
	"hash/maphash"

	"perron/data/internal/mapped"
	"perron/data/internal/table"
)

// pool stores each distinct sequence of V once. V must have no pointers and no padding. The zero value is ready to use.
//
// Unlike a map, a pool needs no copy of each key, and gives the garbage collector nothing to scan.
type pool[I ~int32, V any] struct {
	table.Lists[I, V]
	slots []slot[I] // a hash table; its size is a power of two, and a quarter of it is kept free
}

// slot is an entry of a pool's hash table, which uses linear probing.
type slot[I ~int32] struct {
	hash  uint32 // 0 if the slot is free
	index I
}

var seed = maphash.MakeSeed()

func hashOf[V any](sequence []V) uint32 {
	return max(1, uint32(maphash.Bytes(seed, mapped.Bytes(sequence))))
}

func (p *pool[I, V]) slotAt(at uint32) *slot[I] { return &p.slots[at&uint32(len(p.slots)-1)] }

// slotFor returns the slot that holds a sequence, or else the free slot in which the sequence belongs.
func (p *pool[I, V]) slotFor(sequence []V, hash uint32) *slot[I] {
	for at := hash; ; at++ {
		s := p.slotAt(at)
		if s.hash == 0 || s.hash == hash && bytes.Equal(mapped.Bytes(p.Of(s.index)), mapped.Bytes(sequence)) {
			return s
		}
	}
}

// find returns the index of a sequence. The pool must not be empty.
func (p *pool[I, V]) find(sequence []V) (I, bool) {
	s := p.slotFor(sequence, hashOf(sequence))
	return s.index, s.hash != 0
}

// intern returns the index of a sequence, and first adds the sequence if it is new.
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
