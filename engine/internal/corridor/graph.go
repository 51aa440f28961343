package corridor

import (
	"slices"

	"perron/data"
	"perron/data/graph"
	"perron/engine/earliest"
	"perron/engine/internal/arrays"
	"perron/engine/internal/csa"
	"perron/engine/internal/latest"
)

// Stops are the stops at which a journey of a corridor can board or alight. They keep the view's order, in
// which neighbours lie together.
type Stops struct {
	numbers []Stop // by the view's stop

	// These are by Stop.
	inner     []csa.Stop
	departure []csa.Time
	isEnd     []bool // the stop is an origin or a target
}

// Len returns the length of an array by stop.
func (s *Stops) Len() int { return len(s.inner) }

// Of returns the corridor's number for one of the view's stops, or Nowhere.
func (s *Stops) Of(stop csa.Stop) Stop { return s.numbers[stop] }

// Departure returns the latest time at which one can board at a stop and still arrive, or Always.
func (s *Stops) Departure(stop Stop) csa.Time { return s.departure[stop] }

// number finds the stops, from the labels of the scans in both directions.
func (s *Stops) number(forward earliest.Reachable, back *latest.Scan) {
	v := forward.View
	s.numbers = arrays.Zeroed(s.numbers, v.Size())
	s.inner = append(s.inner[:0], v.Nowhere)
	s.departure = append(s.departure[:0], csa.Always)
	for stop := range csa.Stop(v.Size()) {
		switch {
		case stop == v.Nowhere:
		case forward.Ready[stop] <= back.Departure[stop]:
			s.add(stop, back.Departure[stop])
		case forward.Arrival[stop] <= back.Deadline[stop]:
			s.add(stop, csa.Always)
		}
	}
	s.isEnd = arrays.Zeroed(s.isEnd, s.Len())
	for _, way := range slices.Concat(v.Origins, v.Targets) {
		s.isEnd[s.Of(way.Stop)] = true
	}
	s.isEnd[Nowhere] = false
}

func (s *Stops) add(stop csa.Stop, departure csa.Time) {
	s.numbers[stop] = Stop(s.Len())
	s.inner = append(s.inner, stop)
	s.departure = append(s.departure, departure)
}

// Edge leads to a stop. It Takes the least time between the two vehicles.
type Edge struct {
	Stop  Stop
	Takes data.Seconds
	Walk  graph.Move
}

// Changes are the edges by which the earliest arrival at one stop makes the latest departure from another.
type Changes struct{ from, into edges }

// From returns the edges from alighting at a stop to boarding.
func (c *Changes) From(stop Stop) []Edge { return c.from.of(stop) }

// Into returns the edges from boarding at a stop back to alighting.
func (c *Changes) Into(stop Stop) []Edge { return c.into.of(stop) }

// edges holds the edges of all stops, stop after stop.
type edges struct {
	starts []int32
	edges  []Edge
}

func (e *edges) of(stop Stop) []Edge { return e.edges[e.starts[stop]:e.starts[stop+1]] }

func (c *Changes) list(forward earliest.Reachable, stops *Stops) {
	all, into := forward.View.ChangesInto, &c.into
	into.starts, into.edges = append(into.starts[:0], 0), into.edges[:0]
	for to, inner := range stops.inner {
		if departure := stops.departure[to]; departure != csa.Always {
			walks := all.Walks(inner)
			for i, arc := range all.Arcs(inner) {
				if forward.Arrival[arc.Stop]+arc.Takes <= departure {
					into.edges = append(into.edges, Edge{stops.Of(arc.Stop), arc.Takes, walks[i]})
				}
			}
		}
		into.starts = append(into.starts, int32(len(into.edges)))
	}
	c.from.reverse(into)
}

// reverse fills e with some other edges, each turned round. It is a counting sort.
func (e *edges) reverse(other *edges) {
	stops := len(other.starts) - 1
	e.starts = arrays.Zeroed(e.starts, stops+2)
	e.edges = arrays.Room(e.edges, len(other.edges))[:len(other.edges)]
	for _, edge := range other.edges {
		e.starts[edge.Stop+2]++
	}
	for i := 2; i < len(e.starts); i++ {
		e.starts[i] += e.starts[i-1]
	}
	for from := range Stop(stops) {
		for _, edge := range other.of(from) {
			next := &e.starts[edge.Stop+1]
			e.edges[*next] = Edge{from, edge.Takes, edge.Walk}
			*next++
		}
	}
}
