// Package latest is the Connection Scan backwards. It finds the connections from which the destination
// can be reached by some time, and so the latest departure from each stop.
package latest

import (
	"slices"

	"perron/engine/internal/network"
)

// Scan is given blocks by its owner, the last first. The zero value is ready for Start.
type Scan struct {
	// Departure has, by stop, the latest departure by vehicle that leads to the destination in time.
	Departure []network.Time
	// Deadline has, by stop, the latest time at which alighting there does.
	Deadline []network.Time

	view    *network.View
	ready   []network.Time
	leading network.RunSet  // staying aboard leads there in time
	regions network.Regions // in which a stop has been reached

	improved network.Improved
	parts    []network.Part
}

// Start sets the scan at the destination, which must be reached by some time. If the ready times of a
// forward scan are given, and not nil, nobody changes into a vehicle before that one is ready for it.
func (s *Scan) Start(v *network.View, end network.Time, ready []network.Time) {
	s.view, s.ready, s.regions = v, ready, 0
	s.Departure = network.Fill(s.Departure, v.Size(), network.Always)
	s.Deadline = network.Fill(s.Deadline, v.Size(), network.Always)
	s.leading = s.leading.Emptied(v.NumRuns())
	s.Departure[v.Nowhere] = network.Never
	for _, a := range v.Targets {
		s.Deadline[a.Stop] = max(s.Deadline[a.Stop], end-a.Walk.Takes())
		s.regions |= v.Region(a.Stop)
	}
}

// Scan returns those of a block's connections that lead to the destination in time. They are valid until
// the next call. Of an instant block, it may return a few more.
func (s *Scan) Scan(block network.Block) network.Block {
	for {
		leading := s.scanOnce(block)
		if !block.Instant || len(s.improved.Stops()) == 0 {
			return leading
		}
	}
}

func (s *Scan) scanOnce(block network.Block) network.Block {
	s.parts = s.parts[:0]
	s.improved.Start(&block)
	for _, part := range block.NearBackward(s.regions) {
		s.parts = part.AppendWith(s.parts, s.scanPart(part, block.Hour))
	}
	s.walkBack()
	slices.Reverse(s.parts)
	block.Parts = s.parts
	return block
}

// scanPart is the mirror image of the paper's loop. It returns a bit for each connection that leads there.
func (s *Scan) scanPart(part *network.Part, hour network.Time) (leading uint64) {
	for i, c := range part.Backward() {
		if !s.leading.Has(c.Run) {
			if c.Arrival(hour) > s.Deadline[c.To] {
				continue
			}
			s.leading.Add(c.Run)
		}
		leading |= 1 << i
		departure, before := c.Departure(hour), s.Departure[c.From]
		s.Departure[c.From] = max(departure, before)
		s.improved.AddIf(c.From, departure > before)
	}
	return leading
}

// walkBack follows the changes into the stops that have improved.
func (s *Scan) walkBack() {
	stops, deadline := s.improved.Stops(), s.Deadline
	for i, arcs := range s.improved.Arcs(s.view.ChangesInto) {
		s.regions |= s.view.Around(stops[i], arcs)
		departure := s.Departure[stops[i]]
		if s.ready != nil && s.ready[stops[i]] > departure {
			continue
		}
		for _, arc := range arcs {
			deadline[arc.Stop] = max(deadline[arc.Stop], departure-arc.Takes)
		}
	}
}
