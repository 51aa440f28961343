package earliest

import (
	"cmp"
	"context"

	"perron/data"
	"perron/data/memory"
	"perron/engine/internal/network"
)

// profiles is a profile scan with one criterion, the effort, over the journeys that arrive at one time.
type profiles struct {
	network.Reached
	limit rideLimit
	// These pick the few connections that lead into a profile, as they do in the scan of package latest.
	deadline []network.Time
	leading  network.RunSet
	regions  network.Regions

	stopNumbers network.Numbering[network.Stop, stopNumber]
	runNumbers  network.Numbering[data.RunIndex, runNumber]
	stops       []stopLabel
	runs        []runLabel
	entries     []entry
	pointers    []pointer
	boardings   []boarding             // of the block in hand
	before      map[runNumber]runLabel // room for an instant block
	best        choice
}

// scan returns the best journey within a limit, if there is one.
func (p *profiles) scan(ctx context.Context, reached network.Reached, arrival network.Time, limit rideLimit) (network.Found, bool) {
	p.start(reached, arrival, limit)
	for k := len(p.Blocks) - 1; k >= 0 && ctx.Err() == nil; k-- {
		if p.Blocks[k].Instant {
			p.scanInstant(k)
		} else {
			p.scanBlock(k)
		}
	}
	if p.best.effort == noWay {
		return network.Found{}, false
	}
	return p.extract(), true
}

func (p *profiles) start(reached network.Reached, arrival network.Time, limit rideLimit) {
	v := reached.View
	p.Reached, p.limit, p.best = reached, limit, choice{effort: noWay}
	p.deadline = network.Fill(p.deadline, v.Size(), network.Always)
	p.leading, p.regions = p.leading.Emptied(v.NumRuns()), 0
	p.stopNumbers.Reset()
	p.runNumbers.Reset()
	p.stops = append(p.stops[:0], stopLabel{})
	p.runs = append(p.runs[:0], runLabel{})
	p.pointers = append(p.pointers[:0], pointer{})
	p.entries = append(p.entries[:0], entry{effort: noWay, by: network.Never})
	if p.before == nil {
		p.before = map[runNumber]runLabel{}
	}
	for _, a := range v.Origins {
		p.stopLabel(a.Stop).isOrigin = true
	}
	for _, a := range v.Targets {
		p.offer(a.Stop, entry{effort: effort(a.Walk.Takes()), by: arrival - a.Walk.Takes()})
	}
}

// scanBlock goes backwards over a block, and reports whether any profile gained an entry.
func (p *profiles) scanBlock(k int) bool {
	block, entries := &p.Blocks[k], len(p.entries)
	for j, part := range block.NearBackward(p.regions) {
		for i, c := range part.Backward() {
			if p.leading.Has(c.Run) || c.Arrival(block.Hour) <= p.deadline[c.To] {
				p.scanConnection(c, block, network.RefTo(k, j, i))
			}
		}
	}
	p.walkBack()
	return len(p.entries) > entries
}

// scanInstant goes over an instant block until no profile gains an entry, each time with the runs as they
// were before it. So nobody rides a run's hops before the one that they board.
func (p *profiles) scanInstant(k int) {
	clear(p.before)
	for p.scanBlock(k) {
		for run, label := range p.before {
			p.runs[run] = label
		}
	}
}

// scanConnection is the body of the paper's loop: the better of staying aboard and alighting, and then boarding.
func (p *profiles) scanConnection(c *network.Connection, block *network.Block, ref network.Ref) {
	run := p.runLabel(c.Run, block.Instant)
	if e := p.evaluate(c.To, c.Arrival(block.Hour)); e.effort < run.effort {
		*run = runLabel{e.effort, ref, e.next}
	}
	if c.From == p.View.Nowhere {
		return
	}
	p.regions |= p.View.Region(c.From)
	depart := c.Departure(block.Hour)
	if run.effort != noWay && p.Ready[c.From] <= depart && p.limit.allowsBoarding(c.From, run.effort) {
		p.board(c.From, depart, run, ref)
	}
}

