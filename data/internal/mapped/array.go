package mapped

import (
	"sort"
	"unsafe"
)

// Array holds pointer-free values, by an index of type I. In a file, each of its pieces is checked at its first use.
type Array[I ~int32, V any] struct {
	items  []V
	pieces *pieces // nil if the items lie in no file
}

// Of returns the array of some values in memory.
func Of[I ~int32, V any](items []V) Array[I, V] { return Array[I, V]{items: items} }

func (a *Array[I, V]) sections() []section {
	set := func(array *pieces) bool {
		*a = Array[I, V]{valuesIn[V](array.content), array}
		return len(Bytes(a.items)) == len(array.content)
	}
	return []section{{get: func() []byte { return Bytes(a.All()) }, set: set, lazy: true}}
}

// Len returns the number of values.
func (a *Array[I, V]) Len() int { return len(a.items) }

// Slice returns the values from one index up to another. They must not be changed.
func (a *Array[I, V]) Slice(from, to I) []V {
	items := a.items[from:to]
	if a.pieces != nil && from < to {
		size := int(unsafe.Sizeof(items[0]))
		a.pieces.use(int(from)*size, int(to)*size)
	}
	return items
}

// At returns the value at an index of the array.
func (a *Array[I, V]) At(i I) V { return a.Slice(i, i+1)[0] }

// All returns every value.
func (a *Array[I, V]) All() []V { return a.Slice(0, I(len(a.items))) }

// Search returns the first index whose value passes a test, or else Len. All later values must pass too.
func (a *Array[I, V]) Search(passes func(V) bool) I {
	return I(sort.Search(len(a.items), func(i int) bool { return passes(a.At(I(i))) }))
}

// Lists holds one list of V for each index I, end to end. In a file, each piece is checked at its first use.
type Lists[I ~int32, V any] struct {
	Starts Array[I, uint32] // list i is Items from Starts[i] up to Starts[i+1]
	Items  Array[int32, V]
}

func (l *Lists[I, V]) sections() []section { return Parts{&l.Starts, &l.Items}.sections() }

// Of returns list i. It must not be changed.
func (l *Lists[I, V]) Of(i I) []V {
	bounds := l.Starts.Slice(i, i+2)
	return l.Items.Slice(int32(bounds[0]), int32(bounds[1]))
}
