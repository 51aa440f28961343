package hours

import (
	"slices"

	"perron/data/graph"
	"perron/data/memory"
	"perron/engine/internal/csa"
)

// body collects the connections of a period that are not in its head. It is filled from its end.
type body struct {
	byStop []graph.Region
	full   []csa.Part // the last first

	open    *sheet      // the sheet that is being filled
	free    int         // how many places of the open sheet are free
	regions csa.Regions // the open sheet's regions, beyond the regions of its stops
}

func (b *body) start(byStop []graph.Region) { *b = body{byStop: byStop, full: b.full[:0]} }

// prepend puts a connection in the last free place. The connection lies in some regions beyond the regions of its stops.
func (b *body) prepend(hop *runHop, regions csa.Regions) {
	b.free--
	b.open.put(b.free, hop)
	b.regions |= regions
}

// nextSheet opens another sheet, for a connection of some run. If the run is on the full sheet too, both sheets get
// the run's regions, since a scan that takes either sheet must take both.
func (b *body) nextSheet(next *sheet, run *runHops) {
	memory.PrefetchOne(next)
	var shared csa.Regions
	if b.open != nil && b.open.connections[0].Run == run.all[0].Run {
		shared = run.regions()
	}
	b.regions |= shared
	b.close()
	b.open, b.free, b.regions = next, csa.PartLength, shared
}

func (b *body) close() {
	if b.open != nil {
		b.full = append(b.full, b.open.part(b.free, csa.PartLength, b.byStop, b.regions))
	}
}

// finish returns the parts in their order, and leaves the body empty.
func (b *body) finish() []csa.Part {
	b.close()
	parts := slices.Clone(b.full)
	slices.Reverse(parts)
	clear(b.full)
	b.open = nil
	return parts
}
