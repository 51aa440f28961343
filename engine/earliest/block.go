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

// open readies a stretch for a block. It lets in the parts whose runs call in a region that has been reached.
func (f *front) open(in *stretch, block span) {
	in.first = block.From / network.PartLength
	f.usable = network.Zeroed(f.usable, int((block.To-1)/network.PartLength+1-in.first))
	in.usable = f.usable
	for k, regions := range in.regions() {
		if regions&f.regions != 0 {
			in.usable[k] = wholePart
		}
	}
}

const wholePart = ^uint64(0)

// fetch brings the parts that have been let in into the cache.
func (f *front) fetch(in *stretch) {
	const length, perCacheLine = network.PartLength, 4
	var fetched data.RunIndex
	connections := in.connections()
	for k, word := range in.usable {
		if word != 0 {
			for i := k * length; i < min((k+1)*length, len(connections)); i += perCacheLine {
				fetched += connections[i].Run
			}
		}
	}
	f.walker.fetched = moment(fetched)
}

// board finds which of the connections let in are usable: their run has been boarded, or can be there.
func (f *front) board(in *stretch, block span) {
	f.fetch(in)
	for k, word := range in.usable {
		if word != 0 {
			part, skipped := in.part(k, block)
			in.usable[k] &= boardPart(part, in.base+1, f.ready, f.aboard) << skipped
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
func (f *front) ride(in *stretch) {
	connections, room, n := in.connections(), f.walker.room(in), 0
	for k, word := range in.usable {
		if word != 0 {
			n += ridePart(connections[k*network.PartLength:], word, in.base, f.arrived, room[n:])
		}
	}
	f.walk(room[:n], false)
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

// walk follows the changes from some stops or, backwards, those into them.
func (f *front) walk(stops []data.StopIndex, backwards bool) {
	ready, regions, zoning := f.ready, f.regions, f.view.Zoning
	for i, changes := range f.walker.changesOf(f.view, stops, backwards) {
		at := f.arrived[stops[i]]
		for _, change := range changes {
			ready[uint32(change.Stop)] = min(ready[uint32(change.Stop)], at+change.Takes)
			regions |= zoning.Of(change.Stop)
		}
	}
	f.regions = regions
}
