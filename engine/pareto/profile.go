package pareto

import (
	"slices"

	"perron/data/graph"
	"perron/engine/internal/arrays"
	"perron/engine/internal/corridor"
	"perron/engine/internal/csa"
	"perron/engine/internal/ends"
	"perron/engine/internal/rebuild"
	"perron/engine/journey"
)

// profiles is the multicriteria profile scan.
type profiles struct {
	step
	judge judge

	labels   arena[label]
	stops    []stopProfiles
	bags     []list // by run
	pointers []pointer
}

// judge tells a profile scan which labels it needs, and keeps the journeys that it finds.
type judge interface {
	// deadline returns the latest arrival that is of use to riders who alight from a connection.
	deadline(corridor.ConnectionIndex) csa.Time
	needBoarding(corridor.Stop, label) bool
	needAlighting(corridor.Stop, label) bool
	consider(answer)
	// overflown is told that a label was dropped, since its counts did not fit.
	overflown()
}

// answer is a whole journey. Its label's time is its departure.
type answer struct {
	label
	origin ends.Way
}

// stopProfiles are the ways on from a stop, for riders about to board and for riders who alight.
type stopProfiles struct{ boarding, alighting list }

// scanAll goes over a step's corridor.
func (p *profiles) scanAll(s step, j judge) {
	p.step, p.judge = s, j
	p.labels.reset()
	p.stops = arrays.Zeroed(p.stops, p.Stops.Len())
	p.bags = arrays.Zeroed(p.bags, len(p.Runs))
	p.pointers = p.pointers[:0]
	scanBatches(&p.step, slices.Backward(p.Batches), runBags[label]{&p.labels, p.bags}, p.scan)
}

// scan is the paper's loop over a batch, the last connection first. Of the three ways on from a connection,
// staying aboard is in its run's bag already. It reports whether any profile gained a label.
func (p *profiles) scan(batch corridor.Batch) (changed bool) {
	for i := batch.To - 1; i >= batch.From; i-- {
		c := &p.Connections[i]
		if p.stops[c.To].alighting.len > 0 || p.Stops.IsEnd[c.To] {
			if deadline := p.judge.deadline(i); deadline >= c.Arrive {
				p.walkToTarget(i)
				p.transfer(i, deadline)
			}
		}
		if p.bags[c.Run].len == 0 {
			continue
		}
		p.addHop(c)
		if c.From != corridor.Nowhere && p.board(i) {
			changed = true
		}
	}
	return changed
}

// walkToTarget puts in the bag the labels that end the journey after a connection.
func (p *profiles) walkToTarget(i corridor.ConnectionIndex) {
	c := &p.Connections[i]
	for k, a := range p.Targets(c.To) {
		p.alight(i, label{counts: p.onFoot(a.Move), arrive: c.Arrive + a.Takes(), seconds: int32(a.Takes()), next: ^pointerIndex(k)})
	}
}

// transfer puts in the bag the profile of a connection's next stop, as far as its labels can be caught.
func (p *profiles) transfer(i corridor.ConnectionIndex, deadline csa.Time) {
	c := &p.Connections[i]
	for _, l := range p.labels.of(p.stops[c.To].alighting) {
		if l.by >= c.Arrive && l.arrive <= deadline && !p.stopped() {
			p.alight(i, l)
		}
	}
}

// alight puts in the bag a label for riders who alight from a connection.
func (p *profiles) alight(i corridor.ConnectionIndex, l label) {
	c := &p.Connections[i]
	l.by, l.exit = 0, i
	l.addRide(&p.packing, c.Alighting)
	if l.counts&p.guards == 0 {
		p.insert(&p.bags[c.Run], l)
	} else {
		p.judge.overflown()
	}
}

// addHop counts a connection in the labels of its bag, and drops the labels that overflow.
func (p *profiles) addHop(c *corridor.Connection) {
	hop, bag := p.aboard(c), &p.bags[c.Run]
	if hop == 0 {
		return
	}
	labels, kept := p.labels.of(*bag), 0
	for _, l := range labels {
		l.counts += hop
		if l.counts&p.guards == 0 {
			labels[kept] = l
			kept++
		} else {
			p.judge.overflown()
		}
	}
	bag.len = int32(kept)
}

// board offers the labels of the bag to the profile of a connection's first stop, and reports whether any
// entered the profile. Only the labels that enter are taken along the stop's changes: the paper's limited walking.
func (p *profiles) board(i corridor.ConnectionIndex) (entered bool) {
	c := &p.Connections[i]
	for _, l := range p.labels.of(p.bags[c.Run]) {
		ride := pointer{i, l.exit, l.next}
		l.addRide(&p.packing, c.Boarding)
		l.by, l.next = c.Depart, pointerIndex(len(p.pointers))
		if !p.stopped() && p.judge.needBoarding(c.From, l) && p.insert(&p.stops[c.From].boarding, l) {
			p.pointers = append(p.pointers, ride)
			p.walkBack(c.From, &l)
			entered = true
		}
	}
	return entered
}

// walkBack takes a new label of a stop to the origin, and back along the stop's changes.
func (p *profiles) walkBack(stop corridor.Stop, l *label) {
	for _, a := range p.Origins(stop) {
		p.judge.consider(answer{l.after(p.onFoot(a.Move), a.Takes()), a})
	}
	for _, edge := range p.ChangesInto.Of(stop) {
		earlier := l.after(p.onFoot(edge.Walk), edge.Takes)
		if edge.Walk.Kind() != graph.NoMove {
			earlier.seconds++ // staying put beats a walk that fits in the change time
		}
		if p.judge.needAlighting(edge.Stop, earlier) {
			p.insert(&p.stops[edge.Stop].alighting, earlier)
		}
	}
}

// extract returns an answer's journey, by following its pointers.
func (p *profiles) extract(a answer) journey.Journey {
	var rides []rebuild.Ride
	next := a.next
	for ; next >= 0; next = p.pointers[next].next {
		rides = append(rides, rebuild.Ride{Board: p.Hop(p.pointers[next].board), Exit: p.Hop(p.pointers[next].exit)})
	}
	target := p.View.Targets.At(rides[len(rides)-1].Exit.To)[^next]
	return rebuild.FromScan(p.View, a.origin, rides, target).Journey()
}

func (p *profiles) bytes() int64 {
	const growing = 4 // an array that grows has old copies about, until they are collected
	return p.labels.bytes + growing*bytesOf(p.pointers)
}
