package network

import (
	"cmp"
	"sort"

	"perron/data"
	"perron/data/memory"
)

// Fill returns n copies of a value, in the room of an old slice if that is large enough.
func Fill[V any](values []V, n int, v V) []V {
	if cap(values) < n {
		values = memory.Large[V](n)
	}
	values = values[:n]
	if n > 0 {
		values[0] = v
	}
	for done := 1; done < n; done *= 2 {
		copy(values[done:], values[:done])
	}
	return values
}

// Zeroed returns n zero values, in the room of an old slice if that is large enough.
func Zeroed[V any](values []V, n int) []V {
	if cap(values) < n {
		return memory.Large[V](n)
	}
	clear(values[:n])
	return values[:n]
}

// Copied returns a copy of some values, in the room of an old slice if that is large enough.
func Copied[V any](old, values []V) []V {
	if cap(old) < len(values) {
		old = memory.Large[V](len(values))
	}
	return append(old[:0], values...)
}

// Room returns an empty slice with room for n values, which is that of an old one if that is large enough.
func Room[V any](old []V, n int) []V {
	if cap(old) < n {
		return memory.Large[V](n + n/2)[:0]
	}
	return old[:0]
}

// EqualRange returns where the items with some key lie, in a slice sorted by that key.
func EqualRange[V any, Key cmp.Ordered](items []V, want Key, key func(*V) Key) (from, to int) {
	from = sort.Search(len(items), func(i int) bool { return key(&items[i]) >= want })
	to = from
	for to < len(items) && key(&items[to]) == want {
		to++
	}
	return from, to
}

// RunSet is a set of runs, with a bit for each.
type RunSet []uint64

// Emptied returns an empty set for some number of runs, in the room of s.
func (s RunSet) Emptied(runs int) RunSet { return Zeroed(s, runs/64+1) }

// Has reports whether a run is in the set.
func (s RunSet) Has(run data.RunIndex) bool { return s[uint32(run)/64]&(1<<(uint32(run)%64)) != 0 }

// Add puts a run in the set.
func (s RunSet) Add(run data.RunIndex) { s[uint32(run)/64] |= 1 << (uint32(run) % 64) }

// Remove takes a run out of the set.
func (s RunSet) Remove(run data.RunIndex) { s[uint32(run)/64] &^= 1 << (uint32(run) % 64) }
