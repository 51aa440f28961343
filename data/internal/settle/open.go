package settle

import (
	"context"
	"slices"

	"perron/data/internal/table"
)

// Open is a graph that holds for any run: at any times, and at any stops. The usual graph is smaller, since it holds
// only for the runs of the timetable.
type Open struct {
	table.Graph
	// Classes has the inner stops for runs that the rules name by their route alone.
	Classes map[RouteAt]table.InnerStop
}

// RouteAt is the vehicles of a route that leave a stop, or else that arrive there.
type RouteAt struct {
	Route  table.RouteIndex
	Stop   table.StopIndex
	Boards bool
}

// OpenGraph is like Graph, but returns an Open graph.
func OpenGraph(ctx context.Context, t *table.Table, paths table.Footpaths, walkBetween func(a, b table.StopIndex) table.Move, w table.Walking) (Open, error) {
	s := newSettler(t, paths, walkBetween, w)
	s.isOpen = true
	graph, err := s.settle(ctx)
	open := Open{graph, map[RouteAt]table.InnerStop{}}
	for _, d := range []*side{&s.arrivals, &s.departures} {
		for key, class := range d.classes {
			if key == (classKey{stop: key.stop, route: key.route}) {
				open.Classes[RouteAt{key.route, key.stop, d.boards}] = class.inner
			}
		}
	}
	return open, err
}

// classifyAnyRun makes a class for each route at each stop where a rule names the route, whether or not the route calls
// there.
func (s *settler) classifyAnyRun() {
	classify := func(d *side, named table.Side) {
		if named.Route == table.None {
			return
		}
		for _, stop := range s.StopsOf(named.Node) {
			namedCall{side: d, stop: stop, route: named.Route}.class()
		}
	}
	for _, rule := range s.Transfers {
		classify(&s.arrivals, rule.From)
		classify(&s.departures, rule.To)
	}
}

// serving returns, by stop, whether riders may get on and whether they may get off. In an open graph they may do both
// at every stop.
func (s *settler) serving() (boards, alights []bool) {
	if !s.isOpen {
		return s.Serving()
	}
	everywhere := slices.Repeat([]bool{true}, len(s.Stops))
	return everywhere, everywhere
}
