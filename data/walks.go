package data

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"perron/data/internal/compile"
	"perron/data/internal/limits"
	"perron/data/internal/table"
)

// Seconds is a length of time.
type Seconds = table.Seconds

// Walking is how a traveller gets from stop to stop on foot: Radius is the longest footpath in
// metres, Speed is in km/h, and Change is the least time between two vehicles.
type Walking = table.Walking

// DefaultWalking returns 500 m at 5 km/h, with 2 minutes to change.
func DefaultWalking() Walking { return table.DefaultWalking }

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
	settled
	change time.Duration
}

type settled = table.Settled

// Walks returns the ways on foot. Those for the default settings are compiled in. Others are worked
// out on each call, which takes about a tenth of a second for a country.
func (t *Timetable) Walks(ctx context.Context, w Walking) (*Walks, error) {
	if w == table.DefaultWalking {
		return &Walks{table.Settle(t.table, t.zones, &t.table.Graph), w.Change}, nil
	}
	if err := CheckWalking(w); err != nil {
		return nil, err
	}
	graph, err := compile.Graph(ctx, t.table, w)
	if errors.As(err, &limits.Error{}) {
		return nil, fmt.Errorf("%w with this radius: %w", ErrFeed, err)
	} else if err != nil {
		return nil, err
	}
	return &Walks{table.Settle(t.table, t.zones, &graph), w.Change}, nil
}

// Footpaths returns the walks from a stop with which a journey may start or end. They go both ways.
func (w *Walks) Footpaths(from StopIndex) []Edge {
	_, graph := table.Parts(w)
	var edges []Edge
	for _, path := range graph.Footpaths.Of(from) {
		edges = append(edges, Edge{path.Stop, path.Walk.Takes()})
	}
	return edges
}

// Changes returns the stops, itself included, at which one may board after alighting at a stop, with
// the least time between the two. That holds for the vehicles that no transfer names by route or trip.
func (w *Walks) Changes(from StopIndex) []Edge {
	t, graph := table.Parts(w)
	return betweenStops(t, graph.Changes.Arcs(table.InnerStop(from)))
}

// ChangesInto is Changes backwards: the stops at which one may alight to board at a stop.
func (w *Walks) ChangesInto(to StopIndex) []Edge {
	t, graph := table.Parts(w)
	return betweenStops(t, graph.ChangesInto.Arcs(table.InnerStop(to)))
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
	t, _ := table.Parts(w)
	if slices.ContainsFunc(t.Transfers, func(tr table.Transfer) bool { return tr.Kind == table.Timed }) {
		return 0
	}
	return Seconds(w.change / time.Second)
}
