package network

import (
	"slices"
	"unsafe"
)

// Allowance is the memory that a search may spend on hours. The hours that the search has used count against it.
// The other hours that are laid out are dropped to make room.
type Allowance struct {
	network *Network
	room    int64
	used    int64
	overrun func()
}

// Allow starts an allowance of some bytes, in place of any other. If the hours come to need more, it calls overrun,
// perhaps on another goroutine. The scans go on until they are stopped.
func (n *Network) Allow(bytes int64, overrun func()) *Allowance {
	n.allowance = &Allowance{network: n, room: bytes, overrun: overrun}
	return n.allowance
}

// End lifts the allowance.
func (a *Allowance) End() { a.network.allowance = nil }

// Resize gives the hours another room, and reports whether those that have been used fit in it.
func (a *Allowance) Resize(bytes int64) (fits bool) {
	a.network.scanning.Lock()
	defer a.network.scanning.Unlock()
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

// makeRoom drops the hours that have not been used, the oldest first, until all fit. It reports whether they do.
func (a *Allowance) makeRoom() (fits bool) {
	n, held := a.network, a.used
	for _, h := range n.hours {
		if h.chargedTo != a {
			held += bytesOf(h.size())
		}
	}
	n.hours = slices.DeleteFunc(n.hours, func(h *hour) bool {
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
	return int64(connections) * int64(unsafe.Sizeof(sheet{})+parts*unsafe.Sizeof(Part{})) / PartLength
}
