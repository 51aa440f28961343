// Package latest is the Connection Scan backwards. It finds the connections from which the destination
// can be reached by some time, and so the latest departure from each stop. It is the mirror image of package earliest.
package latest

import (
	"perron/engine/internal/arrays"
	"perron/engine/internal/csa"
	"perron/engine/internal/view"
)

// Scan is given blocks by its owner, the last block first. The zero value is ready for Start.
type Scan struct {
	// Departure has, by stop, the latest departure by vehicle that leads to the destination in time.
	Departure []csa.Time
	// Deadline has, by stop, the latest time at which a rider who alights there still arrives in time.
	Deadline []csa.Time

	view    *view.View
	ready   []csa.Time
	leading csa.RunSet // the runs on which staying aboard leads to the destination in time
	sweep   csa.Sweep
}

// Start sets the scan at the destination, which must be reached by some end. Unless ready is nil, it has the times
// from which a forward scan can board at each stop, and the scan follows no change into an earlier departure.
func (s *Scan) Start(v *view.View, end csa.Time, ready []csa.Time) {
	s.view, s.ready = v, ready
	s.Departure = arrays.Fill(s.Departure, v.Size(), csa.Always)
	s.Departure[v.Nowhere] = csa.Never // so that no hop improves it
	s.Deadline = arrays.Fill(s.Deadline, v.Size(), csa.Always)
	s.leading = s.leading.Emptied(v.NumRuns())
	s.sweep.Start(v.RegionsOf(v.Targets), v.Around)
	for _, way := range v.Targets {
		s.Deadline[way.Stop] = max(s.Deadline[way.Stop], end-way.Takes())
	}
}

// Scan returns the connections of a block that lead to the destination in time. They are valid until the next call.
func (s *Scan) Scan(block *csa.Block) csa.Block {
	csa.Repeat(block.Instant, block.Runs, &s.leading, func() bool {
		s.sweep.Backward(block, s.rideBack)
		s.walkBack()
		return s.sweep.HasImproved()
	})
	return s.sweep.Kept()
}

// rideBack returns a bit for each connection of a part that leads to the destination in time.
func (s *Scan) rideBack(part *csa.Part, hour csa.Time) (leading uint64) {
	for i, c := range part.Backward() {
		if !s.leading.Get(c.Run) {
			if c.Arrival(hour) > s.Deadline[c.To] {
				continue
			}
			s.leading.Set(c.Run, true)
		}
		leading |= 1 << i
		departure, before := c.Departure(hour), s.Departure[c.From]
		s.Departure[c.From] = max(departure, before)
		s.sweep.NoteIf(c.From, departure > before)
	}
	return leading
}

// walkBack follows the changes into the stops whose departure has improved.
func (s *Scan) walkBack() {
	deadline := s.Deadline
	for stop, changes := range s.sweep.Improved(s.view.ChangesInto) {
		departure := s.Departure[stop]
		if s.ready != nil && s.ready[stop] > departure {
			continue
		}
		for _, change := range changes {
			deadline[change.Stop] = max(deadline[change.Stop], departure-change.Takes)
		}
	}
}
