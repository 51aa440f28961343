// Package arrays lets the scans keep their arrays from one search to the next. Making them anew would cost more than
// many a search. Each function that takes an old slice reuses its memory, if that is large enough.
package arrays

import (
	"cmp"
	"sort"

	"perron/data/memory"
)

// Fill returns n copies of a value.
func Fill[V any](old []V, n int, v V) []V {
	values := sized(old, n)
	if n > 0 {
		values[0] = v
	}
	for done := 1; done < n; done *= 2 {
		copy(values[done:], values[:done])
	}
	return values
}

// Zeroed returns n zero values.
func Zeroed[V any](old []V, n int) []V {
	if cap(old) >= n {
		clear(old[:n])
	}
	return sized(old, n)
}

// Copied returns a copy of some values.
func Copied[V any](old, values []V) []V { return append(sized(old, len(values))[:0], values...) }

func sized[V any](old []V, n int) []V {
	if cap(old) < n {
		return memory.Large[V](n)
	}
	return old[:n]
}

// Room returns an empty slice with room for n values.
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
