package earliest

import (
	"perron/data"
	"perron/engine/internal/network"
)

// forward is the paper's earliest arrival scan. Its owner gives it the blocks, in their order.
type forward struct {
	network.Labels
	view *network.View

	parts     []network.Part
	unboarded []data.RunIndex
	prefetch  network.Prefetcher
}

// start sets the labels at the origin.
func (f *forward) start(v *network.View) {
	f.view = v
	f.Reset(v, v.Changes)
	for _, a := range v.Origins {
		f.Set(a.Stop, v.Start+a.Walk.Takes())
	}
}

// scan is the body of the paper's loop, for a whole block at once. It returns the connections that are
// reachable, which are valid until the next call.
func (f *forward) scan(block network.Block) network.Block {
	if block.Instant {
		return f.scanInstant(block)
	}
	reachable := f.board(block)
	improved := f.ride(reachable)
	f.Walk(improved)
	return reachable
}

// board returns the reachable connections: those whose run has been boarded, or whose stop is ready.
func (f *forward) board(block network.Block) network.Block {
	block = block.Within(f.Regions, f.parts)
	f.parts = block.Parts
	f.prefetch.Load(block)
	for p := range block.Parts {
		part := &block.Parts[p]
		part.Members = boardPart(part, block.Hour, f.Ready, f.Boarded)
	}
	return block
}

// boardPart is board for one part. On its own, all its variables fit in registers.
//
//go:noinline
func boardPart(part *network.Part, hour network.Time, ready []network.Time, boarded network.RunSet) (reachable uint64) {
	for i, c := range part.All() {
		aboard := boarded.Bit(c.Run)
		if network.Bit(ready[uint32(c.From)] <= c.Departure(hour)) > aboard {
			boarded.Add(c.Run)
			aboard = 1
		}
		reachable |= aboard << i
	}
	return reachable
}

// ride takes some connections to their next stops, and returns the stops whose arrival it improved.
func (f *forward) ride(block network.Block) []network.Stop {
	improved, n := f.Room(block), 0
	for p := range block.Parts {
		n += ridePart(&block.Parts[p], block.Hour, f.Arrival, improved[n:])
	}
	return improved[:n]
}

// ridePart is ride for one part. It returns how many stops it has listed.
//
//go:noinline
func ridePart(part *network.Part, hour network.Time, arrival []network.Time, improved []network.Stop) (n int) {
	for _, c := range part.All() {
		at, before := c.Arrival(hour), arrival[uint32(c.To)]
		arrival[uint32(c.To)] = min(at, before)
		improved[n] = c.To
		n += int(network.Bit(at < before))
	}
	return n
}

// scanInstant goes over an instant block until no stop improves, each time with the runs as they were
// before it. So nobody who boards late in the block rides the run's earlier hops.
func (f *forward) scanInstant(block network.Block) network.Block {
	f.unboarded = f.unboarded[:0]
	for p := range block.Parts {
		for _, c := range block.Parts[p].All() {
			if f.Boarded.Bit(c.Run) == 0 {
				f.unboarded = append(f.unboarded, c.Run)
			}
		}
	}
	for {
		reachable := f.board(block)
		improved := f.ride(reachable)
		if len(improved) == 0 {
			return reachable
		}
		f.Walk(improved)
		for _, run := range f.unboarded {
			f.Boarded.Remove(run)
		}
	}
}

// atDestination returns the earliest arrival there by way of a vehicle.
func (f *forward) atDestination() network.Time {
	best := network.Never
	for _, a := range f.view.Targets {
		best = min(best, f.Arrival[a.Stop]+a.Walk.Takes())
	}
	return best
}
