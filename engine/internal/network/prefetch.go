package network

import (
	"math/bits"

	"perron/data/graph"
)

// Prefetcher loads what a step of a scan is about to read. It changes no result.
type Prefetcher struct {
	lists [][]graph.Arc
	sum   int32 // keeps the compiler from dropping the loads
}

// Load loads the connections of a block.
func (f *Prefetcher) Load(block Block) {
	const perCacheLine = 4
	var sum int32
	for p := range block.Parts {
		part := &block.Parts[p]
		for i := bits.TrailingZeros64(part.Members); i < bits.Len64(part.Members); i += perCacheLine {
			sum += int32(part.Connections[i%PartLength].Run)
		}
	}
	f.sum = sum
}

// ArcsOf returns the arcs of each of some stops, and loads them. They are valid until the next call.
func (f *Prefetcher) ArcsOf(edges *graph.Edges, stops []Stop) [][]graph.Arc {
	lists := f.lists[:0]
	for _, stop := range stops {
		lists = append(lists, edges.Arcs(stop))
	}
	var sum Time
	for _, list := range lists {
		if len(list) > 0 {
			sum += list[0].Takes + list[len(list)-1].Takes
		}
	}
	f.lists, f.sum = lists, int32(sum)
	return lists
}

// Bit returns 1 for true and 0 for false. It compiles to no branch, so the scans use it on what is as
// good as random, where a branch would often be mispredicted.
func Bit(b bool) uint64 {
	if b {
		return 1
	}
	return 0
}
