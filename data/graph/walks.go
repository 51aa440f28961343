package graph

import (
	"slices"

	"perron/data"
	"perron/data/internal/table"
	"perron/geo"
)

// Walking returns the graph's settings.
func (g *Graph) Walking() data.Walking { return g.walking }

// Footpaths returns the walks from a stop with which a journey may start or end: those of up to some
// metres, and those inside its station.
func (g *Graph) Footpaths(from data.StopIndex, metres float64) []Footpath {
	settled := g.settled.Footpaths.Of(from)
	if metres == g.walking.Radius {
		return settled
	}
	paths := slices.DeleteFunc(slices.Clone(settled), func(path Footpath) bool { return path.Walk.Kind() == CountedWalk })
	for _, path := range g.FootpathsNear(g.table.Stops[from].Point, metres) {
		if path.Stop != from && !g.SameStation(from, path.Stop) {
			paths = append(paths, path)
		}
	}
	return paths
}

// FootpathsNear is Footpaths for a point.
func (g *Graph) FootpathsNear(p geo.Point, metres float64) (paths []Footpath) {
	if !p.Known() {
		return nil
	}
	for stop, apart := range g.StopsNear(p, metres) {
		paths = append(paths, Footpath{Stop: stop, Walk: g.WalkOver(apart)})
	}
	return paths
}

// WalkOver returns the walk over a distance.
func (g *Graph) WalkOver(metres float64) Move { return table.NewMove(CountedWalk, metres, g.walking) }

// PointOf returns the position of a stop.
func (g *Graph) PointOf(stop data.StopIndex) geo.Point { return g.table.Stops[stop].Point }
