package network

import (
	"slices"

	"perron/data/graph"
	"perron/data/memory"
)

// body is that of a period, while it is filled from its end.
type body struct {
	byStop []graph.Region
	full   []Part // the last first

	open    *sheet
	free    int     // places in that
	regions Regions // in which that lies, beyond those of its stops
}

func (b *body) start(byStop []graph.Region) { *b = body{byStop: byStop, full: b.full[:0]} }

// prepend takes a free place for a connection, which also lies in some regions.
func (b *body) prepend(hop *runHop, regions Regions) {
	b.free--
	b.open.put(b.free, hop)
	b.regions |= regions
}

// turn goes on with another sheet, for a connection of some run. If that is on the full sheet too, a scan that
// takes the one must take the other.
func (b *body) turn(next *sheet, run *runHops) {
	memory.PrefetchOne(next)
	var shared Regions
	if b.open != nil && b.open.connections[0].Run == run.all[0].Run {
		shared = run.regions()
	}
	b.regions |= shared
	b.close()
	b.open, b.free, b.regions = next, PartLength, shared
}

func (b *body) close() {
	if b.open != nil {
		b.full = append(b.full, b.open.part(b.free, PartLength, b.byStop, b.regions))
	}
}

// finish returns the parts, and lets go of them.
func (b *body) finish() []Part {
	b.close()
	parts := slices.Clone(b.full)
	slices.Reverse(parts)
	clear(b.full)
	b.open = nil
	return parts
}
