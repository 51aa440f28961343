package network

import "context"

// hourBuilder holds the room in which hours are laid out. It goes over the runs once, and writes each
// connection straight to its place.
//
// It fills each period from its end, the last run first. Only when it has a run's later connections of a period
// does it know whether the earlier ones belong in the head.
type hourBuilder struct {
	runs   hourRuns
	hops   runHops
	head   head
	bodies [periodsPerHour]body
	slab   slab
}

// build returns an hour, or nil if it is cancelled.
func (b *hourBuilder) build(ctx context.Context, key hourKey) *hour {
	b.hops.start(key)
	b.head.start(key)
	for period := range b.bodies {
		b.bodies[period].start(key.graph.Regions())
	}
	for run := range b.runs.backward(key) {
		if ctx.Err() != nil {
			return nil
		}
		b.hops.list(run)
		b.placeRun()
	}
	h := &hour{key: key, periods: b.head.blocks(&b.slab)}
	for period := range b.bodies {
		if parts := b.bodies[period].finish(); len(parts) > 0 {
			h.periods[period] = append(h.periods[period], Block{Parts: parts})
		}
	}
	h.count()
	return h
}

// placeRun puts the connections of the run in hand into the bodies, but for those that belong in a head.
func (b *hourBuilder) placeRun() {
	hops, regions := b.hops.all, b.hops.furtherRegions()
	headUntil := Never // the run is in the head from this time up to the feeder after it
	for i := len(hops) - 1; i >= 0; i-- {
		hop := &hops[i]
		period := uint32(hop.Departure(0)) / PeriodLength
		start := Time(period * PeriodLength)
		if b.head.feedsAt(&hop.Connection) < start+PeriodLength {
			headUntil = start
		}
		if hop.Departure(0) >= headUntil {
			b.head.add(hop, b.hops.regions())
			continue
		}
		body := &b.bodies[period]
		if body.free == 0 {
			body.turn(b.slab.take(), &b.hops)
		}
		body.prepend(hop, regions)
	}
}
