package graph

import (
	"slices"

	"perron/data"
	"perron/data/internal/ruler"
	"perron/data/internal/streetmap/plane"
	"perron/data/internal/table"
	"perron/geo"
)

// Walking returns the graph's walking settings.
func (g *Graph) Walking() data.Walking { return g.walking }

// HasStreets reports whether walks follow a map.
func (g *Graph) HasStreets() bool { return g.streets != nil }

// WalkOver returns the walk over a distance.
func (g *Graph) WalkOver(metres float64) Move { return table.NewMove(CountedWalk, metres, g.walking) }

// PointOf returns the position of a stop.
func (g *Graph) PointOf(stop data.StopIndex) geo.Point { return g.table.Stops[stop].Point }

// Walker finds the walks that a graph does not have ready. It remembers recent results, since one answer asks for the
// same walks many times, so callers must not change a result. A Walker is not safe for concurrent use.
type Walker struct {
	graph *Graph
	ruler *ruler.Ruler

	near   memo[walkKey, []Footpath]
	direct memo[walkKey, measured]
	paths  memo[walkKey, Path]
}

// walkKey identifies a search for walks of at most some metres: to one point or, if to is zero, to every stop.
type walkKey struct {
	from, to geo.Point
	metres   float64
}

type measured struct {
	metres float64
	ok     bool
}

// memo keeps some results of a function.
type memo[K comparable, V any] map[K]V

func (m memo[K, V]) get(key K, find func() V) V {
	const most = 512
	v, known := m[key]
	if !known {
		if len(m) == most {
			clear(m)
		}
		v = find()
		m[key] = v
	}
	return v
}

// NewWalker returns a walker for the graph.
func (g *Graph) NewWalker() *Walker {
	return &Walker{g, ruler.New(g.table, g.streets), memo[walkKey, []Footpath]{}, memo[walkKey, measured]{}, memo[walkKey, Path]{}}
}

// Footpaths returns the walks from a stop with which a journey may start or end: the walks of up to some metres, and
// the walks inside the stop's station.
func (w *Walker) Footpaths(from data.StopIndex, metres float64) []Footpath {
	g := w.graph
	settled := g.settled.Footpaths.Of(from)
	if metres == g.walking.Radius {
		return settled
	}
	if g.HasStreets() && metres < g.walking.Radius {
		return w.ruler.Again(nil, from, settled, data.Walking{Radius: metres, Speed: g.walking.Speed})
	}
	paths := slices.DeleteFunc(slices.Clone(settled), func(path Footpath) bool { return path.Walk.Kind() == CountedWalk })
	for _, path := range w.FootpathsNear(g.PointOf(from), metres) {
		if path.Stop != from && !g.SameStation(from, path.Stop) {
			paths = append(paths, path)
		}
	}
	return paths
}

// FootpathsNear is Footpaths for a point.
func (w *Walker) FootpathsNear(p geo.Point, metres float64) []Footpath {
	if !p.Known() {
		return nil
	}
	return w.near.get(walkKey{from: p, metres: metres}, func() (paths []Footpath) {
		for stop, apart := range w.ruler.Near(w.ruler.AtPoint(p), metres, w.graph.StopsNear(p, metres)) {
			paths = append(paths, Footpath{Stop: stop, Walk: w.graph.WalkOver(apart)})
		}
		return paths
	})
}

// WalkBetween returns the walk from one point to another, unless it is over some metres.
func (w *Walker) WalkBetween(from, to geo.Point, metres float64) (Move, bool) {
	if geo.Distance(from, to) > metres {
		return Move{}, false
	}
	m := w.direct.get(walkKey{from, to, metres}, func() (m measured) {
		m.metres, m.ok = w.ruler.Between(w.ruler.AtPoint(from), w.ruler.AtPoint(to), metres)
		return m
	})
	return w.graph.WalkOver(m.metres), m.ok
}

// Path is the way that a walk takes along the streets. It is zero for a straight line.
type Path struct {
	Points    []geo.Point
	Stretches []Stretch
}

// PathOf returns the way that a walk between two points takes along the streets.
func (w *Walker) PathOf(from, to geo.Point, walk Move) Path {
	const rounding = 0.01
	if !w.graph.HasStreets() || walk.Kind() != CountedWalk {
		return Path{}
	}
	return w.paths.get(walkKey{from, to, float64(walk.Metres)}, func() Path {
		r, ok := w.ruler.Path(w.ruler.AtPoint(from), w.ruler.AtPoint(to), float64(walk.Metres)+rounding, w.graph.language)
		if !ok {
			return Path{}
		}
		return Path{slices.Compact(slices.Concat([]geo.Point{from}, plane.Geo(r.Points), []geo.Point{to})), r.Stretches}
	})
}
