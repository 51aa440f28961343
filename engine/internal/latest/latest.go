// Package latest is the Connection Scan backwards. It finds the connections from which the destination
// can be reached by some time, and so the latest departure from each stop.
package latest

import (
	"slices"

	"perron/engine/internal/network"
)

// Scan is given blocks by its owner, the last first. The zero value is ready for Start.
type Scan struct {
	// labels have the times negated. Arrival is then the departure, Ready the deadline, and Boarded has
	// the runs on which staying aboard leads to the destination.
	labels network.Labels
	ready  []network.Time

	parts    []network.Part
	prefetch network.Prefetcher
}

// Start sets the scan at the destination, which must be reached by some time. If the ready times of a
// forward scan are given, and not nil, nobody boards where that one is not ready.
func (s *Scan) Start(v *network.View, end network.Time, ready []network.Time) {
	s.ready = ready
	s.labels.Reset(v, v.ChangesInto)
	for _, a := range v.Targets {
		s.Allow(a.Stop, end-a.Walk.Takes())
	}
}

// Departure returns the latest departure by vehicle from a stop that leads to the destination in time.
func (s *Scan) Departure(stop network.Stop) network.Time { return -s.labels.Arrival[stop] }

// Deadline returns the latest time at which alighting at a stop does.
func (s *Scan) Deadline(stop network.Stop) network.Time { return -s.labels.Ready[stop] }

// Allow notes that alighting at a stop by some time leads to the destination in time.
func (s *Scan) Allow(stop network.Stop, by network.Time) { s.labels.Set(stop, -by) }

// Pass must be told of each stop from which a leading connection leaves, by an owner that calls Leading.
func (s *Scan) Pass(stop network.Stop) { s.labels.Pass(stop) }

// Scan returns those of a block's connections that lead to the destination in time. The result is valid
// until the next call. Of an instant block, it may have a few more.
func (s *Scan) Scan(block network.Block) network.Block {
	for {
		leading := s.Leading(block)
		improved := s.board(leading)
		s.labels.Walk(s.boardable(improved))
		if !block.Instant || len(improved) == 0 {
			return leading
		}
	}
}

// Leading returns those of a block's connections that arrive by their stop's deadline, or whose run leads
// on. It is the first step of Scan, for an owner that does the others itself and sets deadlines by Allow.
func (s *Scan) Leading(block network.Block) network.Block {
	block = block.Within(s.labels.Regions, s.parts)
	s.parts = block.Parts
	s.prefetch.Load(block)
	for p := range slices.Backward(block.Parts) {
		part := &block.Parts[p]
		part.Members = leadingPart(part, block.Hour, s.labels.Ready, s.labels.Boarded)
	}
	return block
}

//go:noinline
func leadingPart(part *network.Part, hour network.Time, deadline []network.Time, runs network.RunSet) (leading uint64) {
	for i, c := range part.Backward() {
		leads := runs.Bit(c.Run)
		if network.Bit(deadline[uint32(c.To)] <= -c.Arrival(hour)) > leads {
			runs.Add(c.Run)
			leads = 1
		}
		leading |= leads << i
	}
	return leading
}

// board takes some connections back to their first stops, and returns the stops whose departure it improved.
func (s *Scan) board(block network.Block) []network.Stop {
	improved, n := s.labels.Room(block), 0
	for p := range block.Parts {
		n += boardPart(&block.Parts[p], block.Hour, s.labels.Arrival, improved[n:])
	}
	return improved[:n]
}

// boardable returns those of some stops at which one can be ready for their latest departure.
func (s *Scan) boardable(stops []network.Stop) []network.Stop {
	if s.ready == nil {
		return stops
	}
	kept := 0
	for _, stop := range stops {
		s.Pass(stop)
		stops[kept] = stop
		kept += int(network.Bit(s.ready[stop] <= s.Departure(stop)))
	}
	return stops[:kept]
}

//go:noinline
func boardPart(part *network.Part, hour network.Time, departure []network.Time, improved []network.Stop) (n int) {
	for _, c := range part.All() {
		at, before := -c.Departure(hour), departure[uint32(c.From)]
		departure[uint32(c.From)] = min(at, before)
		improved[n] = c.From
		n += int(network.Bit(at < before))
	}
	return n
}
