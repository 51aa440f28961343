package graph

import (
	"slices"

	"perron/data"
	"perron/data/internal/table"
)

// Layers has a graph's inner stops twice: a first layer for journeys that have yet to meet their via, and a second for
// journeys that have met it. One unused inner stop lies between the layers. Each layer has half of the regions.
type Layers struct {
	// After is the offset from an inner stop of the first layer to its copy in the second.
	After                Stop
	Positions            []data.StopIndex
	Region               []Region
	Changes, ChangesInto Edges
}

// Region is a patch of the map.
type Region = table.Region

const regionsPerLayer = 32

// Layers returns the two layers of the graph. No edge leads from one layer to the other.
func (g *Graph) Layers() *Layers {
	s := g.settled
	l := &Layers{
		After: Stop(len(s.StopOf) + 1), Positions: slices.Concat(s.StopOf, []data.StopIndex{0}, s.StopOf),
		Region: slices.Concat(s.Region, []Region{0}, s.Region), Changes: s.Changes.Twice(), ChangesInto: s.ChangesInto.Twice(),
	}
	for i := range l.Region {
		l.Region[i] /= 2
		if Stop(i) >= l.After {
			l.Region[i] += regionsPerLayer
		}
	}
	return l
}

// InLayers translates some of the graph's regions into regions of the first layer, and into regions of the second.
func InLayers(regions Regions) (before, after Regions) {
	// Each step closes the gaps between groups of bits that are twice as long as in the step before.
	before = (regions | regions>>1) & 0x5555555555555555
	for step, mask := range [...]Regions{0x3333333333333333, 0x0f0f0f0f0f0f0f0f, 0x00ff00ff00ff00ff, 0x0000ffff0000ffff, 0x00000000ffffffff} {
		before = (before | before>>(1<<step)) & mask
	}
	return before, before << regionsPerLayer
}

// WithStay returns the layers with edges from the first to the second: an edge for each change that starts or ends at a
// stop of the via. Each such edge takes at least the stay. The result is valid until the next call with l.
func (g *Graph) WithStay(l *Layers, isVia []bool, least data.Seconds) *Layers {
	from, into := map[Stop][]table.Edge{}, map[Stop][]table.Edge{}
	add := func(a, b Stop, takes data.Seconds, walk Move) {
		takes = max(takes, least)
		from[a] = append(from[a], table.Edge{Arc: Arc{Stop: b + l.After, Takes: takes}, Walk: walk})
		into[b+l.After] = append(into[b+l.After], table.Edge{Arc: Arc{Stop: a, Takes: takes}, Walk: walk})
	}
	s := g.settled
	for inner := range g.firstSeat {
		if !isVia[s.StopOf[inner]] {
			continue
		}
		for i, arc := range s.Changes.Arcs(inner) {
			add(inner, arc.Stop, arc.Takes, s.Changes.Walks(inner)[i])
		}
		for i, arc := range s.ChangesInto.Arcs(inner) {
			if !isVia[s.StopOf[arc.Stop]] {
				add(arc.Stop, inner, arc.Takes, s.ChangesInto.Walks(inner)[i])
			}
		}
	}
	with := *l
	with.Changes, with.ChangesInto = l.Changes.With(from), l.ChangesInto.With(into)
	return &with
}
