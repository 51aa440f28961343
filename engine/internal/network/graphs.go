package network

import (
	"context"
	"time"

	"perron/data"
	"perron/data/graph"
	"perron/engine/journey"
)

// graphs are those of a timetable under one way of walking. Each is made when it is first asked for.
type graphs struct {
	walking  data.Walking
	stepFree bool // its walks keep off the steps of a map
	planned  map[variant]*graph.Graph
	layers   map[variant]*graph.Layers

	live     *data.Live // the last that a query had
	withLive map[variant]*graph.Graph
}

// variant tells the graphs of one way of walking apart. The zero value is the usual one.
type variant struct {
	long bool // for horizons of over a day
	open bool // for live runs that the usual one may not hold for
}

// useWalking takes the graph of some settings. The order of an hour depends on its changes, so other
// settings need new hours.
func (n *Network) useWalking(ctx context.Context, w data.Walking, stepFree bool) error {
	if w == (data.Walking{}) {
		w = n.Timetable.DefaultWalking()
	}
	stepFree = stepFree && n.walksOnStreets()
	if n.walker != nil && w == n.graphs.walking && stepFree == n.graphs.stepFree {
		return nil
	}
	defer n.prepared(time.Now())
	g, err := graph.New(ctx, n.Timetable, w, stepFree)
	if err != nil {
		return err
	}
	n.graphs = graphs{walking: w, stepFree: stepFree, planned: map[variant]*graph.Graph{{}: g}, layers: map[variant]*graph.Layers{}}
	n.walker, n.hours, n.trail = g.NewWalker(), nil, trail{}
	return nil
}

func (n *Network) walksOnStreets() bool { return n.Timetable.DefaultWalking() != data.DefaultWalking() }

// useLive takes some live times, unless they are nil. The hours that the last ones had changed are dropped.
func (n *Network) useLive(live *data.Live) error {
	if live == nil || live == n.graphs.live {
		return nil
	}
	if err := n.graphs.planned[variant{}].CheckLive(live); err != nil {
		return err
	}
	n.graphs.live, n.graphs.withLive = live, map[variant]*graph.Graph{}
	n.drop(func(key hourKey) bool { return key.graph.IsLive() })
	return nil
}

// graphOn returns one on the live times that are in use, or on none.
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
	defer n.prepared(time.Now())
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

// layersOf returns those of a graph that has been made. They hold on any live times.
func (n *Network) layersOf(which variant) *graph.Layers {
	if n.graphs.layers[which] == nil {
		defer n.prepared(time.Now())
		n.graphs.layers[which] = n.graphs.planned[which].Layers()
	}
	return n.graphs.layers[which]
}

// patternsOf returns those of the timetable, which are the same for all its graphs.
func (n *Network) patternsOf(g *graph.Graph) *graph.Patterns {
	if n.patterns == nil {
		defer n.prepared(time.Now())
		n.patterns = g.NewPatterns()
	}
	return n.patterns
}
