package compile

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"

	"perron/data/internal/fault"
	"perron/data/internal/limits"
	"perron/data/internal/table"
	"perron/geo"
)

// Walks returns the footpaths and changes of a table under other settings than the default ones.
func Walks(ctx context.Context, t *table.Table, w table.Walking) (table.Walks, error) {
	if w.Radius == table.DefaultWalking.Radius && w.Speed == table.DefaultWalking.Speed {
		return withChanges(t, t.Walks.Footpaths, w), nil
	}
	tree := geo.NewTree[table.StopIndex](t.Points())
	if w.Radius > table.DefaultWalking.Radius {
		if err := checkFootpaths(t, tree, w); err != nil {
			return table.Walks{}, err
		}
	}
	return connect(ctx, t, tree, w)
}

// checkFootpaths counts the footpaths, and the pairs of stops that transfers name, without making any.
func checkFootpaths(t *table.Table, tree *geo.Tree[table.StopIndex], w table.Walking) error {
	var n int64
	for station := range table.StationIndex(len(t.Stations)) {
		size := int64(len(t.Platforms.Of(station)))
		n += size * size
	}
	for _, rule := range t.Transfers {
		n += int64(len(t.StopsOf(rule.From))) * int64(len(t.StopsOf(rule.To)))
	}
	for i := range t.Stops {
		if stop := &t.Stops[i]; stop.Point.Known() {
			n += int64(tree.Count(stop.Point, w.Radius))
		}
		if err := limits.Footpaths.Check(n); err != nil {
			return fmt.Errorf("%w within %g m: too many stops lie close together, as around %q", err, w.Radius, t.Text(t.Stops[i].Name))
		}
	}
	return nil
}

// connect finds the footpaths, on two cores, and from them the changes.
func connect(ctx context.Context, t *table.Table, tree *geo.Tree[table.StopIndex], w table.Walking) (table.Walks, error) {
	half := table.StopIndex(len(t.Stops) / 2)
	var lower, upper table.Edges
	err := sideBySide(
		func() { lower = footpaths(ctx, t, tree, w, 0, half) },
		func() { upper = footpaths(ctx, t, tree, w, half, table.StopIndex(len(t.Stops))) },
	)
	if err := cmp.Or(ctx.Err(), err); err != nil {
		return table.Walks{}, err
	}
	lower.Extend(&upper)
	return withChanges(t, lower, w), nil
}

// sideBySide does each job on a goroutine of its own, and returns the first fault.
func sideBySide(jobs ...func()) error {
	var group errgroup.Group
	for _, job := range jobs {
		group.Go(func() error {
			return fault.Guard(func() error {
				job()
				return nil
			})
		})
	}
	return group.Wait()
}

func footpaths(ctx context.Context, t *table.Table, tree *geo.Tree[table.StopIndex], w table.Walking, from, to table.StopIndex) table.Edges {
	var (
		all   table.Edges
		edges []table.Edge
	)
	for a := from; a < to && ctx.Err() == nil; a++ {
		stop := &t.Stops[a]
		edges = edges[:0]
		if stop.Point.Known() {
			for b, metres := range tree.Within(stop.Point, w.Radius) {
				if b != a && !t.SameStation(a, b) {
					edges = append(edges, table.Edge{Stop: b, Takes: w.Time(metres)})
				}
			}
		}
		if stop.Station != table.None {
			for _, b := range t.Platforms.Of(stop.Station) {
				if b != a {
					edges = append(edges, table.Edge{Stop: b, Takes: w.Time(table.Metres(stop.Point, t.Stops[b].Point))})
				}
			}
		}
		slices.SortFunc(edges, func(x, y table.Edge) int { return cmp.Compare(x.Stop, y.Stop) })
		all.Add(edges...)
	}
	return all
}

// impossible is the time of a change that cannot be made.
const impossible table.Seconds = -1

// changer works out the changes from one stop after another.
type changer struct {
	*table.Table
	least table.Seconds // the change time that was asked for

	edges []table.Edge
	plain []table.Seconds // what each edge takes with no rule
	slot  []int32         // by stop: where edges has it, if it does
}

func withChanges(t *table.Table, paths table.Edges, w table.Walking) table.Walks {
	boards, alights := make([]bool, len(t.Stops)), make([]bool, len(t.Stops))
	for _, call := range t.Calls {
		boards[call.Stop], alights[call.Stop] = boards[call.Stop] || call.Board, alights[call.Stop] || call.Alight
	}
	walks := table.Walks{Footpaths: paths}
	walks.Changes.Grow(paths.Size() + len(t.Stops))
	c := changer{Table: t, least: table.Seconds((w.Change + time.Second - 1) / time.Second), slot: make([]int32, len(t.Stops))}
	for a := range table.StopIndex(len(t.Stops)) {
		if !alights[a] {
			walks.Changes.Add()
			continue
		}
		edges := c.from(a, paths.Of(a))
		walks.Changes.Add(slices.DeleteFunc(edges, func(e table.Edge) bool { return e.Takes == impossible || !boards[e.Stop] })...)
	}
	walks.ChangesInto = table.Group(len(t.Stops), func(yield func(table.StopIndex, table.Edge) bool) {
		for a := range table.StopIndex(len(t.Stops)) {
			for _, e := range walks.Changes.Of(a) {
				if !yield(e.Stop, table.Edge{Stop: a, Takes: e.Takes}) {
					return
				}
			}
		}
	})
	return walks
}

// from returns the changes from a stop. It applies the rules from the widest to the narrowest, so
// that the narrowest decides.
func (c *changer) from(a table.StopIndex, paths []table.Edge) []table.Edge {
	c.edges, c.plain = c.edges[:0], c.plain[:0]
	c.add(a, c.least)
	for _, path := range paths {
		c.add(path.Stop, max(path.Takes, c.least))
	}
	if station := c.Stops[a].Station; station != table.None {
		c.apply(c.TransfersFrom(station.Node()))
	}
	c.apply(c.TransfersFrom(table.Node(a)))
	return c.edges
}

func (c *changer) add(b table.StopIndex, takes table.Seconds) {
	c.slot[b] = int32(len(c.edges))
	c.edges, c.plain = append(c.edges, table.Edge{Stop: b, Takes: takes}), append(c.plain, takes)
}

func (c *changer) apply(rules []table.Transfer) {
	for _, toStations := range []bool{true, false} {
		for _, rule := range rules {
			if _, toStation := rule.To.Station(); toStation == toStations {
				for _, b := range c.StopsOf(rule.To) {
					c.bind(b, rule)
				}
			}
		}
	}
}

func (c *changer) bind(b table.StopIndex, rule table.Transfer) {
	if i := int(c.slot[b]); i >= len(c.edges) || c.edges[i].Stop != b {
		c.add(b, impossible)
	}
	switch edge := &c.edges[c.slot[b]]; rule.Kind {
	case table.Ordinary:
		edge.Takes = c.plain[c.slot[b]]
	case table.Timed:
		edge.Takes = 0
	case table.Minimum:
		edge.Takes = max(rule.Least, c.least)
	case table.Forbidden:
		edge.Takes = impossible
	}
}