// runLabel returns that of a run. In an instant block it first notes what the label was before.
func (p *profiles) runLabel(run data.RunIndex, instant bool) *runLabel {
	n := p.runNumbers.Add(run)
	if int(n) == len(p.runs) {
		p.runs = append(p.runs, runLabel{effort: noWay})
		p.leading.Add(run)
	}
	if instant {
		if _, noted := p.before[n]; !noted {
			p.before[n] = p.runs[n]
		}
	}
	return &p.runs[n]
}

func (p *profiles) stopLabel(stop network.Stop) *stopLabel {
	n := p.stopNumbers.Add(stop)
	if int(n) == len(p.stops) {
		p.stops = append(p.stops, stopLabel{effort: noWay})
	}
	return &p.stops[n]
}

// evaluate returns the best entry of a stop's profile for those who alight at some time.
func (p *profiles) evaluate(stop network.Stop, at network.Time) *entry {
	e := &p.entries[p.stops[p.stopNumbers.Of(stop)].first]
	for e.by < at {
		e = &p.entries[e.later]
	}
	return e
}

// board takes a boarding to the origin, and lists it for walking back, unless the stop has one as
// late for no more effort: limited walking.
func (p *profiles) board(from network.Stop, depart network.Time, run *runLabel, ref network.Ref) {
	total, stop := run.effort+rideAt(p.View, from), p.stopLabel(from)
	if total >= stop.effort && depart <= stop.depart {
		return
	}
	if total <= stop.effort {
		stop.effort, stop.depart = total, depart
	}
	next := pointerIndex(len(p.pointers))
	p.pointers = append(p.pointers, pointer{ref, run.exit, run.next})
	if stop.isOrigin {
		origin := network.At(p.View.Origins, from)[0]
		p.consider(choice{total + effort(origin.Walk.Takes()), depart - origin.Walk.Takes(), origin, next})
	}
	p.boardings = append(p.boardings, boarding{from, entry{effort: total, by: depart, next: next}})
	memory.Prefetch(p.View.ChangesInto.Arcs(from))
}

// walkBack takes the boardings of a block back along their stops' changes.
func (p *profiles) walkBack() {
	for _, b := range p.boardings {
		if b.effort.rides() >= p.best.effort.rides() {
			continue // another ride before this one would be one too many
		}
		for _, arc := range p.View.ChangesInto.Arcs(b.stop) {
			if by := b.by - arc.Takes; p.Arrival[arc.Stop] <= by && p.limit.allowsAlighting(arc.Stop, b.effort) {
				change := effort(arc.Takes)
				if !p.View.StaysPut(arc.Stop, b.stop) {
					change++ // staying put beats a walk that fits in the change time
				}
				p.offer(arc.Stop, entry{effort: b.effort + change, by: by, next: b.next})
			}
		}
	}
	p.boardings = p.boardings[:0]
}

// consider takes a whole journey if it has fewer rides, or leaves later, or asks less.
func (p *profiles) consider(c choice) {
	best := &p.best
	order := cmp.Or(cmp.Compare(c.effort.rides(), best.effort.rides()), cmp.Compare(best.depart, c.depart), cmp.Compare(c.effort, best.effort))
	if c.depart >= p.View.Start && order < 0 {
		*best = c
	}
}

// offer adds an entry to a stop's profile, unless one that can be reached as late asks no more.
func (p *profiles) offer(stop network.Stop, e entry) {
	label := p.stopLabel(stop)
	before, at := entryIndex(0), label.first
	for ; p.entries[at].by < e.by; at = p.entries[at].later {
		if p.entries[at].effort < e.effort {
			before = at
		}
	}
	if p.entries[at].effort <= e.effort {
		return
	}
	e.later = at
	if added := entryIndex(len(p.entries)); before == 0 {
		label.first = added
	} else {
		p.entries[before].later = added
	}
	p.entries = append(p.entries, e)
	p.deadline[stop] = max(p.deadline[stop], e.by)
	p.regions |= p.View.Region(stop)
}

// extract follows the pointers of the best journey.
func (p *profiles) extract() network.Found {
	var rides []network.Ride
	for i := p.best.first; i != 0; i = p.pointers[i].next {
		rides = append(rides, network.Ride{Board: p.pointers[i].board.In(p.Blocks), Exit: p.pointers[i].exit.In(p.Blocks)})
	}
	return p.View.Journey(p.best.origin, rides, network.At(p.View.Targets, rides[len(rides)-1].Exit.To)[0])
}
