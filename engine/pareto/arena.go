package pareto

import (
	"unsafe"

	"perron/data/memory"
)

// arena holds many growing lists in a few large pages, so that a scan needs no pointer for each list,
// knows how much memory it uses, and never pauses to copy it all. A full list moves to the end of the
// arena, with twice the room.
type arena[V any] struct {
	pages [][]V
	page  int // the page that is being filled
	used  int // how many items of that page are taken
	bytes int64
}

// list is a list in an arena. The zero value is empty.
type list struct {
	at       uint32 // the page in the high bits, and the offset within the page in the low ones
	len, cap int32
}

const (
	pageBits   = 15
	pageLength = 1 << pageBits
)

func (a *arena[V]) reset() {
	if len(a.pages) == 0 {
		a.pages = [][]V{make([]V, pageLength)}
	}
	a.page, a.used, a.bytes = 0, 0, bytesOf(a.pages[0])
}

// of returns a list's items, which stay in place until that list grows.
func (a *arena[V]) of(l list) []V {
	from := int(l.at % pageLength)
	return a.pages[l.at>>pageBits][from : from+int(l.len)]
}

// moved returns a copy of a list with room for some items. A very long list gets a page of its own.
func (a *arena[V]) moved(l list, room int) list {
	if a.used+room >= pageLength {
		a.page, a.used = a.page+1, 0
		if a.page == len(a.pages) {
			a.pages = append(a.pages, nil)
		}
		if len(a.pages[a.page]) < max(room, pageLength) {
			a.pages[a.page] = memory.Large[V](max(room, pageLength))
		}
		a.bytes += bytesOf(a.pages[a.page])
	}
	copied := list{uint32(a.page<<pageBits | a.used), l.len, int32(room)}
	copy(a.of(copied), a.of(l))
	a.used += room
	return copied
}

// grow makes a list one item longer, and returns its items.
func (a *arena[V]) grow(l *list) []V {
	const firstRoom = 4
	if l.len == l.cap {
		*l = a.moved(*l, max(firstRoom, 2*int(l.cap)))
	}
	l.len++
	return a.of(*l)
}

// clone returns a list with the same items.
func (a *arena[V]) clone(l list) list {
	if l.len == 0 {
		return list{}
	}
	return a.moved(l, int(l.len))
}

func bytesOf[V any](items []V) int64 {
	var v V
	return int64(len(items)) * int64(unsafe.Sizeof(v))
}
