package network

import (
	"slices"

	"perron/data/graph"
	"perron/data/memory"
)

// Improved lists the stops whose labels a block improves, so that a scan can walk from them all after it.
// It changes no result, since no connection of a block leads to another of it.
//
// The edges of a stop are seldom in the cache. Asked for together, they are waited for together.
type Improved struct {
	stops []Stop
	count int
	arcs  [][]graph.Arc
}

// Start empties the list, and makes room for all that a block can improve.
func (m *Improved) Start(block *Block) {
	m.stops = slices.Grow(m.stops[:0], len(block.Parts)*PartLength)
	m.stops, m.count = m.stops[:cap(m.stops)], 0
}

// AddIf lists a stop if it has improved. Whether it has is as good as random, so this does not branch on it.
func (m *Improved) AddIf(stop Stop, improved bool) {
	var added int
	if improved {
		added = 1
	}
	m.stops[m.count] = stop
	m.count += added
}

// Stops returns those listed.
func (m *Improved) Stops() []Stop { return m.stops[:m.count] }

// Arcs returns those of each listed stop, and asks for them.
func (m *Improved) Arcs(edges *graph.Edges) [][]graph.Arc {
	lists := m.arcs[:0]
	for _, stop := range m.Stops() {
		lists = append(lists, edges.Arcs(stop))
	}
	for _, arcs := range lists {
		memory.Prefetch(arcs)
	}
	m.arcs = lists
	return lists
}
