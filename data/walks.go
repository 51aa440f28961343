package data

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"perron/data/internal/cache"
	"perron/data/internal/compile"
	"perron/data/internal/handover"
	"perron/data/internal/limits"
	"perron/data/internal/paged"
	"perron/data/internal/streetmap/streets"
	"perron/data/internal/table"
)

// Seconds is a length of time.
type Seconds = table.Seconds

// Walking is how a traveller gets from stop to stop on foot: Radius is the longest footpath in
// metres, Speed is in km/h, and Change is the least time between two vehicles.
type Walking = table.Walking

// DefaultWalking returns 500 m at 5 km/h, with 2 minutes to change.
func DefaultWalking() Walking { return table.DefaultWalking }

// DefaultWalking is the function of that name, but with 700 m if walks follow the streets.
func (t *Timetable) DefaultWalking() Walking { return t.table.UsualWalking() }

// CheckWalking returns an error that says which setting is out of bounds, if one is.
func CheckWalking(w Walking) error {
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

// Edge leads to its Stop, and Takes so long.
type Edge struct {
	Stop  StopIndex
	Takes Seconds
}

// Walks are the ways between stops on foot, under some settings.
type Walks struct {
	sealed
	change time.Duration
}

type sealed = handover.Sealed

// Walks returns the ways on foot. Those for the timetable's default settings are compiled in. Others are
// worked out on each call, which takes about a tenth of a second for a country. A larger radius along the
// streets takes seconds, and is kept in the cache.
func (t *Timetable) Walks(ctx context.Context, w Walking) (*Walks, error) {
	return t.walks(ctx, w, false)
}

// StepFreeWalks is Walks, but off the steps of the map and whatever else it closes to wheelchairs. With a map,
// they take seconds for a country, and are kept in the cache.
func (t *Timetable) StepFreeWalks(ctx context.Context, w Walking) (*Walks, error) {
	return t.walks(ctx, w, t.streets != nil)
}

func (t *Timetable) walks(ctx context.Context, w Walking, stepFree bool) (*Walks, error) {
	parts := handover.Parts{Table: t.table, Graph: &t.table.Graph, Zones: t.zones, Map: t.streets, StepFree: stepFree, Language: t.options.Language}
	if w == t.DefaultWalking() && !stepFree {
		return &Walks{handover.Seal(parts), w.Change}, nil
	}
	if err := CheckWalking(w); err != nil {
		return nil, err
	}
	graph, err := t.graphUnder(ctx, parts, w)
	if errors.As(err, &limits.Error{}) {
		return nil, fmt.Errorf("%w with this radius: %w", ErrFeed, err)
	} else if err != nil {
		return nil, err
	}
	parts.Graph = &graph
	return &Walks{handover.Seal(parts), w.Change}, nil
}

func (t *Timetable) graphUnder(ctx context.Context, parts handover.Parts, w Walking) (table.Graph, error) {
	var (
		network = parts.Streets()
		usual   = t.DefaultWalking()
		paths   = t.table.Graph.Footpaths
		err     error
	)
	switch {
	case parts.StepFree:
		paths, err = t.ownFootpaths(ctx, network, w, t.key.And("step-free radius", fmt.Sprint(w.Radius)))
	case w.Radius == usual.Radius && w.Speed == usual.Speed:
	case network == nil:
		paths, err = compile.Footpaths(ctx, t.table, nil, w)
	case w.Radius <= usual.Radius:
		paths, err = compile.Narrowed(ctx, t.table, network, &t.table.Graph.Footpaths, w)
	default:
		paths, err = t.ownFootpaths(ctx, network, w, t.key.And("radius", fmt.Sprint(w.Radius)))
	}
	if err != nil {
		return table.Graph{}, err
	}
	return compile.Graph(ctx, t.table, network, paths, w)
}

type savedFootpaths = paged.Lists[StopIndex, table.Footpath]

var footpathsFormat = cache.Format[savedFootpaths]{
	Encode: func(paths *savedFootpaths, w io.Writer) error { return paged.Encode(w, paths) },
	Decode: func(b []byte, discard func()) (*savedFootpaths, error) {
		paths := new(savedFootpaths)
		if err := paged.Decode(b, discard, paths); err != nil {
			return nil, err
		}
		paths.All() // each will be used, so any damage is best found now
		return paths, nil
	},
	Paged: true,
}

// ownFootpaths returns those along the streets that do not follow from the usual ones. The cache keeps them under a key.
func (t *Timetable) ownFootpaths(ctx context.Context, network *streets.Network, w Walking, key cache.Key) (table.Footpaths, error) {
	saved, release, err := footpathsFormat.Get(t.options.entry(cache.Footpaths, key), func() (*savedFootpaths, error) {
		paths, err := compile.Footpaths(ctx, t.table, network, w)
		return new(paged.ListsOf(paths)), err
	})
	if err != nil {
		return table.Footpaths{}, err
	}
	paths, err := compile.Narrowed(ctx, t.table, network, new(saved.All()), w) // they may be for another speed
	return paths, errors.Join(err, release())
}

// Footpaths returns the walks from a stop with which a journey may start or end. They go both ways.
func (w *Walks) Footpaths(from StopIndex) []Edge {
	graph := handover.Open(w).Graph
	var edges []Edge
	for _, path := range graph.Footpaths.Of(from) {
		edges = append(edges, Edge{path.Stop, path.Walk.Takes()})
	}
	return edges
}

// Changes returns the stops, itself included, at which one may board after alighting at a stop, with
// the least time between the two. That holds for the vehicles that no transfer names by route or trip.
func (w *Walks) Changes(from StopIndex) []Edge {
	parts := handover.Open(w)
	return betweenStops(parts.Table, parts.Graph.Changes.Arcs(table.InnerStop(from)))
}

// ChangesInto is Changes backwards: the stops at which one may alight to board at a stop.
func (w *Walks) ChangesInto(to StopIndex) []Edge {
	parts := handover.Open(w)
	return betweenStops(parts.Table, parts.Graph.ChangesInto.Arcs(table.InnerStop(to)))
}

// betweenStops leaves out the edges to further inner stops.
func betweenStops(t *table.Table, all []table.Arc) (edges []Edge) {
	for _, edge := range all {
		if int(edge.Stop) < len(t.Stops) {
			edges = append(edges, Edge{StopIndex(edge.Stop), edge.Takes})
		}
	}
	return edges
}

// LeastChange returns a time that every change takes at least.
func (w *Walks) LeastChange() Seconds {
	if slices.ContainsFunc(handover.Open(w).Table.Transfers, func(tr table.Transfer) bool { return tr.Kind == table.Timed }) {
		return 0
	}
	return Seconds(w.change / time.Second)
}
