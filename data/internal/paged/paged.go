// Package paged has arrays that are used as they lie in a file, and are checked page by page at their
// first use. So a command that needs a few streets does not wait for the checksum of a country.
package paged

import (
	"sort"
	"unsafe"

	"perron/data/internal/table"
)

// Array is pointer-free values, by an index of type I.
type Array[I ~int32, V any] struct {
	items  []V
	file   *file // nil if there is nothing to check
	offset int   // of the items in it
}

// Of returns the array of some values in memory.
func Of[I ~int32, V any](items []V) Array[I, V] { return Array[I, V]{items: items} }

// Len returns the number of values.
func (a *Array[I, V]) Len() int { return len(a.items) }

// Slice returns the values from one index up to another. They must not be changed.
func (a *Array[I, V]) Slice(from, to I) []V {
	items := a.items[from:to]
	if a.file != nil && from < to {
		size := int(unsafe.Sizeof(items[0]))
		a.file.check(a.offset+int(from)*size, a.offset+int(to)*size)
	}
	return items
}

// At returns one value.
func (a *Array[I, V]) At(i I) V { return a.Slice(i, i+1)[0] }

// All returns every value.
func (a *Array[I, V]) All() []V { return a.Slice(0, I(len(a.items))) }

// Search returns the first index whose value passes a test that all later ones pass too, or else Len.
func (a *Array[I, V]) Search(passes func(V) bool) I {
	return I(sort.Search(len(a.items), func(i int) bool { return passes(a.At(I(i))) }))
}

// Lists is table.Lists in two arrays.
type Lists[I ~int32, V any] struct {
	starts Array[I, uint32]
	items  Array[int32, V]
}

// ListsOf returns some lists in memory.
func ListsOf[I ~int32, V any](l table.Lists[I, V]) Lists[I, V] {
	starts, items := l.Arrays()
	return Lists[I, V]{Of[I](starts), Of[int32](items)}
}

// Len returns the number of lists.
func (l *Lists[I, V]) Len() int { return max(0, l.starts.Len()-1) }

// Size returns the number of items in all lists.
func (l *Lists[I, V]) Size() int { return l.items.Len() }

// Of returns list i. It must not be changed.
func (l *Lists[I, V]) Of(i I) []V {
	bounds := l.starts.Slice(i, i+2)
	return l.items.Slice(int32(bounds[0]), int32(bounds[1]))
}

// All returns every list, for one who goes through most of them.
func (l *Lists[I, V]) All() table.Lists[I, V] {
	return table.ListsOf[I](l.starts.All(), l.items.All())
}
