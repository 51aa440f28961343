package earliest

import (
	"context"
	"math/bits"

	"perron/data/graph"
	"perron/engine/internal/arrays"
	"perron/engine/internal/csa"
	"perron/engine/internal/network"
)

// scout runs ahead of a scan, on a copy of the scan's labels, to give the guide a time to start from. It takes
// only trains and metros, and the connections in the destination's regions.
//
// Its estimate is the arrival of a real journey. So a poor estimate costs time, and changes no answer.
type scout struct {
	labels
	blocks []csa.Block
	parts  []csa.Part
}

// estimate returns a time by which the destination can be reached, or Never. It goes on from its labels at the start of
// a period, and looks no further than the best arrival so far.
func (s *scout) estimate(ctx context.Context, n *network.Network, first, best csa.Time) csa.Time {
	v := s.view
	if s.blocks = n.AppendBlocks(s.blocks[:0], v, first); isMostlyTrunk(s.blocks) {
		return best // the scout would be no quicker than the scan
	}
	near := v.RegionsOf(v.Targets)
	// Laying out an hour that the scan may never need costs more than the guide saves.
	for period := first; period <= min(best, v.Limit) && n.Hours.Has(v.FirstHour, period) && ctx.Err() == nil; period += csa.PeriodLength {
		s.blocks = n.AppendBlocks(s.blocks[:0], v, period)
		local := near | s.aroundVia()
		for i := range s.blocks {
			s.narrow(&s.blocks[i], local)
			s.scanBlock(&s.blocks[i])
		}
		best = min(best, s.atDestination())
	}
	return best
}

func (s *scout) copyLabels(other *labels) {
	s.view = other.view
	s.arrival = arrays.Copied(s.arrival, other.arrival)
	s.ready = arrays.Copied(s.ready, other.ready)
	s.boarded = arrays.Copied(s.boarded, other.boarded)
	s.sweep.Start(other.sweep.Visited, s.view.Around)
}

// aroundVia returns the regions in which the scout needs local lines to reach a via, or to leave the via. Once the
// scout has left the via, it gives up the layer in which it started.
func (s *scout) aroundVia() csa.Regions {
	const spread = 4 // the regions that the scout must have visited beyond the via, to have found its way from there
	via := s.view.Via
	if via == nil {
		return 0
	}
	first, second := graph.InLayers(csa.Everywhere)
	if s.view.Mirrored() {
		first, second = second, first
	}
	if bits.OnesCount64(uint64(s.sweep.Visited&second&^via.Around)) < spread {
		return via.Around
	}
	s.sweep.Visited &^= first
	return 0
}

// narrow leaves a block only its trains and metros, and its parts in some regions.
func (s *scout) narrow(block *csa.Block, near csa.Regions) {
	s.parts = s.parts[:0]
	for p := range block.Parts {
		if part := &block.Parts[p]; part.Trunk || part.Regions&near != 0 {
			s.parts = append(s.parts, *part)
		}
	}
	block.Parts = s.parts
}

func isMostlyTrunk(blocks []csa.Block) bool {
	var trunk, all int
	for _, block := range blocks {
		all += len(block.Parts)
		for p := range block.Parts {
			if block.Parts[p].Trunk {
				trunk++
			}
		}
	}
	return 2*trunk > all
}
