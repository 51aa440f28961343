package hours

import (
	"context"
	"slices"

	"perron/data/graph"
	"perron/data/memory"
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
	h := &hour{key: key}
	for run := range b.runs.backward(key) {
		if ctx.Err() != nil {
			return nil
		}
		b.hops.list(run)
		b.placeRun()
		h.length += len(b.hops.all)
	}
	h.periods = b.head.blocks(&b.pool)
	for period := range b.bodies {
		if parts := b.bodies[period].finish(); len(parts) > 0 {
			h.periods[period] = append(h.periods[period], csa.Block{Parts: parts})
		}
	}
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

// body collects the connections of a period that are not in its head. It is filled from its end.
type body struct {
	byStop []graph.Region
	full   []csa.Part // the last first

	open    *sheet      // the sheet that is being filled
	free    int         // how many places of the open sheet are free
	regions csa.Regions // the open sheet's regions, beyond the regions of its stops
}

func (b *body) start(byStop []graph.Region) { *b = body{byStop: byStop, full: b.full[:0]} }

// prepend puts a connection in the last free place. The connection lies in some regions beyond the regions of its stops.
func (b *body) prepend(hop *runHop, regions csa.Regions) {
	b.free--
	b.open.put(b.free, hop)
	b.regions |= regions
}

// nextSheet opens another sheet, for a connection of some run. If the run is on the full sheet too, both sheets get
// the run's regions, since a scan that takes either sheet must take both.
func (b *body) nextSheet(next *sheet, run *runHops) {
	memory.PrefetchOne(next)
	var shared csa.Regions
	if b.open != nil && b.open.connections[0].Run == run.all[0].Run {
		shared = run.regions()
	}
	b.regions |= shared
	b.close()
	b.open, b.free, b.regions = next, csa.PartLength, shared
}

func (b *body) close() {
	if b.open != nil {
		b.full = append(b.full, b.open.part(b.free, csa.PartLength, b.byStop, b.regions))
	}
}

// finish returns the parts in their order, and leaves the body empty.
func (b *body) finish() []csa.Part {
	b.close()
	parts := slices.Clone(b.full)
	slices.Reverse(parts)
	clear(b.full)
	b.open = nil
	return parts
}
