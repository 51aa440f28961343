package network

import (
	"slices"
	"time"

	"perron/data/graph"
	"perron/engine/internal/csa"
	"perron/engine/internal/ends"
	"perron/engine/internal/hours"
	"perron/engine/journey"
)

// mostFilters is how many filters a network keeps. Each filter has hours of its own, which are still there when
// a traveller goes back to that filter.
const mostFilters = 8

// filterFor returns the filter that some needs call for, or nil. The same needs get the same filter, since the filter
// is part of an hour's key.
func (n *Network) filterFor(finder ends.Finder, needs journey.Needs) (*graph.Filter, error) {
	terms := graph.Terms{Lines: needs.WithoutLines, Operators: needs.WithoutOperators, StepFree: needs.StepFree, Bike: needs.Bike}
	for _, place := range needs.Avoid {
		terms.Avoided = append(terms.Avoided, finder.StopsAt(place, nil)...)
	}
	if terms.Equal(graph.Terms{}) {
		return nil, nil
	}
	if i := slices.IndexFunc(n.filters, func(f *graph.Filter) bool { return f.Equal(terms) }); i >= 0 {
		return n.filters[i], nil
	}
	filter, err := finder.NewFilter(terms)
	if err != nil {
		return nil, err
	}
	if len(n.filters) == mostFilters {
		oldest := n.filters[0]
		n.Hours.Drop(func(key hours.Key) bool { return key.Filter == oldest })
		n.filters = n.filters[1:]
	}
	n.filters = append(n.filters, filter)
	return filter, nil
}

// viaFor returns the layers of a query's via, or nil if no via is set.
func (n *Network) viaFor(finder ends.Finder, asked journey.Via, filter *graph.Filter, which variant) *hours.Via {
	if !asked.IsSet() {
		return nil
	}
	key := hours.ViaKey{Graph: finder.Graph, Stops: finder.StopsAt(asked.Place, filter), Stay: hours.NoStay}
	if asked.NeedsChange() {
		key.Stay = csa.Time((asked.Stay + time.Second - 1) / time.Second)
	}
	if n.via == nil || !n.via.Equal(&key) {
		n.via = hours.NewVia(key, n.layersOf(which), n.patternsOf)
	}
	return n.via
}
