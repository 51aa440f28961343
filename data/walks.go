package data

import (
	"context"
	"slices"
	"time"

	"perron/data/internal/core"
	"perron/data/internal/table"
)

// Seconds is a length of time.
type Seconds = table.Seconds

// Walking is how a traveller gets from stop to stop on foot: Radius is the longest footpath in
// metres, Speed is in km/h, and Change is the least time between two vehicles.
type Walking = table.Walking

// DefaultWalking returns 500 m at 5 km/h, with 2 minutes to change.
func DefaultWalking() Walking { return table.DefaultWalking }

// DefaultWalking returns the default settings for this timetable. The radius is 700 m if walks follow the streets.
func (t *Timetable) DefaultWalking() Walking { return t.table().UsualWalking() }

// CheckWalking returns an error that says which setting is out of bounds, if any is.
func CheckWalking(w Walking) error { return core.CheckWalking(w) }

// Edge is a walk or a change that leads to a Stop, and Takes some time.
type Edge struct {
	Stop  StopIndex
	Takes Seconds
}

// Walks are the ways between stops on foot, under some settings.
type Walks struct {
	table  *table.Table
	graph  *table.Graph
	change time.Duration
}

// Walks returns the ways on foot. The walks for the timetable's default settings are compiled in. Other walks are
// worked out on each call, which takes about a tenth of a second for a country. A larger radius along the streets takes
// seconds, and its walks are kept in the cache.
func (t *Timetable) Walks(ctx context.Context, w Walking) (*Walks, error) {
	return t.walks(ctx, w, false)
}

// StepFreeWalks is like Walks, but keeps off steps and whatever else the map closes to wheelchairs. With a map, finding
// the walks takes seconds for a country, so they are kept in the cache.
func (t *Timetable) StepFreeWalks(ctx context.Context, w Walking) (*Walks, error) {
	return t.walks(ctx, w, true)
}

func (t *Timetable) walks(ctx context.Context, w Walking, stepFree bool) (*Walks, error) {
	graph, err := t.core().Graph(ctx, w, stepFree)
	if err != nil {
		return nil, err
	}
	return &Walks{t.table(), graph, w.Change}, nil
}

// Footpaths returns the walks from a stop with which a journey may start or end. They go both ways.
func (w *Walks) Footpaths(from StopIndex) []Edge {
	var edges []Edge
	for _, path := range w.graph.Footpaths.Of(from) {
		edges = append(edges, Edge{path.Stop, path.Walk.Takes()})
	}
	return edges
}

// Changes returns the stops at which one may board after alighting at a stop, that stop included, each with the least
// time for the change. The times hold for vehicles that no transfer names by route or trip.
func (w *Walks) Changes(from StopIndex) []Edge {
	return w.betweenStops(w.graph.Changes.Arcs(table.InnerStop(from)))
}

// ChangesInto is Changes backwards: the stops at which one may alight to board at a stop.
func (w *Walks) ChangesInto(to StopIndex) []Edge {
	return w.betweenStops(w.graph.ChangesInto.Arcs(table.InnerStop(to)))
}

// betweenStops returns the arcs that lead to ordinary stops, and leaves out the arcs to further inner stops.
func (w *Walks) betweenStops(all []table.Arc) (edges []Edge) {
	for _, edge := range all {
		if int(edge.Stop) < len(w.table.Stops) {
			edges = append(edges, Edge{StopIndex(edge.Stop), edge.Takes})
		}
	}
	return edges
}

// LeastChange returns a time that every change takes at least.
func (w *Walks) LeastChange() Seconds {
	if slices.ContainsFunc(w.table.Transfers, func(tr table.Transfer) bool { return tr.Kind == table.Timed }) {
		return 0
	}
	return Seconds(w.change / time.Second)
}
