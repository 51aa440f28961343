package network

import (
	"slices"
	"time"

	"perron/data"
	"perron/data/graph"
	"perron/engine/internal/csa"
	"perron/engine/internal/ends"
	"perron/engine/internal/view"
	"perron/engine/journey"
	"perron/engine/option"
)

// A flood follows the lines without their times. It is slower than most scans, so the last result of each kind of
// flood is kept.

// connectivity is a question to MayConnect, with its answer.
type connectivity struct {
	graph    *graph.Graph
	from, to []data.StopIndex
	without  data.Modes
	filter   *graph.Filter
	first    int64 // the Unix time from which lines count
	holds    bool
}

// MayConnect reports whether the lines that run within journey.LongestHorizon could lead from a view's origin
// to its destination or, for a view with no destination, anywhere. It takes about as long as laying out a few hours.
func (n *Network) MayConnect(v *view.View) bool {
	const longest = int64(journey.LongestHorizon / time.Second)
	c := connectivity{graph: v.Graph, from: stopsOf(v, v.Origins), to: stopsOf(v, v.Targets), without: v.Query.Without, filter: v.FirstHour.Filter, first: v.Moment(v.Start).Unix()}
	if v.Mirrored() {
		c.from, c.to, c.first = c.to, c.from, c.first-longest
	}
	if !option.IsSet(v.Query.To) {
		for stop := range data.StopIndex(v.NumStops()) {
			c.to = append(c.to, stop)
		}
	}
	if len(c.from) == 0 || len(c.to) == 0 {
		return false
	}
	if !c.asksTheSame(&n.connectivity) {
		c.holds = c.graph.Connects(n.patternsOf(c.graph), c.from, c.to, c.without, c.filter, c.first, c.first+longest)
		n.connectivity = c
	}
	return n.connectivity.holds
}

func (c *connectivity) asksTheSame(other *connectivity) bool {
	return c.graph == other.graph && c.without == other.without && c.filter == other.filter && c.first == other.first &&
		slices.Equal(c.from, other.from) && slices.Equal(c.to, other.to)
}

func stopsOf(v *view.View, ways ends.Ways) (stops []data.StopIndex) {
	for _, way := range ways {
		stops = append(stops, v.Positions[way.Stop])
	}
	return stops
}

// ridesToGo is a question to Network.RidesToGo, with its answer.
type ridesToGo struct {
	graph    *graph.Graph
	targets  []data.StopIndex
	most     graph.Rides
	mirrored bool
	counts   graph.RidesToGo
}

// RidesToGo counts back from a view's destination, up to some most rides. The counts are by inner stop, and must
// not be changed.
func (n *Network) RidesToGo(v *view.View, most graph.Rides) graph.RidesToGo {
	if !option.IsSet(v.Query.To) {
		none := make([]graph.Rides, v.Size())
		return graph.RidesToGo{Alighted: none, Boarding: none}
	}
	asked, last := ridesToGo{graph: v.Graph, targets: stopsOf(v, v.Targets), most: most, mirrored: v.Mirrored()}, &n.toGo
	if asked.graph == last.graph && asked.most <= last.most && asked.mirrored == last.mirrored &&
		slices.Equal(asked.targets, last.targets) && len(last.counts.Alighted) == v.Size() {
		return last.counts
	}
	asked.counts = graph.RidesToGo{Alighted: make([]graph.Rides, v.Size()), Boarding: make([]graph.Rides, v.Size())}
	byStop := v.RidesToGo(n.patternsOf(v.Graph), asked.targets, asked.most, asked.mirrored)
	for inner, stop := range v.Positions {
		if !v.IsSeat(csa.Stop(inner)) {
			asked.counts.Alighted[inner], asked.counts.Boarding[inner] = byStop.Alighted[stop], byStop.Boarding[stop]
		}
	}
	n.toGo = asked
	return asked.counts
}
