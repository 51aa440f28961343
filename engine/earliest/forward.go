// Package earliest is the Connection Scan Algorithm of Dibbelt, Pajor, Strasser and Wagner, for the journey that
// arrives earliest. Read forward.go first: it has the whole algorithm. The other files make the scan quicker, limit
// its rides, and choose among journeys that arrive equally early.
//
// The package works on the engine's internal types. Programs reach it through engine.Planner.
package earliest

import (
	"context"

	"perron/engine/internal/arrays"
	"perron/engine/internal/csa"
	"perron/engine/internal/network"
	"perron/engine/internal/rebuild"
	"perron/engine/internal/view"
)

// A connection is one vehicle's hop to its next stop. In the order of time, whatever leads to a connection comes
// before that connection. So one pass finds all that can be reached, with no queue and no graph:
//
//	make ready the origin's stops, and the stops a walk away
//	for each connection c from the asked time on:             the starting criterion
//	    stop if c leaves after the best arrival so far        the stopping criterion
//	    if c's run is boarded, or its stop is ready in time:
//	        mark the run as boarded
//	        if c is the earliest vehicle at its next stop:    limited walking
//	            make ready each stop that one can change to from there
//
// The paper takes one connection at a time. Here the connections come a period of two minutes at a time. A period
// has a few blocks, and nobody can change between two connections of one block. So the scan rides a whole block, in
// parts of up to 64 connections, and only then walks on from the stops that the block has improved.

// Scan finds the earliest times at which one can be at the stops. It keeps its memory from one query to
// the next. The zero value is ready for Start.
type Scan struct {
	labels
	period csa.Time      // the first period that has not been scanned
	best   csa.Time      // the earliest arrival at the destination so far
	usable csa.Selection // the connections that some journey from the origin can use

	supply  supply  // gives the scan its blocks, less what cannot lead to the destination
	limited limited // scans the blocks in the place of the labels, if the view limits the rides
	chooser chooser
}

// labels is what a scan knows so far.
type labels struct {
	view *view.View
	// Footpaths cut at a radius are not transitively closed, so each stop has two labels where the paper has one.
	// Otherwise an early arrival on foot would hide a later arrival by vehicle, from which one may still walk on.
	arrival []csa.Time // by stop: the earliest arrival by vehicle
	ready   []csa.Time // by stop: the earliest time at which one can board
	boarded csa.RunSet // the runs that one can be aboard
	sweep   csa.Sweep  // hands out the parts of a block, and lists the stops that improve
}

// Start sets the scan at the origin of a view.
func (s *Scan) Start(n *network.Network, v *view.View) {
	s.view = v
	s.arrival = arrays.Fill(s.arrival, v.Size(), csa.Never)
	s.arrival[v.Nowhere] = csa.Always // so that no hop improves it
	s.ready = arrays.Fill(s.ready, v.Size(), csa.Never)
	s.boarded = s.boarded.Emptied(v.NumRuns())
	s.sweep.Start(v.RegionsOf(v.Origins), v.Around)
	for _, way := range v.Origins {
		s.ready[way.Stop] = min(s.ready[way.Stop], v.Start+way.Takes())
	}
	s.period = csa.PeriodOf(v.Start) // the starting criterion
	s.best = v.ArrivalOnFoot()
	s.usable.Reset()
	s.limited.start(n, &s.labels)
	s.supply.start(n, s)
}

// Arrival scans until the earliest arrival at the destination is known, and returns that time if there is a journey.
// A caller who will go on to scan Until some slack after the arrival saves time by giving that slack here.
func (s *Scan) Arrival(ctx context.Context, slack csa.Time) (at csa.Time, found bool, err error) {
	defer s.supply.rest()
	for s.period <= min(s.best, s.view.Limit) { // the stopping criterion
		if err := ctx.Err(); err != nil {
			return s.best, false, err
		}
		s.scanPeriod(s.supply.towardDestination(ctx, slack))
	}
	return s.best, s.best <= s.view.Limit, nil
}

// scanPeriod scans the blocks of the next period, in their order.
func (s *Scan) scanPeriod(blocks []csa.Block) {
	for i := range blocks {
		if s.view.MostRides == 0 {
			s.usable.Add(s.scanBlock(&blocks[i]))
		} else {
			s.usable.Add(s.limited.scanBlock(&blocks[i]))
		}
	}
	s.best = min(s.best, s.atDestination())
	s.period += csa.PeriodLength
}

// scanBlock rides a block's connections, and then walks on. It returns the connections that can be used.
// Only a block of hops that take no time is ever repeated.
func (l *labels) scanBlock(block *csa.Block) csa.Block {
	csa.Repeat(block.Instant, block.Runs, &l.boarded, func() bool {
		l.sweep.Forward(block, l.ride)
		l.walk()
		return l.sweep.HasImproved()
	})
	return l.sweep.Kept()
}

// ride is the paper's loop. It returns a bit for each connection of a part that can be used.
func (l *labels) ride(part *csa.Part, hour csa.Time) (usable uint64) {
	for i, c := range part.All() {
		if !l.boarded.Get(c.Run) {
			if l.ready[c.From] > c.Departure(hour) {
				continue // the vehicle leaves before anybody is there
			}
			l.boarded.Set(c.Run, true)
		}
		usable |= 1 << i
		arrival, before := c.Arrival(hour), l.arrival[c.To]
		l.arrival[c.To] = min(arrival, before)
		l.sweep.NoteIf(c.To, arrival < before)
	}
	return usable
}

// walk follows the changes from the stops whose arrival has improved, and from no others: limited walking.
// Waiting at the same stop for another vehicle is a change too.
func (l *labels) walk() {
	ready := l.ready
	for stop, changes := range l.sweep.Improved(l.view.Changes) {
		arrival := l.arrival[stop]
		for _, change := range changes {
			ready[change.Stop] = min(ready[change.Stop], arrival+change.Takes)
		}
	}
}

// atDestination returns the earliest arrival at the destination by a vehicle and a last walk.
func (l *labels) atDestination() csa.Time {
	best := csa.Never
	for _, way := range l.view.Targets {
		best = min(best, l.arrival[way.Stop]+way.Takes())
	}
	return best
}

// Journey scans, and returns the journey that arrives earliest, then has the fewest rides, then leaves latest.
//
// As in the paper, a journey is a chain of journey pointers, each of which says where to board a run and where to
// leave it. The paper sets the pointers during the scan, but the first way found often has needless rides. So the
// chooser sets them afterwards, going backwards over the connections that could be used.
func (s *Scan) Journey(ctx context.Context) (plan rebuild.Plan, found bool, err error) {
	v, c := s.view, &s.chooser
	if _, found, err = s.Arrival(ctx, 0); !found {
		return plan, false, err
	}
	if v.ArrivalOnFoot() == s.best {
		return rebuild.OnFoot(v, v.Direct[0]), true, nil
	}
	if err := c.setPointers(ctx, s.reachable()); err != nil {
		return plan, false, err
	}
	var rides []rebuild.Ride
	for i := c.best.first; i != 0; i = c.pointers[i].next {
		rides = append(rides, rebuild.Ride{Board: c.pointers[i].board.In(c.Blocks), Exit: c.pointers[i].exit.In(c.Blocks)})
	}
	target := v.Targets.At(rides[len(rides)-1].Exit.To)[0]
	return rebuild.FromScan(v, c.best.origin, rides, target), true, nil
}
