package network

import (
	"slices"
	"time"

	"perron/data"
	"perron/data/graph"
	"perron/engine/journey"
)

// connectivity is the answer of MayConnect to a question.
type connectivity struct {
	graph    *graph.Graph
	from, to []data.StopIndex
	without  data.Modes
	filter   *graph.Filter
	first    int64
	holds    bool
}

// MayConnect reports whether the lines that run within journey.LongestHorizon could lead from a view's origin
// to its destination or, if it has none, anywhere. Unless it was just asked, that takes about as long as
// laying out a few hours.
func (n *Network) MayConnect(v *View) bool {
	const longest = int64(journey.LongestHorizon / time.Second)
	c := connectivity{graph: v.Graph, from: v.stopsOf(v.Origins), to: v.stopsOf(v.Targets), without: v.query.Without, filter: v.first.filter, first: v.Moment(v.Start).Unix()}
	if v.Mirrored() {
		c.from, c.to, c.first = c.to, c.from, c.first-longest
	}
	if !v.hasDestination() {
		for stop := range data.StopIndex(v.NumStops()) {
			c.to = append(c.to, stop)
		}
	}
	if len(c.from) == 0 || len(c.to) == 0 {
		return false
	}
	if !c.asks(&n.connectivity) {
		c.holds = c.graph.Connects(c.from, c.to, c.without, c.filter, c.first, c.first+longest)
		n.connectivity = c
	}
	return n.connectivity.holds
}

// asks reports whether two are about the same question.
func (c *connectivity) asks(other *connectivity) bool {
	return c.graph == other.graph && c.without == other.without && c.filter == other.filter && c.first == other.first &&
		slices.Equal(c.from, other.from) && slices.Equal(c.to, other.to)
}

func (v *View) stopsOf(end []Access) (stops []data.StopIndex) {
	for _, a := range end {
		stops = append(stops, v.Positions()[a.Stop])
	}
	return stops
}
