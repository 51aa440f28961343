package settle

import (
	"cmp"
	"context"
	"slices"

	"perron/data/internal/table"
)

// A rule that names both trips makes a pair of two visits. Each visit calls at an inner stop of its own besides its
// class's inner stop, and the pair's edge joins the two visits' own inner stops. A pair that only shortens a change
// needs nothing more.

// pair is a rule's verdict on the change from one visit to another.
type pair struct {
	to   *visit
	walk table.Move
	verdict
}

// paired is what a visit has for its pairs.
type paired struct {
	isPaired, restricted bool
	own                  table.InnerStop
	pairs                []pair // of an arrival
	leaf                 int    // of a restricted departure: its index among the leaves of its class
}

func (s *settler) addPairs(ctx context.Context, rule *table.Transfer, arrivals, departures []*visit) error {
	for _, from := range arrivals {
		for _, to := range departures {
			walk := s.walkBetween(from.stop, to.stop)
			from.pairs = append(from.pairs, pair{to, walk, s.verdictOf(rule, walk)})
		}
		s.steps += int64(len(departures))
		if err := s.check(ctx, from.stop); err != nil {
			return err
		}
	}
	return nil
}

func (s *settler) decidePairs(ctx context.Context) error {
	for _, from := range s.arrivals.visits {
		for ; from != nil; from = from.next {
			s.decidePairsOf(from)
		}
	}
	return ctx.Err()
}

// decidePairsOf keeps only the deciding pair between an arrival and each departure, and drops that pair too if it is
// idle.
func (s *settler) decidePairsOf(from *visit) {
	slices.SortFunc(from.pairs, func(a, b pair) int { return cmp.Or(cmp.Compare(a.to.number, b.to.number), b.compare(a.verdict)) })
	deciding := slices.CompactFunc(from.pairs, func(a, b pair) bool { return a.to == b.to })
	from.pairs = deciding[:0]
	for _, p := range deciding {
		otherwise := s.boundsWithoutPairs(from, p)
		if s.isIdle(from, p.to, otherwise.with(p.takes)) {
			continue
		}
		from.pairs = append(from.pairs, p)
		from.isPaired, p.to.isPaired = true, true
		if p.takes > otherwise.least {
			from.restricted, p.to.restricted = true, true
		}
	}
}

// numberPairs gives the paired visits of a stop their own inner stops, and grows the trees there.
func (s *settler) numberPairs(stop table.StopIndex) {
	arriving, departing := s.arrivals.pairedAt[stop], s.departures.pairedAt[stop]
	// A search spans only some hours. With the leaves in order of time, it meets only the branches for those hours.
	slices.SortStableFunc(departing, func(a, b *visit) int { return cmp.Compare(a.at, b.at) })
	inner := s.addInnerStops(stop, max(len(arriving), len(departing)))
	for i, v := range arriving {
		v.own = inner[i]
		s.sourceOf(v.own).visit = v
	}
	for i, v := range departing {
		v.own = inner[i]
		if v.restricted {
			v.class.addLeaf(v)
		}
	}
	for _, c := range s.departures.classesAt[stop] {
		if c.tree != nil {
			s.growTree(c)
		}
	}
}

// extraStops returns the inner stops at which a visit calls besides its class's inner stop.
func (v *visit) extraStops() []table.InnerStop {
	if v == nil || !v.isPaired {
		return nil
	}
	stops := []table.InnerStop{v.own}
	if v.restricted {
		for level, i := 1, v.leaf/branching; level < len(v.class.tree); level, i = level+1, i/branching {
			stops = append(stops, v.class.tree[level][i])
		}
	}
	return stops
}

// pairEdges returns the edges of an arrival's own inner stop. The edges of the arrival's class must have been made.
func (s *settler) pairEdges(from *visit) (edges []table.Edge) {
	for _, p := range from.pairs {
		if p.takes != impossible {
			edges = append(edges, p.edge(p.to.own, p.walk))
		}
	}
	if !from.restricted {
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
	s.steps += int64(len(edges) + len(from.class.withheld)*len(from.pairs))
	return edges
}
