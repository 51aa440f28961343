package pareto

import (
	"perron/engine/internal/corridor"
	"perron/engine/internal/network"
)

// step is what the passes of one step of a search work on: they read the corridor and the packing, and
// charge their work to the meter.
type step struct {
	*corridor.Corridor
	packing
	*meter
}

// checked ends the search if a counter has run into its guard bit.
func (s *step) checked(c counts) counts {
	if c&s.guards != 0 {
		s.stop(CounterLimit)
	}
	return c
}

// scanBatch does a pass over a batch, and repeats the pass over an instant batch until nothing changes. Each repeat starts
// from the bags that the batch's runs had before. So nobody who boards late in the batch rides a run's earlier hops.
func scanBatch[V any](s *step, batch corridor.Batch, store *arena[V], bags []list, pass func(corridor.Batch) (changed bool)) {
	s.work += int64(batch.To - batch.From)
	if s.stopped() {
		return
	}
	if !batch.Instant {
		pass(batch)
		return
	}
	connections := s.Connections[batch.From:batch.To]
	before := make([]list, len(connections))
	for i, c := range connections {
		before[i] = bags[c.Run]
	}
	for changed := true; changed && !s.stopped(); {
		for i, c := range connections {
			bags[c.Run] = store.clone(before[i])
		}
		changed = pass(batch)
	}
}

// walkVector returns the vector of walking all the way.
func (s *step) walkVector(w network.DirectWalk) vector {
	return vector{s.onFoot(w.Walk), s.View.Start + w.Walk.Takes()}
}
