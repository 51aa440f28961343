package settle

import (
	"cmp"
	"slices"

	"perron/data/internal/table"
)

// If a pair may slow or forbid a change, the edge between the two classes must not offer that change. The visits of
// such a pair are restricted: they have classes apart, and the edge between two such classes is withheld. In its place,
// each arrival has edges to all the departures that it is not paired with. To keep these edges few, the departures are
// the leaves of a tree of inner stops, and each departure also calls at the branches above it.

// branching is the number of leaves or branches under a branch.
const branching = 8

// restriction is the extra state of a class of restricted visits.
type restriction struct {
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
		if from.visit == nil || !from.visit.restricted {
			continue
		}
		for _, p := range from.visit.pairs {
			if p.to.restricted {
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

// withholds reports whether an edge of a class is withheld. If so, the class remembers the edge.
func (c *class) withholds(edge table.Edge) bool {
	i, found := c.placeOf(edge.Stop)
	if found {
		c.withheld[i].edge = edge
	}
	return found
}

// appendAllBut appends the fewest edges that lead to every leaf except the given leaves. It covers the part of the tree
// under one group of siblings: the nodes of a level that start at index first.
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
