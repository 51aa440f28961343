package pareto

import (
	"iter"

	"perron/engine/internal/corridor"
	"perron/engine/internal/csa"
	"perron/engine/internal/ends"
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

// scanBatches takes a pass over a corridor's batches, until the search is stopped. An instant batch may be scanned
// several times: see csa.Repeat.
func scanBatches[Label any](s *step, batches iter.Seq2[int, corridor.Batch], runs csa.RunLabels[corridor.Run, Label], scan func(corridor.Batch) bool) {
	for _, batch := range batches {
		s.work += int64(batch.To - batch.From)
		csa.Repeat(batch.Instant, s.RunsOf(batch), runs, func() bool { return !s.stopped() && scan(batch) })
	}
}

// runBags is the csa.RunLabels of a pass in which each run has a bag. A pass changes a bag in place, so a bag is
// copied on its way in and out.
type runBags[V any] struct {
	store *arena[V]
	bags  []list
}

func (b runBags[V]) Get(run corridor.Run) list { return b.store.clone(b.bags[run]) }

func (b runBags[V]) Set(run corridor.Run, bag list) { b.bags[run] = b.store.clone(bag) }

// walkVector returns the vector of walking all the way.
func (s *step) walkVector(w ends.Direct) vector {
	return vector{s.onFoot(w.Move), s.View.Start + w.Takes()}
}
