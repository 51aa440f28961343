package earliest

import (
	"context"
	"math/bits"

	"perron/engine/internal/network"
)

// scout runs ahead of the scan, on a copy of its labels, to give the guide a time to start from. It takes
// only trains and metros, and the connections near the destination's regions.
//
// Its estimate is the arrival of a real journey. A poor one costs time, and changes no answer.
type scout struct {
	forward forward
	blocks  []network.Block
	parts   []network.Part
}

func (s *scout) start(from *forward) { s.forward.copy(from) }

// estimate returns a time by which the destination can be reached, or Never. It goes on from its labels
// at the start of a period, and looks no further than the best arrival so far.
func (s *scout) estimate(ctx context.Context, n *network.Network, first, best network.Time) network.Time {
	v := s.forward.view
	if s.blocks = n.AppendBlocks(s.blocks[:0], v, first); isMostlyTrunk(s.blocks) {
		return best // the scout would be no quicker than the scan
	}
	var near network.Regions
	for _, a := range v.Targets {
		near |= v.Region(a.Stop)
	}
	// Laying out an hour that the scan may never need costs more than all this saves.
	for period := first; period <= min(best, v.Limit) && n.LaidOut(v, period) && ctx.Err() == nil; period += network.PeriodLength {
		s.blocks = n.AppendBlocks(s.blocks[:0], v, period)
		local := near | s.aroundVia()
		for _, block := range s.blocks {
			s.forward.scan(s.narrowed(block, local))
		}
		best = min(best, s.forward.atDestination())
	}
	return best
}

// spread is in how many regions the scout must have been beyond a via, to have found its way from there.
const spread = 4

// aroundVia returns the regions in which the scout needs local lines to reach a via, or to leave it. Once it has
// left, it gives up the first layer.
func (s *scout) aroundVia() network.Regions {
	first, second, around := s.forward.view.ViaRegions()
	if bits.OnesCount64(uint64(s.forward.regions&second&^around)) < spread {
		return around
	}
	s.forward.regions &^= first
	return 0
}

func (s *scout) narrowed(block network.Block, near network.Regions) network.Block {
	s.parts = s.parts[:0]
	for p := range block.Parts {
		if part := &block.Parts[p]; part.Trunk || part.Regions&near != 0 {
			s.parts = append(s.parts, *part)
		}
	}
	block.Parts = s.parts
	return block
}

func isMostlyTrunk(blocks []network.Block) bool {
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
