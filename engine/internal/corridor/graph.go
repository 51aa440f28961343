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
	Departure []csa.Time // the latest time at which one can board at the stop and still arrive, or Always
	IsEnd     []bool     // the stop is an origin or a target
}

// Len returns the length of an array by stop.
func (s *Stops) Len() int { return len(s.inner) }

// Of returns the corridor's number for one of the view's stops, or Nowhere.
func (s *Stops) Of(stop csa.Stop) Stop { return s.numbers[stop] }

// number finds the stops, from the labels of the scans in both directions.
func (s *Stops) number(forward earliest.Reachable, back *latest.Scan) {
	v := forward.View
	s.numbers = arrays.Zeroed(s.numbers, v.Size())
	s.inner = append(s.inner[:0], v.Nowhere)
	s.Departure = append(s.Departure[:0], csa.Always)
	for stop := range csa.Stop(v.Size()) {
		switch {
		case stop == v.Nowhere:
		case forward.Ready[stop] <= back.Departure[stop]:
			s.add(stop, back.Departure[stop])
		case forward.Arrival[stop] <= back.Deadline[stop]:
			s.add(stop, csa.Always)
		}
	}
	s.IsEnd = arrays.Zeroed(s.IsEnd, s.Len())
	for _, way := range slices.Concat(v.Origins, v.Targets) {
		s.IsEnd[s.Of(way.Stop)] = true
	}
	s.IsEnd[Nowhere] = false
}

func (s *Stops) add(stop csa.Stop, departure csa.Time) {
	s.numbers[stop] = Stop(s.Len())
	s.inner = append(s.inner, stop)
	s.Departure = append(s.Departure, departure)
}

// Edge leads to a stop. It Takes the least time between the two vehicles.
type Edge struct {
	Stop  Stop
	Takes data.Seconds
	Walk  graph.Move
}

// Edges holds the edges of all stops, stop after stop.
type Edges struct {
	starts []int32
	edges  []Edge
}

// Of returns the edges of a stop.
func (e *Edges) Of(stop Stop) []Edge { return e.edges[e.starts[stop]:e.starts[stop+1]] }

// listChanges finds the changes by which the earliest arrival at one stop makes the latest departure from another.
func (c *Corridor) listChanges(forward earliest.Reachable) {
	all, into, stops := forward.View.ChangesInto, &c.ChangesInto, &c.Stops
	into.starts, into.edges = append(into.starts[:0], 0), into.edges[:0]
	for to, inner := range stops.inner {
		if departure := stops.Departure[to]; departure != csa.Always {
			walks := all.Walks(inner)
			for i, arc := range all.Arcs(inner) {
				if forward.Arrival[arc.Stop]+arc.Takes <= departure {
					into.edges = append(into.edges, Edge{stops.Of(arc.Stop), arc.Takes, walks[i]})
				}
			}
		}
		into.starts = append(into.starts, int32(len(into.edges)))
	}
	c.Changes.reverse(into)
}

// reverse fills e with some other edges, each turned round. It is a counting sort.
func (e *Edges) reverse(other *Edges) {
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
		for _, edge := range other.Of(from) {
			next := &e.starts[edge.Stop+1]
			e.edges[*next] = Edge{from, edge.Takes, edge.Walk}
			*next++
		}
	}
}
