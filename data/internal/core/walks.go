package core

import (
	"context"
	"errors"
	"fmt"
	"time"

	"perron/data/internal/cache"
	"perron/data/internal/compile"
	"perron/data/internal/gtfs"
	"perron/data/internal/limits"
	"perron/data/internal/streetmap/streets"
	"perron/data/internal/table"
)

// CheckWalking returns an error that says which setting is out of bounds, if any is.
func CheckWalking(w table.Walking) error {
	const slowest, fastest, longestChange = 0.1, 100, 24 * time.Hour
	switch {
	case w.Radius > float64(limits.Radius.Most):
		return fmt.Errorf("a radius of %g m is %w", w.Radius, limits.Error{Limit: limits.Radius})
	case !(w.Radius >= 0):
		return fmt.Errorf("the radius must be from 0 to %d metres", limits.Radius.Most)
	case !(w.Speed >= slowest && w.Speed <= fastest):
		return fmt.Errorf("the walking speed must be from %g to %d km/h", slowest, fastest)
	case w.Change < 0 || w.Change > longestChange:
		return errors.New("the change time must be from 0s to 24h")
	}
	return nil
}

// Streets returns the streets that walks follow, or nil if walks are straight lines.
func (t *Timetable) Streets(stepFree bool) *streets.Network {
	switch {
	case t.streetMap == nil:
		return nil
	case stepFree:
		return t.streetMap.Streets.StepFree()
	}
	return &t.streetMap.Streets
}

// Graph returns the footpaths and the changes under some walking settings. The graph for the usual settings is
// compiled in, and any other is settled on each call.
func (t *Timetable) Graph(ctx context.Context, w table.Walking, stepFree bool) (*table.Graph, error) {
	stepFree = stepFree && t.streetMap != nil // only a map tells where steps are
	if w == t.table.UsualWalking() && !stepFree {
		return &t.table.Graph, nil
	}
	if err := CheckWalking(w); err != nil {
		return nil, err
	}
	var graph table.Graph
	paths, err := t.footpaths(ctx, w, stepFree)
	if err == nil {
		graph, err = compile.Graph(ctx, t.table, t.Streets(stepFree), paths, w)
	}
	if errors.As(err, &limits.Error{}) {
		return nil, fmt.Errorf("%w with this radius: %w", gtfs.ErrFeed, err)
	}
	return &graph, err
}

// footpaths finds the footpaths under some settings, in the cheapest way that gives them.
func (t *Timetable) footpaths(ctx context.Context, w table.Walking, stepFree bool) (table.Footpaths, error) {
	network, usual := t.Streets(stepFree), t.table.UsualWalking()
	switch {
	case stepFree:
		return t.cachedFootpaths(ctx, network, w, t.key.And("step-free radius", fmt.Sprint(w.Radius)))
	case w.Radius == usual.Radius && w.Speed == usual.Speed:
		return t.table.Graph.Footpaths, nil
	case network == nil:
		return compile.Footpaths(ctx, t.table, nil, w)
	case w.Radius <= usual.Radius:
		return compile.Narrowed(ctx, t.table, network, &t.table.Graph.Footpaths, w)
	}
	return t.cachedFootpaths(ctx, network, w, t.key.And("radius", fmt.Sprint(w.Radius)))
}

// cachedFootpaths searches the streets for the footpaths, which takes seconds, unless the cache has them under a key.
func (t *Timetable) cachedFootpaths(ctx context.Context, network *streets.Network, w table.Walking, key cache.Key) (table.Footpaths, error) {
	saved, release, err := cache.Get(t.options.entry(cache.Footpaths, key), func() (*table.Footpaths, error) {
		paths, err := compile.Footpaths(ctx, t.table, network, w)
		return &paths, err
	})
	if err != nil {
		return table.Footpaths{}, err
	}
	paths, err := compile.Narrowed(ctx, t.table, network, saved, w) // the saved footpaths may be timed for another speed
	return paths, errors.Join(err, release())
}
