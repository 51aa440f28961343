package corridor

import (
	"slices"

	"perron/engine/internal/latest"
	"perron/engine/internal/network"
)

// Stops are those at which a journey of a corridor can board or alight. They keep the view's order, in
// which neighbours lie together.
type Stops struct {
	numbers []Stop // by the view's stop

	// These are by Stop.
	inner     []network.Stop
	departure []network.Time
	isEnd     []bool // it is an origin or a target
}

// Len returns the length of an array by stop.
func (s *Stops) Len() int { return len(s.inner) }

// Of returns the corridor's number for one of the view's stops, or Nowhere.
func (s *Stops) Of(stop network.Stop) Stop { return s.numbers[stop] }

// Departure returns the latest time at which one can board at a stop and still arrive, or Always.
func (s *Stops) Departure(stop Stop) network.Time { return s.departure[stop] }

// number finds the stops, from the labels of the scans in both directions.
func (s *Stops) number(reached network.Reached, back *latest.Scan) {
	v := reached.View
	s.numbers = network.Zeroed(s.numbers, v.Size())
	s.inner = append(s.inner[:0], v.Nowhere)
	s.departure = append(s.departure[:0], network.Always)
	for stop := range network.Stop(v.Size()) {
		switch {
		case stop == v.Nowhere:
		case reached.Ready[stop] <= back.Departure[stop]:
			s.add(stop, back.Departure[stop])
		case reached.Arrival[stop] <= back.Deadline[stop]:
			s.add(stop, network.Always)
		}
	}
	s.isEnd = network.Zeroed(s.isEnd, s.Len())
	for _, a := range slices.Concat(v.Origins, v.Targets) {
		s.isEnd[s.Of(a.Stop)] = true
	}
	s.isEnd[Nowhere] = false
}

func (s *Stops) add(stop network.Stop, departure network.Time) {
	s.numbers[stop] = Stop(s.Len())
	s.inner = append(s.inner, stop)
	s.departure = append(s.departure, departure)
}
