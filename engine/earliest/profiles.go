package earliest

import (
	"cmp"
	"context"

	"perron/data"
	"perron/data/memory"
	"perron/engine/internal/arrays"
	"perron/engine/internal/csa"
)

// profiles is a profile scan with one criterion, the effort, over the journeys that arrive earliest. It goes
// backwards, so that it knows the best way on from each connection.
type profiles struct {
	Reachable
	limit rideLimit
	// These three pick the few connections that lead into a profile, in the way of package latest.
	deadline []csa.Time
	leading  csa.RunSet
	regions  csa.Regions

	stopNumbers arrays.Numbering[csa.Stop, stopNumber]
	runNumbers  arrays.Numbering[data.RunIndex, runNumber]
	stops       []stopLabel
	runs        []runLabel
	// alighting has each stop's profile: the ways on for riders who alight there. Later is better, so its times are negated.
	alighting csa.Fronts[stopNumber, effort]
	onward    []pointerIndex // by label of the profiles
	pointers  []pointer
	boardings []wayOn // the boardings of the block in hand
	best      choice
}

// scan sets the pointers, and leaves in p.best the best journey within a limit. Its effort is noWay if there is none.
func (p *profiles) scan(ctx context.Context, r Reachable, limit rideLimit) {
	p.start(r, limit)
	for k := len(p.Blocks) - 1; k >= 0 && ctx.Err() == nil; k-- {
		csa.Repeat(p.Blocks[k].Instant, p.Blocks[k].Runs, runLabels{p}, func() bool { return p.scanBlock(k) })
	}
}

// runLabels is the csa.RunLabels of a profile scan. A run that the scan has not met has the number 0, whose
// label always offers no way.
type runLabels struct{ *profiles }

func (p runLabels) Get(run data.RunIndex) runLabel { return p.runs[p.runNumbers.Of(run)] }

func (p runLabels) Set(run data.RunIndex, label runLabel) { p.runs[p.runNumbers.Of(run)] = label }

func (p *profiles) start(r Reachable, limit rideLimit) {
	v := r.View
	p.Reachable, p.limit, p.best = r, limit, choice{effort: noWay}
	p.deadline = arrays.Fill(p.deadline, v.Size(), csa.Always)
	p.leading, p.regions = p.leading.Emptied(v.NumRuns()), 0
	p.stopNumbers.Reset()
	p.runNumbers.Reset()
	p.stops = append(p.stops[:0], stopLabel{})
	p.runs = append(p.runs[:0], runLabel{effort: noWay})
	p.pointers = append(p.pointers[:0], pointer{})
	p.alighting.Reset(1, noWay)
	p.onward = append(p.onward[:0], 0)
	for _, way := range v.Origins {
		n := p.numberOf(way.Stop)
		p.stops[n].isOrigin = true
	}
	for _, way := range v.Targets {
		p.offer(wayOn{way.Stop, r.earliest - way.Takes(), effort(way.Takes()), 0})
	}
}

// scanBlock goes backwards over a block, and reports whether any profile gained a label.
func (p *profiles) scanBlock(k int) bool {
	block, labels := &p.Blocks[k], len(p.onward)
	for j, part := range block.NearBackward(p.regions) {
		for i, c := range part.Backward() {
			if p.leading.Get(c.Run) || c.Arrival(block.Hour) <= p.deadline[c.To] {
				p.scanConnection(c, block, csa.RefTo(k, j, i))
			}
		}
	}
	p.walkBack()
	return len(p.onward) > labels
}

// scanConnection is the body of the paper's loop: the better of staying aboard and alighting, and then boarding.
func (p *profiles) scanConnection(c *csa.Connection, block *csa.Block, ref csa.Ref) {
	run := p.runLabel(c.Run)
	if rest, label := p.alighting.Best(p.stopNumbers.Of(c.To), -c.Arrival(block.Hour)); rest < run.effort {
		*run = runLabel{rest, ref, p.onward[label]}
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

func (p *profiles) runLabel(run data.RunIndex) *runLabel {
	n := p.runNumbers.Add(run)
	if int(n) == len(p.runs) {
		p.runs = append(p.runs, runLabel{effort: noWay})
		p.leading.Set(run, true)
	}
	return &p.runs[n]
}

// numberOf returns the number of a stop. A stop that is new gets a label and a profile.
func (p *profiles) numberOf(stop csa.Stop) stopNumber {
	n := p.stopNumbers.Add(stop)
	if int(n) == len(p.stops) {
		p.stops = append(p.stops, stopLabel{effort: noWay})
		p.alighting.AddStop()
	}
	return n
}

// board takes a boarding to the origin, and lists the boarding for walking back, unless the stop has a
// boarding as late for no more effort: limited walking.
func (p *profiles) board(from csa.Stop, depart csa.Time, run *runLabel, ref csa.Ref) {
	n := p.numberOf(from)
	total, stop := run.effort+rideAt(p.View, from), &p.stops[n]
	if total >= stop.effort && depart <= stop.depart {
		return
	}
	if total <= stop.effort {
		stop.effort, stop.depart = total, depart
	}
	next := pointerIndex(len(p.pointers))
	p.pointers = append(p.pointers, pointer{ref, run.exit, run.next})
	if stop.isOrigin {
		origin := p.View.Origins.At(from)[0]
		p.consider(choice{total + effort(origin.Takes()), depart - origin.Takes(), origin, next})
	}
	p.boardings = append(p.boardings, wayOn{from, depart, total, next})
	memory.Prefetch(p.View.ChangesInto.Arcs(from))
}

// walkBack takes the boardings of a block back along their stops' changes.
func (p *profiles) walkBack() {
	for _, b := range p.boardings {
		if b.effort.rides() >= p.best.effort.rides() {
			continue // a ride before this boarding would be one too many
		}
		for _, arc := range p.View.ChangesInto.Arcs(b.stop) {
			if by := b.by - arc.Takes; p.Arrival[arc.Stop] <= by && p.limit.allowsAlighting(arc.Stop, b.effort) {
				change := effort(arc.Takes)
				if p.View.Positions[arc.Stop] != p.View.Positions[b.stop] {
					change++ // staying put beats a walk that fits in the change time
				}
				p.offer(wayOn{arc.Stop, by, b.effort + change, b.next})
			}
		}
	}
	p.boardings = p.boardings[:0]
}

// consider makes a whole journey the best so far if it has fewer rides, or leaves later, or takes less effort.
func (p *profiles) consider(c choice) {
	best := &p.best
	order := cmp.Or(cmp.Compare(c.effort.rides(), best.effort.rides()), cmp.Compare(best.depart, c.depart), cmp.Compare(c.effort, best.effort))
	if c.depart >= p.View.Start && order < 0 {
		*best = c
	}
}

// offer adds a way on to its stop's profile, unless the profile has a way on that is as late and takes no more effort.
func (p *profiles) offer(w wayOn) {
	if p.alighting.Add(p.numberOf(w.stop), -w.by, w.effort) {
		p.onward = append(p.onward, w.next)
		p.deadline[w.stop] = max(p.deadline[w.stop], w.by)
		p.regions |= p.View.Region(w.stop)
	}
}
