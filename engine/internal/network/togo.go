package network

import (
	"slices"

	"perron/data"
	"perron/data/graph"
)

// RidesToGo has, by stop of a view, a count that the rides from there to its destination never fall below: for
// those who have Alighted, and for those Boarding.
type RidesToGo struct{ Alighted, Boarding []graph.Rides }

// ridesToGo is the answer of Network.RidesToGo to a question.
type ridesToGo struct {
	graph    *graph.Graph
	targets  []data.StopIndex
	most     graph.Rides
	mirrored bool
	counts   RidesToGo
}

// RidesToGo counts those of a view, up to some most. The result must not be changed.
func (n *Network) RidesToGo(v *View, most graph.Rides) RidesToGo {
	if !v.hasDestination() {
		none := make([]graph.Rides, v.Size())
		return RidesToGo{none, none}
	}
	asked, last := ridesToGo{graph: v.Graph, targets: v.stopsOf(v.Targets), most: most, mirrored: v.Mirrored()}, &n.toGo
	if asked.graph == last.graph && asked.most <= last.most && asked.mirrored == last.mirrored &&
		slices.Equal(asked.targets, last.targets) && len(last.counts.Alighted) == v.Size() {
		return last.counts
	}
	asked.counts = RidesToGo{make([]graph.Rides, v.Size()), make([]graph.Rides, v.Size())}
	byStop := v.RidesToGo(n.patternsOf(v.Graph), asked.targets, asked.most, asked.mirrored)
	for inner, stop := range v.Positions() {
		if !v.IsSeat(Stop(inner)) {
			asked.counts.Alighted[inner], asked.counts.Boarding[inner] = byStop.Alighted[stop], byStop.Boarding[stop]
		}
	}
	n.toGo = asked
	return asked.counts
}
