package earliest

import (
	"math/bits"

	"perron/data"
	"perron/engine/internal/network"
)

// This file is the main loop, cut in three: board, ride and walk. Whether a connection is usable, and
// whether it improves a stop, are as good as random, so both are worked out in arithmetic: a branch on
// either would often be mispredicted. And each short loop lets the processor wait for many cache lines
// at once.

// board finds which connections of a block are usable: their run has been boarded, or can be there. It
// passes over the parts whose runs call in no region that the scan has reached.
func (s *Scan) board(in *stretch, block span) {
	const length, perCacheLine = network.PartLength, 4
	in.first = block.From / length
	s.usable = network.Zeroed(s.usable, int((block.To-1)/length+1-in.first))
	in.usable = s.usable
	connections := in.hour.Connections[:block.To]
	var fetched data.RunIndex // first, bring them into the cache
	for k, regions := range in.regions() {
		if regions&s.regions != 0 {
			from := (int(in.first) + k) * length
			for i := from; i < min(from+length, len(connections)); i += perCacheLine {
				fetched += connections[i].Run
			}
		}
	}
	s.walker.fetched = moment(fetched)
	for k, regions := range in.regions() {
		if regions&s.regions != 0 {
			start := (in.first + int32(k)) * length
			from := max(start, block.From)
			in.usable[k] = boardPart(connections[from:min(start+length, block.To)], in.base+1, s.ready, s.aboard) << (from - start)
		}
	}
}

// boardPart is board for up to 64 connections. On its own, all its variables fit in registers.
//
//go:noinline
func boardPart(connections []network.Connection, afterBase moment, ready []moment, aboard []uint8) (usable uint64) {
	for i := range connections {
		c := &connections[i]
		on := uint32(aboard[uint32(c.Run)])
		if inTime := uint32(ready[uint32(c.From)]-afterBase-c.Second()) >> 31; inTime > on {
			aboard[uint32(c.Run)], on = 1, 1
		}
		usable = usable*2 + uint64(on)
	}
	return bits.Reverse64(usable) >> (64 - len(connections))
}

// ride takes the usable connections to their next stops. Only from a stop that it improves does it walk
// on: limited walking.
func (s *Scan) ride(in *stretch) {
	connections, room, n := in.connections(), s.walker.room(in), 0
	for k, word := range in.usable {
		if word != 0 {
			n += ridePart(connections[k*network.PartLength:], word, in.base, s.arrived, room[n:])
		}
	}
	s.walk(room[:n])
}

// ridePart lowers the arrivals at the next stops of some connections, and lists those that it lowered.
//
//go:noinline
func ridePart(part []network.Connection, usable uint64, base moment, arrived []moment, improved []data.StopIndex) (n int) {
	for ; usable != 0; usable &= usable - 1 {
		c := &part[bits.TrailingZeros64(usable)]
		difference := base + c.Second() + c.Takes() - arrived[uint32(c.To)]
		arrived[uint32(c.To)] += fall(difference)
		improved[n] = c.To
		n += int(uint32(difference) >> 31)
	}
	return n
}

// walk follows the changes from some stops.
func (s *Scan) walk(stops []data.StopIndex) {
	ready, regions, zoning := s.ready, s.regions, s.view.Zoning
	for i, changes := range s.walker.changesOf(s.view, stops) {
		at := s.arrived[stops[i]]
		for _, change := range changes {
			ready[uint32(change.Stop)] = min(ready[uint32(change.Stop)], at+change.Takes)
			regions |= zoning.Of(change.Stop)
		}
	}
	s.regions = regions
}
