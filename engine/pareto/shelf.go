package pareto

import (
	"unsafe"

	"perron/engine/internal/network"
)

// shelf holds many growing lists in a few large pages, so that a scan follows no pointer of its own,
// knows how much memory it uses, and never pauses to copy it all. A full list moves to the end of the
// shelf, with twice the room.
type shelf[V any] struct {
	pages [][]V
	page  int // the one being filled
	used  int // of that page
	bytes int64
}

// list is a list on a shelf. The zero value is empty.
type list struct {
	at       uint32 // its page, above its place in it
	len, cap int32
}

const (
	pageBits   = 15
	pageLength = 1 << pageBits
)

func (s *shelf[V]) reset() {
	if len(s.pages) == 0 {
		s.pages = [][]V{make([]V, pageLength)}
	}
	s.page, s.used, s.bytes = 0, 0, bytesOf(s.pages[0])
}

// of returns a list's items, which stay in place until that list grows.
func (s *shelf[V]) of(l list) []V {
	from := int(l.at % pageLength)
	return s.pages[l.at>>pageBits][from : from+int(l.len)]
}

// moved returns a copy of a list with room for some items. A very long one gets a page of its own.
func (s *shelf[V]) moved(l list, room int) list {
	if s.used+room >= pageLength {
		if s.page, s.used = s.page+1, 0; s.page == len(s.pages) {
			s.pages = append(s.pages, nil)
		}
		if len(s.pages[s.page]) < max(room, pageLength) {
			s.pages[s.page] = network.Large[V](max(room, pageLength))
		}
		s.bytes += bytesOf(s.pages[s.page])
	}
	copied := list{uint32(s.page<<pageBits | s.used), l.len, int32(room)}
	copy(s.of(copied), s.of(l))
	s.used += room
	return copied
}

// grow makes a list one item longer, and returns its items.
func (s *shelf[V]) grow(l *list) []V {
	const firstRoom = 4
	if l.len == l.cap {
		*l = s.moved(*l, max(firstRoom, 2*int(l.cap)))
	}
	l.len++
	return s.of(*l)
}

// clone returns a list with the same items.
func (s *shelf[V]) clone(l list) list {
	if l.len == 0 {
		return list{}
	}
	return s.moved(l, int(l.len))
}

func bytesOf[V any](items []V) int64 {
	var v V
	return int64(len(items)) * int64(unsafe.Sizeof(v))
}
