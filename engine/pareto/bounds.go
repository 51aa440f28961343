package pareto

import (
	"slices"

	"perron/engine/internal/arrays"
	"perron/engine/internal/corridor"
	"perron/engine/internal/csa"
)

// bounds is the backward pass that finds the least of each count that is still to come from anywhere
// in the corridor. Each count is minimised separately, so there may be no one way that has all those minima.
// They still tell, far from the destination, that a known journey will dominate whatever follows a beginning.
type bounds struct {
	step
	connections []rest
	stops       []rest
	runs        csa.ByRun[corridor.Run, counts]
}

// rest has the least counts that are still to come, for riders about to board and for riders who have alighted.
type rest struct{ boarding, alighted counts }

func (b *bounds) find(s step) {
	b.step = s
	b.connections = arrays.Room(b.connections, len(b.Connections))[:len(b.Connections)]
	b.stops = arrays.Fill(b.stops, b.Stops.Len(), rest{b.most, b.most})
	b.runs = arrays.Fill(b.runs, len(b.Runs), b.most)
	for _, a := range b.View.Targets {
		if stop := b.Stops.Of(a.Stop); stop != corridor.Nowhere {
			b.stops[stop].alighted = b.least(b.stops[stop].alighted, b.sum(0, b.onFoot(a.Move)))
		}
	}
	scanBatches(&b.step, slices.Backward(b.Batches), &b.runs, b.scan)
}

// scan goes backwards over a batch, and reports whether it lowered the bound of a boarding.
func (b *bounds) scan(batch corridor.Batch) (changed bool) {
	for i := batch.To - 1; i >= batch.From; i-- {
		c := &b.Connections[i]
		alighted := b.stops[c.To].alighted
		aboard := b.least(b.runs[c.Run], b.sum(alighted, b.ride[c.Alighting]))
		aboard = b.sum(aboard, b.aboard(c))
		boarding := b.sum(aboard, b.ride[c.Boarding])
		b.runs[c.Run], b.connections[i] = aboard, rest{boarding, alighted}

		if stop := &b.stops[c.From]; c.From != corridor.Nowhere && !stop.boarding.within(boarding, b.guards) {
			stop.boarding = b.least(stop.boarding, boarding)
			b.walkBack(c.From, boarding)
			changed = true
		}
	}
	return changed
}

func (b *bounds) walkBack(stop corridor.Stop, boarding counts) {
	for _, edge := range b.ChangesInto.Of(stop) {
		before, rest := &b.stops[edge.Stop].alighted, b.sum(boarding, b.onFoot(edge.Walk))
		*before = b.least(*before, rest)
	}
}
