package hours

import (
	"slices"
	"unsafe"

	"perron/engine/internal/csa"
)

// Allowance is the memory that a search may spend on hours. The hours that the search has used count against it.
// The other hours that are laid out are dropped to make room.
type Allowance struct {
	cache   *Cache
	room    int64 // the bytes that are allowed
	used    int64 // the bytes of the hours that the search has used
	overrun func()
}

// Allow starts an allowance of some bytes, in place of any other. If the hours come to need more, the cache calls
// overrun. It goes on giving out blocks, so overrun must stop the search.
func (c *Cache) Allow(bytes int64, overrun func()) *Allowance {
	c.allowance = &Allowance{cache: c, room: bytes, overrun: overrun}
	return c.allowance
}

// End lifts the allowance.
func (a *Allowance) End() { a.cache.allowance = nil }

// Resize changes the allowance to some bytes, and reports whether the hours that the search has used fit in it.
func (a *Allowance) Resize(bytes int64) (fits bool) {
	a.room = bytes
	return a.makeRoom()
}

// charge counts an hour at its first use, once for each layer. A nil allowance counts nothing.
func (a *Allowance) charge(h *hour, layers int) {
	if a == nil || h.chargedTo == a {
		return
	}
	h.chargedTo = a
	a.used += bytesOf(layers * h.length)
	if !a.makeRoom() {
		a.overrun()
	}
}

// makeRoom drops the hours that have not been used, the oldest first, until the rest fit. It reports whether they fit.
func (a *Allowance) makeRoom() (fits bool) {
	c, held := a.cache, a.used
	for _, h := range c.hours {
		if h.chargedTo != a {
			held += bytesOf(h.size())
		}
	}
	c.hours = slices.DeleteFunc(c.hours, func(h *hour) bool {
		if held <= a.room || h.chargedTo == a {
			return false
		}
		held -= bytesOf(h.size())
		return true
	})
	return held <= a.room
}

// bytesOf returns about how much memory some connections take, with their share of the parts that they lie in.
func bytesOf(connections int) int64 {
	const parts = 4 // in the hour itself, and in the selections of the scans
	return int64(connections) * int64(unsafe.Sizeof(sheet{})+parts*unsafe.Sizeof(csa.Part{})) / csa.PartLength
}
