package pareto

import (
	"slices"

	"perron/engine/internal/arrays"
	"perron/engine/internal/corridor"
	"perron/engine/internal/csa"
	"perron/engine/journey"
)

// frontier is the forward pass that bounds the profile scan. It finds the counts with which one can
// be at each stop by each time. It keeps no journeys and no departure times, which makes it cheap, and
// it tells the profile scan exactly which labels can be part of an answer.
type frontier struct {
	step
	bounds *bounds
	end    csa.Time

	vectors   arena[vector]
	stops     []stopVectors
	riders    arena[counts]
	bags      []list // by run: the counts of the riders aboard
	lanes     lanes
	usesLanes bool
	// rivals are the counts of some journeys that arrive earliest. They may not belong in the set.
	rivals []counts
	// finished has the journeys that reach the destination. The journeys of earlier steps have the time Always.
	finished list
}

type stopVectors struct{ ready, alighted list }

// find returns the vectors, sorted by arrival, that arrive by end and that no known journey dominates.
func (f *frontier) find(s step, b *bounds, rivals, known []journey.Journey, end csa.Time) []vector {
	f.step, f.bounds, f.end = s, b, end
	f.start(rivals, known)
	scanBatches(&f.step, slices.All(f.Batches), runBags[counts]{&f.riders, f.bags}, f.scan)
	return slices.DeleteFunc(slices.Clone(f.vectors.of(f.finished)), func(v vector) bool { return v.at == csa.Always || f.isNeedless(v) })
}

// isNeedless reports whether a finished journey has nothing to offer but fewer rides, where rides are limited but no criterion.
func (f *frontier) isNeedless(v vector) bool {
	return f.shown != f.most && slices.ContainsFunc(f.vectors.of(f.finished), func(other vector) bool {
		isEqual := other.at == v.at && f.isNoWorse(v.counts, other.counts)
		return other.at <= v.at && f.isNoWorse(other.counts, v.counts) && (!isEqual || other.counts < v.counts)
	})
}

func (f *frontier) start(rivals, known []journey.Journey) {
	f.vectors.reset()
	f.riders.reset()
	f.lanes.reset(f.Corridor)
	// By rides, a bag is too small to be worth the look-up. And a later run of a lane may take fewer minutes.
	f.usesLanes = f.byHops && slices.Max(f.hopMinute[:]) == 0
	f.stops = arrays.Zeroed(f.stops, f.Stops.Len())
	f.bags = arrays.Zeroed(f.bags, len(f.Runs))
	f.finished, f.rivals = list{}, f.rivals[:0]
	for _, j := range rivals {
		if c, fits := f.of(j); fits {
			f.rivals = append(f.rivals, c)
		}
	}
	for _, j := range known {
		if c, fits := f.of(j); fits {
			f.insert(&f.finished, vector{c, csa.Always})
		}
	}
	for _, walk := range f.View.Direct {
		f.finish(f.walkVector(walk))
	}
	for _, a := range f.View.Origins {
		if stop := f.Stops.Of(a.Stop); stop != corridor.Nowhere {
			f.insert(&f.stops[stop].ready, vector{f.checked(f.onFoot(a.Move)), f.View.Start + a.Takes()})
		}
	}
}

// scan goes forwards over a batch, and reports whether anyone alighted who had not before.
func (f *frontier) scan(batch corridor.Batch) (changed bool) {
	for i := batch.From; i < batch.To; i++ {
		c, rest := &f.Connections[i], &f.bounds.connections[i]
		if ready := f.stops[c.From].ready; ready.len > 0 {
			f.board(c, f.vectors.of(ready), rest.boarding, batch.Instant)
		}
		if f.bags[c.Run].len == 0 {
			continue
		}
		bag := f.riders.of(f.bags[c.Run])
		if hop := f.aboard(c); hop != 0 {
			for k := range bag {
				bag[k] = f.checked(bag[k] + hop)
			}
		}
		if c.To == corridor.Nowhere {
			continue
		}
		for _, aboard := range bag {
			v := vector{f.checked(aboard + f.ride[c.Alighting]), c.Arrive}
			if !f.stopped() && !f.beaten(v, rest.alighted) && f.insert(&f.stops[c.To].alighted, v) {
				f.walk(c.To, v)
				changed = true
			}
		}
	}
	return changed
}

// board puts the riders who wait for a connection in the bag of its run. Their counts will grow by at least rest.
func (f *frontier) board(c *corridor.Connection, waiting []vector, rest counts, instant bool) {
	if waiting[0].at > c.Depart {
		return
	}
	served := csa.Always
	if f.usesLanes && !instant {
		served = f.lanes.serve(c)
	}
	for k := len(waiting) - 1; k >= 0 && waiting[k].at > served; k-- {
		if v := waiting[k]; v.at <= c.Depart && !f.stopped() && !f.beaten(v, rest) {
			f.addToBag(&f.bags[c.Run], v.counts+f.ride[c.Boarding])
		}
	}
}

// beaten reports whether a finished journey dominates every journey that begins with v, or all of those have too many
// rides. The counts of v will grow by at least rest.
func (f *frontier) beaten(v vector, rest counts) bool {
	least := f.sum(v.counts, rest)
	if !f.allows(least) {
		return true
	}
	for _, rival := range f.rivals {
		if rival.within(least, f.guards) && rival != least {
			return true
		}
	}
	finished := f.vectors.of(f.finished)
	f.work += int64(len(finished))
	for _, other := range finished {
		if other.at >= v.at {
			break
		}
		if other.counts.within(least, f.guards) {
			return true
		}
	}
	return false
}

// walk takes a new vector of a stop to the destination, and along the stop's changes: limited walking.
func (f *frontier) walk(stop corridor.Stop, v vector) {
	for _, a := range f.Targets(stop) {
		f.finish(vector{v.counts + f.onFoot(a.Move), v.at + a.Takes()})
	}
	for _, edge := range f.Changes.Of(stop) {
		if at := v.at + edge.Takes; at <= f.Stops.Departure[edge.Stop] {
			next := vector{f.checked(v.counts + f.onFoot(edge.Walk)), at}
			if !f.beaten(next, f.bounds.stops[edge.Stop].boarding) {
				f.insert(&f.stops[edge.Stop].ready, next)
			}
		}
	}
}

func (f *frontier) finish(v vector) {
	if v.at <= f.end {
		f.insert(&f.finished, vector{f.checked(v.counts), v.at})
	}
}

func (f *frontier) bytes() int64 { return f.vectors.bytes + f.riders.bytes }
