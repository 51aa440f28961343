package hours

import (
	"context"

	"perron/engine/internal/csa"
)

// builder lays out hours, and keeps its memory from one hour to the next. It goes over the runs once, and writes each
// connection straight to its place.
//
// Each period is filled from its end, the last run first, since a run's later connections in a period decide whether
// its earlier connections belong in the head.
type builder struct {
	runs   hourRuns
	hops   runHops
	head   head
	bodies [periodsPerHour]body
	pool   sheetPool
}

// build returns an hour, or nil if the context is cancelled.
func (b *builder) build(ctx context.Context, key Key) *hour {
	b.hops.start(key)
	b.head.start(key)
	for period := range b.bodies {
		b.bodies[period].start(key.Graph.Regions())
	}
	for run := range b.runs.backward(key) {
		if ctx.Err() != nil {
			return nil
		}
		b.hops.list(run)
		b.placeRun()
	}
	h := &hour{key: key, periods: b.head.blocks(&b.pool)}
	for period := range b.bodies {
		if parts := b.bodies[period].finish(); len(parts) > 0 {
			h.periods[period] = append(h.periods[period], csa.Block{Parts: parts})
		}
	}
	h.count()
	return h
}

// placeRun puts each connection of the run in hand into the head or the body of its period.
func (b *builder) placeRun() {
	hops, regions := b.hops.all, b.hops.furtherRegions()
	headUntil := csa.Never // the start of the period of the feeder that was met last
	for i := len(hops) - 1; i >= 0; i-- {
		hop := &hops[i]
		period := uint32(hop.Departure(0)) / csa.PeriodLength
		start := csa.Time(period * csa.PeriodLength)
		if b.head.feedsAt(&hop.Connection) < start+csa.PeriodLength {
			headUntil = start
		}
		if hop.Departure(0) >= headUntil {
			b.head.add(hop, b.hops.regions())
			continue
		}
		body := &b.bodies[period]
		if body.free == 0 {
			body.nextSheet(b.pool.take(), &b.hops)
		}
		body.prepend(hop, regions)
	}
}
