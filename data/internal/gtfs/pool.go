package gtfs

import (
	"bytes"
	"hash/maphash"
	"slices"

	"perron/data/internal/table"
)

// pool stores sequences end to end, and an equal one only once.
type pool[I ~int32, V any] struct {
	items  []V
	byHash map[uint64]I
}

var seed = maphash.MakeSeed()

func (p *pool[I, V]) add(sequence []V) I {
	raw := table.Bytes(sequence)
	hash := maphash.Bytes(seed, raw)
	if at, ok := p.byHash[hash]; ok && bytes.HasPrefix(table.Bytes(p.items[at:]), raw) {
		return at
	}
	if p.byHash == nil {
		p.byHash = map[uint64]I{}
	}
	at := I(len(p.items))
	if p.byHash[hash] = at; len(p.items)+len(sequence) > cap(p.items) {
		p.items = slices.Grow(p.items, len(p.items)) // doubling leaves less garbage than append's steps
	}
	p.items = append(p.items, sequence...)
	return at
}
