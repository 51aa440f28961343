package compile

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"golang.org/x/sync/errgroup"

	"perron/data/internal/fault"
	"perron/data/internal/limits"
	"perron/data/internal/settle"
	"perron/data/internal/table"
	"perron/geo"
)

// Graph returns that of a table under other settings than the default ones.
func Graph(ctx context.Context, t *table.Table, w table.Walking) (table.Graph, error) {
	if w.Radius == table.DefaultWalking.Radius && w.Speed == table.DefaultWalking.Speed {
		return settle.Graph(ctx, t, t.Graph.Footpaths, w)
	}
	tree := geo.NewTree[table.StopIndex](t.Points())
	if w.Radius > table.DefaultWalking.Radius {
		if err := checkFootpaths(t, tree, w); err != nil {
			return table.Graph{}, err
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

// connect finds the footpaths, on two cores, and from them the changes.
func connect(ctx context.Context, t *table.Table, tree *geo.Tree[table.StopIndex], w table.Walking) (table.Graph, error) {
	half := table.StopIndex(len(t.Stops) / 2)
	var lower, upper table.Footpaths
	err := sideBySide(
		func() { lower = footpaths(ctx, t, tree, w, 0, half) },
		func() { upper = footpaths(ctx, t, tree, w, half, table.StopIndex(len(t.Stops))) },
	)
	if err := cmp.Or(ctx.Err(), err); err != nil {
		return table.Graph{}, err
	}
	lower.Extend(&upper)
	return settle.Graph(ctx, t, lower, w)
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

func footpaths(ctx context.Context, t *table.Table, tree *geo.Tree[table.StopIndex], w table.Walking, from, to table.StopIndex) table.Footpaths {
	var (
		all   table.Footpaths
		paths []table.Footpath
	)
	for a := from; a < to && ctx.Err() == nil; a++ {
		stop := &t.Stops[a]
		paths = paths[:0]
		if stop.Point.Known() {
			for b, metres := range tree.Within(stop.Point, w.Radius) {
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
		all.Add(paths...)
	}
	return all
}
