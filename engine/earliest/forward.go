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

	improved  network.Improved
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

// scan returns the reachable connections of a block. They are valid until the next call.
func (f *forward) scan(block network.Block) network.Block {
	if block.Instant {
		return f.scanInstant(block)
	}
	return f.scanOnce(block)
}

func (f *forward) scanOnce(block network.Block) network.Block {
	f.parts = f.parts[:0]
	f.improved.Start(&block)
	for _, part := range block.Near(f.regions) {
		f.parts = part.AppendWith(f.parts, f.scanPart(part, block.Hour))
	}
	f.walk()
	block.Parts = f.parts
	return block
}

// scanPart is the paper's loop. It returns a bit for each connection that is reachable.
func (f *forward) scanPart(part *network.Part, hour network.Time) (reachable uint64) {
	for i, c := range part.All() {
		if !f.boarded.Has(c.Run) {
			if f.ready[c.From] > c.Departure(hour) {
				continue
			}
			f.boarded.Add(c.Run)
		}
		reachable |= 1 << i
		arrival, before := c.Arrival(hour), f.arrival[c.To]
		f.arrival[c.To] = min(arrival, before)
		f.improved.AddIf(c.To, arrival < before)
	}
	return reachable
}

// walk follows the changes from the stops that have improved, and from no others: limited walking.
func (f *forward) walk() {
	stops, ready := f.improved.Stops(), f.ready
	for i, arcs := range f.improved.Arcs(f.view.Changes) {
		arrival := f.arrival[stops[i]]
		for _, arc := range arcs {
			ready[arc.Stop] = min(ready[arc.Stop], arrival+arc.Takes)
		}
		f.regions |= f.view.Around(stops[i], arcs)
	}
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
		reachable := f.scanOnce(block)
		if len(f.improved.Stops()) == 0 {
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
