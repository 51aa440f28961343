// Package places groups stops into the places that travellers speak of, and finds places by name.
package places

import (
	"cmp"
	"slices"

	"perron/data/internal/table"
	"perron/geo"
)

const (
	// routesKept is how many lines are listed for a place.
	routesKept = 16
	// landmarkShare makes the busiest 1 in 40 places landmarks, by which places with equal names are told apart.
	landmarkShare = 40
)

// modeWeight is how much one call adds to how busy a place is: a train carries more than a bus.
var modeWeight = [table.Walk]float32{table.Bus: 1, table.Tram: 1.5, table.Train: 8, table.Metro: 3, table.Other: 1}

// Build fills in the places of a table, and the index of their names.
func Build(t *table.Table) {
	traffic := measure(t)
	for i := range t.Stops {
		t.Stops[i].Served = traffic.weight[i] > 0
	}
	groups := initialGroups(t, traffic)
	for _, rule := range mergeRules {
		groups = rule.apply(t, groups)
	}
	slices.SortStableFunc(groups, func(a, b group) int { return cmp.Or(cmp.Compare(b.weight, a.weight), cmp.Compare(a.key, b.key)) })
	for i, g := range groups {
		place := table.Place{Name: g.name, Near: table.None, Weight: g.weight, Pole: g.pole}
		slices.SortStableFunc(g.stops, func(a, b table.StopIndex) int { return cmp.Compare(traffic.weight[b], traffic.weight[a]) })
		for _, stop := range g.stops {
			t.Stops[stop].Place = table.PlaceIndex(i)
			if !place.Point.Known() {
				place.Point = t.Stops[stop].Point
			}
		}
		routes := traffic.routesAt(g.stops)
		for _, route := range routes {
			place.Modes = place.Modes.With(t.Routes[route].Mode)
		}
		t.Places = append(t.Places, place)
		t.PlaceStops.Add(g.stops...)
		t.PlaceRoutes.Add(routes[:min(len(routes), routesKept)]...)
	}
	tellApart(t, groups)
	indexNames(t)
}

// tellApart sets Near, for each place whose name is not unique, to the nearest large place with a unique name.
func tellApart(t *table.Table, groups []group) {
	const fewestLandmarks = 20
	namesakes, landmarks := map[string]int{}, make([]geo.Point, len(groups))
	for _, g := range groups {
		namesakes[g.key]++
	}
	for i, place := range t.Places {
		large := i < max(fewestLandmarks, len(groups)/landmarkShare) || place.Modes.Has(table.Train)
		if large && namesakes[groups[i].key] == 1 {
			landmarks[i] = place.Point
		}
	}
	tree := geo.NewTree[table.PlaceIndex](landmarks)
	for i := range t.Places {
		if place := &t.Places[i]; namesakes[groups[i].key] > 1 && place.Point.Known() {
			if near, ok := tree.Nearest(place.Point); ok {
				place.Near = near
			}
		}
	}
}
