package network

import (
	"slices"

	"perron/data/graph"
)

// Labels is the paper's state of a scan: the earliest time at each stop, and a bit for each run. A backward
// scan has the same, with its times negated.
//
// Footpaths cut at a radius are not transitively closed, so each stop has two labels. With one, an early
// arrival on foot would hide a later one by vehicle, from which one may still walk on.
type Labels struct {
	Arrival []Time // by stop: by vehicle
	Ready   []Time // by stop: for the next vehicle
	Boarded RunSet
	// Regions has those in which a stop has been reached: it was set or passed, or has walked.
	Regions Regions

	view  *View
	edges *graph.Edges

	improved []Stop
	prefetch Prefetcher
}

// Reset blanks the labels for a scan that follows some of a view's edges.
func (l *Labels) Reset(v *View, edges *graph.Edges) {
	l.view, l.edges, l.Regions = v, edges, 0
	l.Arrival = Fill(l.Arrival, v.Size(), Never)
	l.Ready = Fill(l.Ready, v.Size(), Never)
	l.Boarded = l.Boarded.Emptied(v.NumRuns())
	l.Arrival[v.Nowhere] = Always
}

// Copy sets the labels to others.
func (l *Labels) Copy(other *Labels) {
	l.view, l.edges, l.Regions = other.view, other.edges, other.Regions
	l.Arrival = Copied(l.Arrival, other.Arrival)
	l.Ready = Copied(l.Ready, other.Ready)
	l.Boarded = Copied(l.Boarded, other.Boarded)
}

// Set makes a stop ready at some time, unless it is sooner.
func (l *Labels) Set(stop Stop, at Time) {
	l.Ready[stop] = min(l.Ready[stop], at)
	l.Pass(stop)
}

// Pass notes that a vehicle has been at a stop, though nobody walks on from there.
func (l *Labels) Pass(stop Stop) { l.Regions |= l.view.Region(stop) }

// Room returns room for listing the stops that a block improves. It is valid until the next call.
func (l *Labels) Room(block Block) []Stop {
	l.improved = slices.Grow(l.improved[:0], len(block.Parts)*PartLength)
	return l.improved[:cap(l.improved)]
}

// Walk follows the edges from some stops. That these are only the improved ones is limited walking.
func (l *Labels) Walk(stops []Stop) {
	ready := l.Ready
	for i, arcs := range l.prefetch.ArcsOf(l.edges, stops) {
		l.Pass(stops[i])
		at := l.Arrival[stops[i]]
		for _, arc := range arcs {
			ready[uint32(arc.Stop)] = min(ready[uint32(arc.Stop)], at+arc.Takes)
		}
	}
}
