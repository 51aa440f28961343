// Package places groups stops into the places that travellers speak of, and finds those by name.
package places

import (
	"cmp"
	"slices"
	"strings"

	"perron/data/internal/table"
	"perron/geo"
)

const (
	// togetherMetres is how close stops of one name must be to form a place.
	togetherMetres = 400
	// routesKept is how many lines are listed for a place.
	routesKept = 16
	// landmarkShare says that the busiest one in so many places may tell namesakes apart.
	landmarkShare = 40
)

// modeWeight is how much one call adds to how busy a place is: a train carries more than a bus.
var modeWeight = [table.Walk]float32{table.Bus: 1, table.Tram: 1.5, table.Train: 8, table.Metro: 3, table.Other: 1}

// group is a place in the making.
type group struct {
	name   table.TextIndex
	key    string
	stops  []table.StopIndex
	weight float32
}

// Build fills in the places of a table, and the index of their names.
func Build(t *table.Table) {
	traffic := measure(t)
	groups := join(t, seeds(t, traffic))
	slices.SortStableFunc(groups, func(a, b group) int { return cmp.Or(cmp.Compare(b.weight, a.weight), cmp.Compare(a.key, b.key)) })
	for i, g := range groups {
		place := table.Place{Name: g.name, Near: table.None, Weight: g.weight}
		slices.SortStableFunc(g.stops, func(a, b table.StopIndex) int { return cmp.Compare(traffic.weight[b], traffic.weight[a]) })
		for _, stop := range g.stops {
			if t.Stops[stop].Place = table.PlaceIndex(i); !place.Point.Known() {
				place.Point = t.Stops[stop].Point
			}
		}
		routes := traffic.routesAt(t, g.stops)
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

// seeds returns a group for each served station, and for each served stop outside one.
func seeds(t *table.Table, traffic *traffic) []group {
	var groups []group
	add := func(n table.Node) {
		g := group{name: t.Identity(n).Name, stops: slices.Clone(t.StopsOf(n))}
		for _, stop := range g.stops {
			g.weight += traffic.weight[stop]
		}
		if g.weight > 0 {
			base, _ := SplitPlatform(t.Text(g.name))
			g.key = key(fold(base))
			groups = append(groups, g)
		}
	}
	for station := range table.StationIndex(len(t.Stations)) {
		add(station.Node())
	}
	for i := range t.Stops {
		if t.Stops[i].Station == table.None {
			add(table.Node(i))
		}
	}
	return groups
}

// join merges the groups of one name that a chain of close stops links.
func join(t *table.Table, groups []group) []group {
	slices.SortStableFunc(groups, func(a, b group) int { return cmp.Or(cmp.Compare(a.key, b.key), cmp.Compare(b.weight, a.weight)) })
	var joined []group
	for len(groups) > 0 {
		n := 1
		for n < len(groups) && groups[n].key == groups[0].key {
			n++
		}
		joined, groups = append(joined, joinNamesakes(t, groups[:n])...), groups[n:]
	}
	return joined
}

func joinNamesakes(t *table.Table, groups []group) []group {
	if len(groups) == 1 {
		return groups
	}
	var (
		points []geo.Point
		owners []int
		joined []group
	)
	for i, g := range groups {
		for _, stop := range g.stops {
			points, owners = append(points, t.Stops[stop].Point), append(owners, i)
		}
	}
	tree, taken := geo.NewTree[int32](points), make([]bool, len(groups))
	for i, g := range groups {
		if taken[i] {
			continue
		}
		taken[i] = true
		for k := 0; k < len(g.stops); k++ { //nolint:intrange // the group grows meanwhile
			for near := range tree.Within(t.Stops[g.stops[k]].Point, togetherMetres) {
				if other := owners[near]; !taken[other] {
					taken[other] = true
					g.absorb(t, groups[other])
				}
			}
		}
		joined = append(joined, g)
	}
	return joined
}

func (g *group) absorb(t *table.Table, other group) {
	g.stops, g.weight = append(g.stops, other.stops...), g.weight+other.weight
	shouts := func(name table.TextIndex) bool {
		base, _ := SplitPlatform(t.Text(name))
		return base == strings.ToUpper(base)
	}
	if shouts(g.name) && !shouts(other.name) {
		g.name = other.name
	}
}

// tellApart gives each place whose name repeats the nearest large place of another name.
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
