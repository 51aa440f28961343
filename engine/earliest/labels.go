package earliest

import (
	"slices"

	"perron/data"
	"perron/engine/internal/network"
)

// labels is the paper's state: the earliest time at each stop, and a bit for each run.
type labels struct {
	view *network.View
	// Footpaths cut at a radius are not transitively closed, so each stop has two labels. With one, an
	// early arrival on foot would hide a later one by vehicle, from which one may still walk on.
	arrival []network.Time // by vehicle
	ready   []network.Time // to board
	boarded network.RunSet
	regions network.Regions // in which some stop is ready

	parts     []network.Part
	improved  []network.Stop
	unboarded []data.RunIndex
	walker    network.Walker
}

// start sets the labels at the origin.
func (l *labels) start(v *network.View) {
	l.view, l.regions = v, 0
	l.arrival = network.Fill(l.arrival, v.Size(), network.Never)
	l.ready = network.Fill(l.ready, v.Size(), network.Never)
	l.boarded = l.boarded.Emptied(v.NumRuns())
	l.arrival[v.Nowhere] = network.Always
	for _, a := range v.Origins {
		l.ready[a.Stop] = min(l.ready[a.Stop], v.Start+a.Walk.Takes())
		l.regions |= v.Zoning.Of(a.Stop)
	}
}

// copy sets the labels to others.
func (l *labels) copy(other *labels) {
	l.view, l.regions = other.view, other.regions
	l.arrival = network.Copied(l.arrival, other.arrival)
	l.ready = network.Copied(l.ready, other.ready)
	l.boarded = network.Copied(l.boarded, other.boarded)
}

// scan is the body of the paper's loop, for a whole block at once. It returns the connections that are
// reachable, which are valid until the next call.
func (l *labels) scan(block network.Block) network.Block {
	if block.Instant {
		return l.scanInstant(block)
	}
	reachable := l.board(block)
	improved := l.ride(reachable)
	l.walk(improved)
	return reachable
}

// board returns the reachable connections: those whose run has been boarded, or whose stop is ready.
func (l *labels) board(block network.Block) network.Block {
	block = block.Within(l.regions, l.parts)
	l.parts = block.Parts
	l.walker.Prefetch(block)
	for p := range block.Parts {
		part := &block.Parts[p]
		part.Members = reachableOf(part, block.Hour, l.ready, l.boarded)
	}
	return block
}

func reachableOf(part *network.Part, hour network.Time, ready []network.Time, boarded network.RunSet) (members uint64) {
	for i, c := range part.All() {
		reachable := network.Bit(boarded.Has(c.Run))
		if network.Bit(ready[c.From] <= c.Departure(hour)) > reachable {
			boarded.Add(c.Run)
			reachable = 1
		}
		members |= reachable << i
	}
	return members
}

// ride takes some connections to their next stops, and returns the stops whose arrival it improved.
func (l *labels) ride(block network.Block) []network.Stop {
	l.improved = slices.Grow(l.improved[:0], len(block.Parts)*network.PartLength)
	improved, arrival, n := l.improved[:cap(l.improved)], l.arrival, uint64(0)
	for p := range block.Parts {
		for _, c := range block.Parts[p].All() {
			at, before := c.Arrival(block.Hour), arrival[c.To]
			arrival[c.To] = min(at, before)
			improved[n] = c.To
			n += network.Bit(at < before)
		}
	}
	return improved[:n]
}

// walk follows the changes from some stops. That these are only the improved ones is limited walking.
func (l *labels) walk(stops []network.Stop) {
	ready, regions, zoning := l.ready, l.regions, l.view.Zoning
	for i, edges := range l.walker.EdgesOf(l.view.Changes, stops) {
		at := l.arrival[stops[i]]
		for k := range edges {
			edge := &edges[k]
			ready[edge.Stop] = min(ready[edge.Stop], at+edge.Takes)
			regions |= zoning.Of(edge.Stop)
		}
	}
	l.regions = regions
}

// scanInstant goes over an instant block until no stop improves, each time with the runs as they were
// before it. So nobody who boards late in the block rides the run's earlier hops.
func (l *labels) scanInstant(block network.Block) network.Block {
	l.unboarded = l.unboarded[:0]
	for p := range block.Parts {
		for _, c := range block.Parts[p].All() {
			if !l.boarded.Has(c.Run) {
				l.unboarded = append(l.unboarded, c.Run)
			}
		}
	}
	for {
		reachable := l.board(block)
		improved := l.ride(reachable)
		if len(improved) == 0 {
			return reachable
		}
		l.walk(improved)
		for _, run := range l.unboarded {
			l.boarded.Remove(run)
		}
	}
}

// atDestination returns the earliest arrival there by way of a vehicle.
func (l *labels) atDestination() network.Time {
	best := network.Never
	for _, a := range l.view.Targets {
		best = min(best, l.arrival[a.Stop]+a.Walk.Takes())
	}
	return best
}
