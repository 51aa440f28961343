package corridor

import (
	"slices"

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
