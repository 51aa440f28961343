package network

import (
	"context"
	"time"

	"perron/data"
	"perron/data/graph"
	"perron/engine/internal/hours"
	"perron/engine/journey"
)

// graphs holds the graphs of a timetable under one way of walking. Each graph is made when it is first asked for.
type graphs struct {
	walking  data.Walking
	stepFree bool // the walks keep off the steps of a map
	walker   *graph.Walker
	planned  map[variant]*graph.Graph
	layers   map[variant]*graph.Layers

	live     *data.Live // the last live times that a query had
	withLive map[variant]*graph.Graph
}

// variant tells the graphs of one way of walking apart. The zero value is the usual graph.
type variant struct {
	long bool // for horizons of over a day
	open bool // for live runs that need stops or edges which the usual graph lacks
}

// useWalking switches to the graph of some settings. The order of an hour depends on its changes, so other
// settings need new hours.
func (n *Network) useWalking(ctx context.Context, w data.Walking, stepFree bool) error {
	if w == (data.Walking{}) {
		w = n.Timetable.DefaultWalking()
	}
	stepFree = stepFree && n.walksOnStreets()
	if n.graphs.walker != nil && w == n.graphs.walking && stepFree == n.graphs.stepFree {
		return nil
	}
	defer n.addTime(time.Now())
	g, err := graph.New(ctx, n.Timetable, w, stepFree)
	if err != nil {
		return err
	}
	n.graphs = graphs{walking: w, stepFree: stepFree, planned: map[variant]*graph.Graph{{}: g}, layers: map[variant]*graph.Layers{}}
	n.graphs.walker = g.NewWalker()
	n.Hours.Drop(func(hours.Key) bool { return true })
	return nil
}

func (n *Network) walksOnStreets() bool { return n.Timetable.DefaultWalking() != data.DefaultWalking() }

// useLive switches to some live times, unless they are nil. It drops the hours that earlier live times had changed.
func (n *Network) useLive(live *data.Live) error {
	if live == nil || live == n.graphs.live {
		return nil
	}
	if err := n.graphs.planned[variant{}].CheckLive(live); err != nil {
		return err
	}
	n.graphs.live, n.graphs.withLive = live, map[variant]*graph.Graph{}
	n.Hours.Drop(func(key hours.Key) bool { return key.Graph.IsLive() })
	return nil
}

// graphOn returns a variant of the graph: on the live times that are in use or, if live is nil, on the timetable.
func (n *Network) graphOn(ctx context.Context, live *data.Live, which variant) (*graph.Graph, error) {
	g, err := n.plannedGraph(ctx, which)
	if live == nil || err != nil {
		return g, err
	}
	if n.graphs.withLive[which] == nil {
		n.graphs.withLive[which] = g.With(live)
	}
	return n.graphs.withLive[which], nil
}

func (n *Network) plannedGraph(ctx context.Context, which variant) (*graph.Graph, error) {
	if g := n.graphs.planned[which]; g != nil {
		return g, nil
	}
	simpler := variant{open: which.open && which.long}
	g, err := n.plannedGraph(ctx, simpler)
	if err != nil {
		return nil, err
	}
	defer n.addTime(time.Now())
	if which.long {
		g, err = g.For(journey.LongestHorizon)
	} else {
		g, err = g.Opened(ctx)
	}
	if err == nil {
		n.graphs.planned[which] = g
	}
	return g, err
}

// layersOf returns the layers of a graph that has been made. They hold on any live times.
func (n *Network) layersOf(which variant) *graph.Layers {
	if n.graphs.layers[which] == nil {
		defer n.addTime(time.Now())
		n.graphs.layers[which] = n.graphs.planned[which].Layers()
	}
	return n.graphs.layers[which]
}

// patternsOf returns the patterns of the timetable, which are the same for all its graphs.
func (n *Network) patternsOf(g *graph.Graph) *graph.Patterns {
	if n.patterns == nil {
		defer n.addTime(time.Now())
		n.patterns = g.NewPatterns()
	}
	return n.patterns
}
