package compile

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"golang.org/x/sync/errgroup"

	"perron/data/internal/fault"
	"perron/data/internal/limits"
	"perron/data/internal/ruler"
	"perron/data/internal/settle"
	"perron/data/internal/streetmap/streets"
	"perron/data/internal/table"
	"perron/geo"
)

// Graph settles the changes of a table with some footpaths. The network has the streets that the stops have joined, and
// is nil with no map.
func Graph(ctx context.Context, t *table.Table, network *streets.Network, paths table.Footpaths, w table.Walking) (table.Graph, error) {
	return settle.Graph(ctx, t, paths, ruler.New(t, network).Allowed(w), w)
}

// Footpaths finds the footpaths of a table under some settings. They are straight lines if the network is nil.
func Footpaths(ctx context.Context, t *table.Table, network *streets.Network, w table.Walking) (table.Footpaths, error) {
	tree := geo.NewTree[table.StopIndex](t.Points())
	if w.Radius > table.DefaultWalking.Radius { // Feeds has checked the default radius
		if err := checkFootpaths(t, tree, w); err != nil {
			return table.Footpaths{}, err
		}
	}
	return byStop(ctx, t, network, func(r *ruler.Ruler, paths []table.Footpath, a table.StopIndex) []table.Footpath {
		stop := &t.Stops[a]
		if stop.Point.Known() {
			for b, metres := range r.Near(r.AtStop(a), w.Radius, tree.Within(stop.Point, w.Radius)) {
				if b != a && !t.SameStation(a, b) {
					paths = append(paths, table.Footpath{Stop: b, Walk: table.NewMove(table.CountedWalk, metres, w)})
				}
			}
		}
		if stop.Station != table.None {
			for _, b := range t.Platforms.Of(stop.Station) {
				if b != a {
					paths = append(paths, table.Footpath{Stop: b, Walk: t.MoveBetween(a, b, w)})
				}
			}
		}
		slices.SortFunc(paths, func(x, y table.Footpath) int { return cmp.Compare(x.Stop, y.Stop) })
		return paths
	})
}

// Narrowed returns the footpaths under some settings, given the footpaths for a radius that is no smaller.
func Narrowed(ctx context.Context, t *table.Table, network *streets.Network, wider *table.Footpaths, w table.Walking) (table.Footpaths, error) {
	return byStop(ctx, t, network, func(r *ruler.Ruler, paths []table.Footpath, stop table.StopIndex) []table.Footpath {
		return r.Again(paths, stop, wider.Of(stop), w)
	})
}

// checkFootpaths returns an error if there would be too many footpaths. It counts them, and the pairs of stops that
// transfers name, without making any.
func checkFootpaths(t *table.Table, tree *geo.Tree[table.StopIndex], w table.Walking) error {
	var n int64
	for station := range table.StationIndex(len(t.Stations)) {
		size := int64(len(t.Platforms.Of(station)))
		n += size * size
	}
	for _, rule := range t.Transfers {
		if rule.From.Trip == table.None || rule.To.Trip == table.None { // two trips meet at few of their stations' stops
			n += int64(len(t.StopsOf(rule.From.Node))) * int64(len(t.StopsOf(rule.To.Node)))
		}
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

// lister appends the items of a stop. It may measure walks with the ruler.
type lister[V any] func(r *ruler.Ruler, items []V, stop table.StopIndex) []V

// byStop makes a list for each stop, on two goroutines, each with a ruler of its own.
func byStop[V any](ctx context.Context, t *table.Table, network *streets.Network, list lister[V]) (table.Lists[table.StopIndex, V], error) {
	var lower, upper table.Lists[table.StopIndex, V]
	fill := func(lists *table.Lists[table.StopIndex, V], from, to int) {
		var items []V
		r := ruler.New(t, network)
		for stop := from; stop < to && ctx.Err() == nil; stop++ {
			items = list(r, items[:0], table.StopIndex(stop))
			lists.AddDoubling(items)
		}
	}
	half := len(t.Stops) / 2
	err := sideBySide(func() { fill(&lower, 0, half) }, func() { fill(&upper, half, len(t.Stops)) })
	lower.Extend(&upper)
	return lower, cmp.Or(ctx.Err(), err)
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

// connect gives a table the graph for its usual walking settings. Walks are straight lines if the network is nil.
func connect(ctx context.Context, t *table.Table, network *streets.Network) error {
	paths, err := Footpaths(ctx, t, network, t.UsualWalking())
	if err != nil {
		return err
	}
	t.Graph, err = Graph(ctx, t, network, paths, t.UsualWalking())
	return err
}

// OnStreets makes the walks of a table follow a network, unless no stop joins any of the streets.
func OnStreets(ctx context.Context, t *table.Table, network *streets.Network) error {
	joins, err := byStop(ctx, t, network, func(r *ruler.Ruler, _ []table.Join, stop table.StopIndex) []table.Join {
		return r.AtPoint(t.Stops[stop].Point).Joins
	})
	if err != nil || joins.Size() == 0 {
		return err
	}
	t.Joins = joins
	return connect(ctx, t, network)
}
