// Package latest is the Connection Scan backwards. It finds the connections from which the destination
// can be reached by some time, and so the latest departure from each stop.
package latest

import (
	"slices"

	"perron/engine/internal/network"
)

// Scan is given blocks by its owner, the last first. The zero value is ready for Start.
type Scan struct {
	view *network.View
	// Departure has, by stop, the latest departure by vehicle that leads to the destination in time.
	Departure []network.Time
	// Deadline has, by stop, the latest time at which alighting there does.
	Deadline []network.Time
	leading  network.RunSet  // staying aboard does
	regions  network.Regions // in which some stop has a deadline
	ready    []network.Time  // or nil

	parts    []network.Part
	improved []network.Stop
	walker   network.Walker
}

// Start sets the scan at the destination, which must be reached by some time. If the result of a forward
// scan is given, nobody boards where that one is not ready.
func (s *Scan) Start(v *network.View, end network.Time, ready []network.Time) {
	s.StartEmpty(v)
	s.ready = ready
	s.Departure = network.Fill(s.Departure, v.Size(), network.Always)
	s.Departure[v.Nowhere] = network.Never
	for _, a := range v.Targets {
		s.Allow(a.Stop, end-a.Walk.Takes())
	}
}

// StartEmpty is Start for an owner that sets the deadlines itself, by Allow, and calls only LeadingOf.
func (s *Scan) StartEmpty(v *network.View) {
	s.view, s.regions = v, 0
	s.Deadline = network.Fill(s.Deadline, v.Size(), network.Always)
	s.leading = s.leading.Emptied(v.NumRuns())
}

// Allow notes that alighting at a stop by some time leads to the destination in time.
func (s *Scan) Allow(stop network.Stop, by network.Time) {
	s.Deadline[stop] = max(s.Deadline[stop], by)
	s.regions |= s.view.Zoning.Of(stop)
}

// Scan returns those of a block's connections that lead to the destination in time. The result is valid
// until the next call. Of an instant block, it may have a few more.
func (s *Scan) Scan(block network.Block) network.Block {
	for {
		leading := s.alight(block)
		improved := s.board(leading)
		s.walkBack(improved)
		if !block.Instant || len(improved) == 0 {
			return leading
		}
	}
}

// alight returns those of a block's connections that arrive by their stop's deadline, or whose run leads on.
func (s *Scan) alight(block network.Block) network.Block {
	block = block.Within(s.regions, s.parts)
	s.parts = block.Parts
	s.walker.Prefetch(block)
	for i := len(block.Parts) - 1; i >= 0; i-- {
		part := &block.Parts[i]
		part.Members = s.LeadingOf(part, block.Hour)
	}
	return block
}

// LeadingOf is alight for one part. The parts of a block must be given the last first.
func (s *Scan) LeadingOf(part *network.Part, hour network.Time) (members uint64) {
	if part.Regions&s.regions == 0 {
		return 0
	}
	deadline, runs := s.Deadline, s.leading
	for i, c := range part.Backward() {
		leads := network.Bit(runs.Has(c.Run))
		if network.Bit(c.Arrival(hour) <= deadline[c.To]) > leads {
			runs.Add(c.Run)
			leads = 1
		}
		members |= leads << i
	}
	return members
}

// board raises the departures from the stops of some connections, and returns the stops that it improved.
func (s *Scan) board(block network.Block) []network.Stop {
	s.improved = slices.Grow(s.improved[:0], len(block.Parts)*network.PartLength)
	improved, departure, n := s.improved[:cap(s.improved)], s.Departure, uint64(0)
	for p := range block.Parts {
		for _, c := range block.Parts[p].All() {
			at, before := c.Departure(block.Hour), departure[c.From]
			departure[c.From] = max(at, before)
			improved[n] = c.From
			n += network.Bit(at > before)
		}
	}
	return improved[:n]
}

// walkBack follows the changes into some stops.
func (s *Scan) walkBack(stops []network.Stop) {
	if s.ready != nil {
		stops = slices.DeleteFunc(stops, func(stop network.Stop) bool { return s.ready[stop] > s.Departure[stop] })
	}
	deadline, regions, zoning := s.Deadline, s.regions, s.view.Zoning
	for i, edges := range s.walker.EdgesOf(s.view.ChangesInto, stops) {
		at := s.Departure[stops[i]]
		for k := range edges {
			edge := &edges[k]
			deadline[edge.Stop] = max(deadline[edge.Stop], at-edge.Takes)
			regions |= zoning.Of(edge.Stop)
		}
	}
	s.regions = regions
}
