package csa

import (
	"iter"
	"slices"

	"perron/data/graph"
	"perron/data/memory"
)

// Sweep takes a scan through its blocks, and holds the speed-ups that all scans share. None of them changes a result:
//
//   - A part is skipped if the scan has visited no stop in the part's regions.
//   - The next parts come from memory while the scan is busy.
//   - The scan walks from all the stops that a block has improved together, after the block. The edges of a stop are
//     seldom in the processor's cache, and what is asked for together is waited for together.
type Sweep struct {
	Visited Regions // the regions in which the scan has visited a stop
	around  func([]Stop) Regions

	kept     Block
	improved []Stop // has room for all that the block can improve
	count    int    // how much of that room is taken
	arcs     [][]graph.Arc
}

// Start sets the regions that have been visited. The function around returns the regions of some stops and of all
// stops that a change joins them with.
func (s *Sweep) Start(visited Regions, around func([]Stop) Regions) {
	s.Visited, s.around = visited, around
}

// Forward makes one pass over a block. For each part, scanPart returns a bit for each connection to keep.
func (s *Sweep) Forward(block *Block, scanPart func(part *Part, hour Time) (keep uint64)) {
	s.startPass(block)
	for _, part := range block.Near(s.Visited) {
		s.keep(part, scanPart(part, block.Hour))
	}
}

// Backward is like Forward, but takes the last part first.
func (s *Sweep) Backward(block *Block, scanPart func(part *Part, hour Time) (keep uint64)) {
	s.startPass(block)
	for _, part := range block.NearBackward(s.Visited) {
		s.keep(part, scanPart(part, block.Hour))
	}
	slices.Reverse(s.kept.Parts)
}

func (s *Sweep) startPass(block *Block) {
	s.kept = Block{s.kept.Parts[:0], block.Hour, block.Period, block.Instant}
	s.improved = slices.Grow(s.improved[:0], len(block.Parts)*PartLength)
	s.improved, s.count = s.improved[:cap(s.improved)], 0
}

func (s *Sweep) keep(part *Part, members uint64) {
	if members != 0 {
		s.kept.Parts = append(s.kept.Parts, *part)
		s.kept.Parts[len(s.kept.Parts)-1].Members = members
	}
}

// Kept returns the connections that the last pass has kept. The block is valid until the next pass.
func (s *Sweep) Kept() Block { return s.kept }

// NoteIf lists a stop if its label has improved. That is as good as random, so NoteIf does not branch on it.
func (s *Sweep) NoteIf(stop Stop, improved bool) {
	var added int
	if improved {
		added = 1
	}
	s.improved[s.count] = stop
	s.count += added
}

// HasImproved reports whether the last pass has improved a stop.
func (s *Sweep) HasImproved() bool { return s.count > 0 }

// Improved yields each stop that the last pass has improved, with its arcs among some edges. Those stops, and the
// stops to which their arcs lead, count as visited.
func (s *Sweep) Improved(edges *graph.Edges) iter.Seq2[Stop, []graph.Arc] {
	return func(yield func(Stop, []graph.Arc) bool) {
		for i, arcs := range s.fetchArcs(edges) {
			if !yield(s.improved[i], arcs) {
				return
			}
		}
	}
}

func (s *Sweep) fetchArcs(edges *graph.Edges) [][]graph.Arc {
	stops, lists := s.improved[:s.count], s.arcs[:0]
	for _, stop := range stops {
		lists = append(lists, edges.Arcs(stop))
	}
	for _, arcs := range lists {
		memory.Prefetch(arcs)
	}
	if s.Visited != Everywhere {
		s.Visited |= s.around(stops)
	}
	s.arcs = lists
	return lists
}
