package pareto

import (
	"slices"

	"perron/engine/internal/arrays"
	"perron/engine/internal/corridor"
	"perron/engine/internal/csa"
)

// deadlines bound the profile scan of a window. The deadline of a departure is its earliest arrival plus the slack.
// Two passes with one criterion find the latest deadline among the riders who are at a stop by some time.
//
// A csa.Fronts prefers early times and low costs, so the passes negate each time of which later is better.
type deadlines struct {
	step
	span

	// The backward pass finds the earliest arrivals.
	boarding, alighting fronts
	leaving             fronts     // the earliest arrival by departure from the origin, which is kept as stop 0
	soonest             []csa.Time // by connection: the earliest arrival of riders who alight from it

	// The forward pass finds the deadlines.
	ready, alighted fronts
	latest          []csa.Time // by connection: the latest deadline of riders who alight from it, or Always if none can be met

	runs csa.ByRun[corridor.Run, csa.Time] // by run: the earliest arrival or the latest deadline of the riders aboard
}

type fronts = csa.Fronts[corridor.Stop, csa.Time]

// span is what a step of a window asks for.
type span struct {
	last   csa.Time // the last departure
	slack  csa.Time
	end    csa.Time // the deadline of the last departure
	walked bool     // an earlier part of the window has listed walking all the way
}

func (d *deadlines) find(s step, asked span) {
	d.step, d.span = s, asked
	for _, f := range []*fronts{&d.boarding, &d.alighting, &d.ready, &d.alighted} {
		f.Reset(d.Stops.Len(), csa.Never)
	}
	d.leaving.Reset(1, csa.Never)
	d.soonest = arrays.Room(d.soonest, len(d.Connections))[:len(d.Connections)]
	d.latest = arrays.Room(d.latest, len(d.Connections))[:len(d.Connections)]

	d.runs = arrays.Fill(d.runs, len(d.Runs), csa.Never)
	scanBatches(&d.step, slices.Backward(d.Batches), &d.runs, d.scanBackwards)
	d.runs = arrays.Fill(d.runs, len(d.Runs), csa.Always)
	scanBatches(&d.step, slices.All(d.Batches), &d.runs, d.scanForwards)
}

func (d *deadlines) scanBackwards(batch corridor.Batch) (changed bool) {
	for i := batch.To - 1; i >= batch.From; i-- {
		c := &d.Connections[i]
		soonest := d.alighting.Least(c.To, -c.Arrive)
		for _, a := range d.Targets(c.To) {
			soonest = min(soonest, c.Arrive+a.Takes())
		}
		arrival := min(d.runs[c.Run], soonest)
		d.soonest[i], d.runs[c.Run] = soonest, arrival
		if c.From == corridor.Nowhere || arrival > d.end || !d.boarding.Add(c.From, -c.Depart, arrival) {
			continue
		}
		for _, a := range d.Origins(c.From) {
			d.leaving.Add(0, a.Takes()-c.Depart, arrival)
		}
		for _, edge := range d.ChangesInto.Of(c.From) {
			d.alighting.Add(edge.Stop, edge.Takes-c.Depart, arrival)
		}
		changed = true
	}
	return changed
}

// of returns the deadline of a departure. The backward pass counts no rides, so under a limit on rides its
// arrivals are too early to go by.
func (d *deadlines) of(departure csa.Time) csa.Time {
	if d.View.MostRides > 0 {
		return d.end
	}
	return min(d.end, d.leaving.Least(0, -departure)+d.slack)
}

func (d *deadlines) scanForwards(batch corridor.Batch) (changed bool) {
	for i := batch.From; i < batch.To; i++ {
		c := &d.Connections[i]
		for _, a := range d.Origins(c.From) {
			if departure := c.Depart - a.Takes(); departure >= d.View.Start {
				d.ready.Add(c.From, c.Depart, -d.of(departure))
			}
		}
		deadline := max(d.runs[c.Run], -d.ready.Least(c.From, c.Depart))
		d.runs[c.Run], d.latest[i] = deadline, deadline
		if d.soonest[i] > deadline {
			d.latest[i] = csa.Always
		} else if d.alighted.Add(c.To, c.Arrive, -deadline) {
			for _, edge := range d.Changes.Of(c.To) {
				d.ready.Add(edge.Stop, c.Arrive+edge.Takes, -deadline)
			}
			changed = true
		}
	}
	return changed
}

func (d *deadlines) bytes() int64 {
	const label = 12
	return bytesOf(d.soonest) + bytesOf(d.latest) + label*int64(d.boarding.Len()+d.alighting.Len()+d.ready.Len()+d.alighted.Len())
}
