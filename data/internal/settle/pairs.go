package settle

import (
	"cmp"
	"context"
	"slices"

	"perron/data/internal/table"
)

// A rule that names both trips makes a pair of two visits. Each of them calls at an inner stop of its own
// besides that of its class, and the pair's edge joins those two. A pair that only shortens a change needs no more.
//
// Any other pair may hold a change back, so the edge between the two classes must not offer it. Such
// visits are shielded: they have classes apart, and the edge between two of those is withheld. In its
// place, each arrival has edges to all the departures but those of its pairs. To keep these few, the
// departures are the leaves of a tree of inner stops, and each also calls at the branches above it.

// branching is the number of leaves or branches under a branch.
const branching = 8

// pair is a rule's verdict on the change from one visit to another.
type pair struct {
	to   *visit
	walk table.Move
	verdict
}

// paired is what a visit has for its pairs.
type paired struct {
	isPaired, shielded bool
	own                table.InnerStop
	pairs              []pair // of an arrival
	leaf               int    // of a shielded departure: its place among those of its class
}

// shield is what a class of shielded visits has.
type shield struct {
	// tree has, for departures, the visits' own inner stops, and then each level of branches above them.
	tree [][]table.InnerStop
	// withheld has, for arrivals, the classes that some pair leads to, in the order of their inner stops.
	withheld []withheldEdge
}

// withheldEdge is the edge to a class, as it would be with no pairs.
type withheldEdge struct {
	to   *class
	edge table.Edge
}

func (s *settler) addPairs(ctx context.Context, rule *table.Transfer, arrivals, departures []*visit) error {
	for _, from := range arrivals {
		for _, to := range departures {
			walk := s.MoveBetween(from.stop, to.stop, s.walking)
			from.pairs = append(from.pairs, pair{to, walk, s.verdictOf(rule, walk)})
		}
		s.told += int64(len(departures))
		if err := s.check(ctx, from.stop); err != nil {
			return err
		}
	}
	return nil
}

// decidePairs keeps, of each two visits' pairs, the one that decides, unless that is idle.
func (s *settler) decidePairs(ctx context.Context) error {
	for _, from := range s.arrivals.visits {
		for ; from != nil; from = from.next {
			slices.SortFunc(from.pairs, func(a, b pair) int { return cmp.Or(cmp.Compare(a.to.number, b.to.number), b.compare(a.verdict)) })
			from.pairs = slices.CompactFunc(from.pairs, func(a, b pair) bool { return a.to == b.to })
			from.pairs = slices.DeleteFunc(from.pairs, func(p pair) bool { return isIdle(from, p.to, s.without(from, p).with(p.takes)) })
			for _, p := range from.pairs {
				from.isPaired, p.to.isPaired = true, true
				if p.takes > s.without(from, p).least {
					from.shielded, p.to.shielded = true, true
				}
			}
		}
	}
	return ctx.Err()
}

// numberPairs gives the paired visits of a stop their own inner stops, and grows the trees there.
func (s *settler) numberPairs(stop table.StopIndex) {
	arriving, departing := s.arrivals.pairedAt[stop], s.departures.pairedAt[stop]
	// A search spans some hours, and then meets only the branches of those.
	slices.SortStableFunc(departing, func(a, b *visit) int { return cmp.Compare(a.at, b.at) })
	inner := s.addInnerStops(stop, max(len(arriving), len(departing)))
	for i, v := range arriving {
		v.own = inner[i]
		s.sourceOf(v.own).visit = v
	}
	for i, v := range departing {
		v.own = inner[i]
		if v.shielded {
			v.class.addLeaf(v)
		}
	}
	for _, c := range s.departures.classesAt[stop] {
		if c.tree != nil {
			s.growTree(c)
		}
	}
}

func (c *class) addLeaf(v *visit) {
	if c.tree == nil {
		c.tree = make([][]table.InnerStop, 1)
	}
	v.leaf = len(c.tree[0])
	c.tree[0] = append(c.tree[0], v.own)
}

func (s *settler) growTree(c *class) {
	for below := len(c.tree[0]); below > branching; {
		below = (below + branching - 1) / branching
		c.tree = append(c.tree, s.addInnerStops(c.stop, below))
	}
}

// findWithheld notes which edges between classes to withhold.
func (s *settler) findWithheld() {
	for _, from := range s.sources {
		if from.visit == nil || !from.visit.shielded {
			continue
		}
		for _, p := range from.visit.pairs {
			if p.to.shielded {
				from.visit.class.withhold(p.to.class)
			}
		}
	}
}

func (c *class) placeOf(to table.InnerStop) (int, bool) {
	return slices.BinarySearchFunc(c.withheld, to, func(w withheldEdge, to table.InnerStop) int { return cmp.Compare(w.to.inner, to) })
}

func (c *class) withhold(to *class) {
	if i, found := c.placeOf(to.inner); !found {
		c.withheld = slices.Insert(c.withheld, i, withheldEdge{to, newEdge(to.inner, impossible, table.Move{})})
	}
}

// withholds reports whether an edge of a class is withheld, and keeps it if so.
func (c *class) withholds(edge table.Edge) bool {
	i, found := c.placeOf(edge.Stop)
	if found {
		c.withheld[i].edge = edge
	}
	return found
}

// extraStops returns the inner stops at which a visit calls besides that of its class.
func (v *visit) extraStops() []table.InnerStop {
	if v == nil || !v.isPaired {
		return nil
	}
	stops := []table.InnerStop{v.own}
	if v.shielded {
		for level, i := 1, v.leaf/branching; level < len(v.class.tree); level, i = level+1, i/branching {
			stops = append(stops, v.class.tree[level][i])
		}
	}
	return stops
}

// pairEdges returns the edges of an arrival's own inner stop. Those of its class have been made.
func (s *settler) pairEdges(from *visit) (edges []table.Edge) {
	for _, p := range from.pairs {
		if p.takes != impossible {
			edges = append(edges, newEdge(p.to.own, p.takes, p.walk))
		}
	}
	if !from.shielded {
		return edges
	}
	for _, w := range from.class.withheld {
		if w.edge.Takes == impossible {
			continue
		}
		var leaves []int
		for _, p := range from.pairs {
			if p.to.class == w.to {
				leaves = append(leaves, p.to.leaf)
			}
		}
		slices.Sort(leaves)
		edges = w.appendAllBut(edges, leaves, len(w.to.tree)-1, 0)
	}
	s.told += int64(len(edges) + len(from.class.withheld)*len(from.pairs))
	return edges
}

// appendAllBut appends the fewest edges that reach all the leaves under the siblings of one level of the
// tree, from the first on, but for some.
func (w withheldEdge) appendAllBut(edges []table.Edge, leaves []int, level, first int) []table.Edge {
	leavesEach := 1
	for range level {
		leavesEach *= branching
	}
	for place := first; place < min(first+branching, len(w.to.tree[level])); place++ {
		under, _ := slices.BinarySearch(leaves, (place+1)*leavesEach)
		if under == 0 {
			w.edge.Stop = w.to.tree[level][place]
			edges = append(edges, w.edge)
		} else if level > 0 {
			edges = w.appendAllBut(edges, leaves[:under], level-1, place*branching)
		}
		leaves = leaves[under:]
	}
	return edges
}
