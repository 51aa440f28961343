package earliest

import (
	"slices"

	"perron/data"
	"perron/engine/internal/network"
)

// walker is the memory for walking on from the stops that a block improves.
type walker struct {
	improved []data.StopIndex
	changes  [][]data.Edge
	fetched  moment // keeps the compiler from dropping the loads that only fill the cache
}

// room returns room for all the stops that a stretch can improve.
func (w *walker) room(in *stretch) []data.StopIndex {
	w.improved = slices.Grow(w.improved[:0], len(in.usable)*network.PartLength)
	return w.improved[:cap(w.improved)]
}

// changesOf returns the changes from each of some stops, or into each, and brings them into the cache.
func (w *walker) changesOf(v *network.View, stops []data.StopIndex, backwards bool) [][]data.Edge {
	lists := w.changes[:0]
	for _, stop := range stops {
		if backwards {
			lists = append(lists, v.ChangesInto(stop))
		} else {
			lists = append(lists, v.Changes(stop))
		}
	}
	var fetched moment
	for _, changes := range lists {
		if len(changes) > 0 {
			fetched += changes[0].Takes + changes[len(changes)-1].Takes
		}
	}
	w.changes, w.fetched = lists, fetched
	return lists
}

// fall returns a difference if it is negative, and else 0, without a branch.
func fall[N ~int32](difference N) N { return difference & (difference >> 31) }
