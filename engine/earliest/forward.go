package earliest

import (
	"perron/data"
	"perron/engine/internal/network"
)

// forward is the paper's earliest arrival scan. Its owner gives it the blocks, in their order.
type forward struct {
	view *network.View
	// Footpaths cut at a radius are not transitively closed, so each stop has two labels. With one, an
	// early arrival on foot would hide a later one by vehicle, from which one may still walk on.
	arrival []network.Time // by stop: by vehicle
	ready   []network.Time // by stop: to board
	boarded network.RunSet
	regions network.Regions // in which a stop has been reached

	parts     []network.Part
	unboarded []data.RunIndex
}

// start sets the labels at the origin.
func (f *forward) start(v *network.View) {
	f.view, f.regions = v, 0
	f.arrival = network.Fill(f.arrival, v.Size(), network.Never)
	f.ready = network.Fill(f.ready, v.Size(), network.Never)
	f.boarded = f.boarded.Emptied(v.NumRuns())
	f.arrival[v.Nowhere] = network.Always
	for _, a := range v.Origins {
		f.ready[a.Stop] = min(f.ready[a.Stop], v.Start+a.Walk.Takes())
		f.regions |= v.Region(a.Stop)
	}
}

// copy sets the labels to those of another scan.
func (f *forward) copy(other *forward) {
	f.view, f.regions = other.view, other.regions
	f.arrival = network.Copied(f.arrival, other.arrival)
	f.ready = network.Copied(f.ready, other.ready)
	f.boarded = network.Copied(f.boarded, other.boarded)
}

// scanPart is the paper's loop. It returns the connections that are reachable, and whether any improved a stop.
func (f *forward) scanPart(part *network.Part, hour network.Time) (reachable uint64, improved bool) {
	for i, c := range part.All() {
		if !f.boarded.Has(c.Run) {
			if f.ready[c.From] > c.Departure(hour) {
				continue
			}
			f.boarded.Add(c.Run)
		}
		reachable |= 1 << i
		if arrival := c.Arrival(hour); arrival < f.arrival[c.To] { // limited walking
			f.alight(c.To, arrival)
			improved = true
		}
	}
	return reachable, improved
}

// alight takes a stop's new arrival along its changes.
func (f *forward) alight(stop network.Stop, at network.Time) {
	f.arrival[stop] = at
	f.regions |= f.view.Region(stop)
	for _, arc := range f.view.Changes.Arcs(stop) {
		f.ready[arc.Stop] = min(f.ready[arc.Stop], at+arc.Takes)
	}
}

// scan returns the reachable connections of a block. They are valid until the next call.
func (f *forward) scan(block network.Block) network.Block {
	if block.Instant {
		return f.scanInstant(block)
	}
	reachable, _ := f.scanOnce(block)
	return reachable
}

func (f *forward) scanOnce(block network.Block) (reachable network.Block, improved bool) {
	f.parts = f.parts[:0]
	for p := range block.Parts {
		if part := &block.Parts[p]; part.Regions&f.regions != 0 {
			members, better := f.scanPart(part, block.Hour)
			f.parts = part.AppendWith(f.parts, members)
			improved = improved || better
		}
	}
	block.Parts = f.parts
	return block, improved
}

// scanInstant goes over an instant block until no stop improves, each time with the runs as they were
// before it. So nobody who boards late in the block rides the run's earlier hops.
func (f *forward) scanInstant(block network.Block) network.Block {
	f.unboarded = f.unboarded[:0]
	for p := range block.Parts {
		for _, c := range block.Parts[p].All() {
			if !f.boarded.Has(c.Run) {
				f.unboarded = append(f.unboarded, c.Run)
			}
		}
	}
	for {
		reachable, improved := f.scanOnce(block)
		if !improved {
			return reachable
		}
		for _, run := range f.unboarded {
			f.boarded.Remove(run)
		}
	}
}

// atDestination returns the earliest arrival there by way of a vehicle.
func (f *forward) atDestination() network.Time {
	best := network.Never
	for _, a := range f.view.Targets {
		best = min(best, f.arrival[a.Stop]+a.Walk.Takes())
	}
	return best
}
