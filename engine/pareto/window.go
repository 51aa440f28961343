package pareto

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"perron/engine/internal/corridor"
	"perron/engine/internal/csa"
	"perron/engine/internal/ends"
	"perron/engine/internal/rebuild"
	"perron/engine/internal/view"
	"perron/engine/journey"
)

// window judges the profile scan in which a later departure is better too. That is the scan as its paper has it:
// the answer is the origin's whole profile, not only the best journeys for one time.
type window struct {
	deadlines
	// answers has the journeys that no other dominates. Some leave after the window, and serve only to dominate others.
	answers []answer
}

// shortestPart is the length down to which a part of a window is halved, if the part needs too much memory.
const shortestPart = 10 * minute

// windowSearch is a window that is being searched, one part of its departures after the other. So its memory does
// not grow with its length, and a spent budget leaves the parts that were finished.
type windowSearch struct {
	*Search
	options Options
	step    func(Set)

	from, last csa.Time          // the first and the last departure that remain to be searched
	first      csa.Time          // the earliest arrival of the remaining departures
	finished   []journey.Journey // the journeys of the departures that have been searched
	set        Set               // the result of the last whole step
}

// runWindow finds the set of a window, given the longest part and the earliest arrival from the window's start. The parts
// of a long window start short and double, so that something is finished soon.
func (s *Search) runWindow(ctx context.Context, v *view.View, o Options, longest, first csa.Time, step func(Set)) (Set, error) {
	w := windowSearch{
		Search: s, options: o, step: step, from: v.Start, last: min(v.Start+seconds(o.Window), v.Limit), first: first,
		set: Set{CompleteUntil: v.Moment(first - 1)},
	}
	part := longest
	if w.last-w.from > longest {
		part /= 4
	}
	for ; w.from <= w.last; part *= 2 {
		part = min(part, longest, w.last-w.from)
		switch err := w.runPart(v.Later(w.from), w.from+part); {
		case errors.Is(err, spent{MemoryLimit}) && part > shortestPart:
			longest = part / 2
			s.releaseOver(0)
		case err != nil:
			s.scan.Restart(v)
			return s.endedBy(ctx, err, w.set)
		}
		s.meter.restart()
	}
	return w.set, nil
}

// runPart finishes the departures from the start of a view up to the departure last. It widens their slack in steps.
func (w *windowSearch) runPart(v *view.View, last csa.Time) error {
	w.scan.Restart(v.Later(last))
	lastArrival, goesOn, err := w.scan.Arrival(w.meter.ctx, 0)
	if !goesOn {
		last = w.last
	}
	unsearched := csa.Never // when the departures after this part arrive at the earliest
	if last < w.last {
		unsearched = lastArrival
	}
	most, walked := seconds(w.options.Slack), slices.ContainsFunc(w.finished, func(j journey.Journey) bool { return j.Rides() == 0 })
	for slack := min(most, firstSlack(w.options.ByHops)); err == nil; {
		asked, before := span{last, slack, min(v.Limit, lastArrival+slack), walked}, w.meter.work
		var journeys []journey.Journey
		if journeys, err = w.solveWindow(v, asked); err != nil {
			break
		}
		exact, isFinished := w.first+slack, slack == most || w.first+slack >= v.Limit
		w.set.Journeys = slices.Concat(w.finished, journeys)
		if isFinished {
			w.finished, w.from, w.first, exact = w.set.Journeys, last+1, lastArrival, asked.end
		}
		if w.set.CompleteUntil = v.Moment(min(exact, unsearched-1)); w.from <= w.last {
			w.step(w.set)
		}
		if isFinished {
			return nil
		}
		slack = min(most, nextSlack(slack, w.meter.work-before, w.options.ByHops))
	}
	return w.meter.cause(err)
}

func (s *Search) solveWindow(v *view.View, asked span) ([]journey.Journey, error) {
	forward, err := s.scan.Toward(s.meter.ctx, v, asked.end)
	if err != nil {
		return nil, err
	}
	narrowed, err := s.builder.Build(s.meter.ctx, forward, asked.end, s.meter.check)
	if err != nil {
		return nil, err
	}
	whole, w := step{narrowed, s.packing, &s.meter}, &s.window
	w.find(whole, asked)
	w.answers = w.answers[:0]
	s.profiles.scanAll(whole, w)
	if err := s.meter.check(); err != nil {
		return nil, err
	}
	return w.journeys(&s.profiles), nil
}

func (w *window) deadline(i corridor.ConnectionIndex) csa.Time { return w.latest[i] }

func (w *window) overflown() { w.stop(CounterLimit) }

func (w *window) needBoarding(stop corridor.Stop, l label) bool {
	return l.arrive <= -w.ready.Least(stop, l.by) && w.allows(w.checked(l.counts))
}

func (w *window) needAlighting(stop corridor.Stop, l label) bool {
	return l.arrive <= -w.alighted.Least(stop, l.by) && w.allows(w.checked(l.counts))
}

func (w *window) consider(a answer) {
	w.work += int64(len(w.answers))
	a.counts = w.checked(a.counts)
	if a.by < w.View.Start || slices.ContainsFunc(w.answers, func(other answer) bool { return w.beats(&other, &a) }) {
		return
	}
	w.answers = append(slices.DeleteFunc(w.answers, func(other answer) bool { return w.beats(&a, &other) }), a)
}

// beats reports whether one answer leaves no reason to list another.
func (w *window) beats(a, b *answer) bool {
	if a.by < b.by || a.arrive > b.arrive || !w.isNoWorse(a.counts, b.counts) {
		return false
	}
	isEqual := a.by == b.by && a.arrive == b.arrive && w.isNoWorse(b.counts, a.counts)
	return !isEqual || cmp.Or(cmp.Compare(a.rides, b.rides), cmp.Compare(a.seconds, b.seconds)) <= 0
}

// onFootFrom returns the answer of walking all the way, from some time.
func (w *window) onFootFrom(walk ends.Direct, at csa.Time) answer {
	return answer{label: label{counts: w.checked(w.onFoot(walk.Move)), by: at, arrive: at + walk.Takes()}}
}

// isInSet reports whether an answer is a trade-off for a query at its own departure time.
func (w *window) isInSet(a *answer) bool {
	excludes := func(rival answer) bool {
		return rival != *a && (w.beats(&rival, a) || rival.by >= a.by && rival.arrive+w.slack < a.arrive)
	}
	walkExcludes := func(walk ends.Direct) bool { return excludes(w.onFootFrom(walk, a.by)) }
	return !slices.ContainsFunc(w.View.Direct, walkExcludes) && a.by <= w.last && a.arrive <= w.View.Limit &&
		!slices.ContainsFunc(w.answers, excludes)
}

// journeys returns the journeys of the window, by departure and then by arrival.
func (w *window) journeys(p *profiles) (journeys []journey.Journey) {
	slices.SortFunc(w.answers, func(a, b answer) int {
		return cmp.Or(cmp.Compare(a.by, b.by), cmp.Compare(a.arrive, b.arrive), cmp.Compare(a.counts, b.counts))
	})
	at, walked := w.View.Start, w.walked
	for i := 0; i <= len(w.answers) && !w.stopped(); i++ {
		if !walked && (i == len(w.answers) || w.answers[i].by >= at) {
			walks := w.walksFrom(at)
			journeys, walked = append(journeys, walks...), len(walks) > 0
		}
		if i < len(w.answers) {
			if a := &w.answers[i]; w.isInSet(a) {
				journeys = append(journeys, p.extract(*a))
			}
			at = w.answers[i].by + 1 // a walk gains on the rides only when a ride has left
		}
	}
	return journeys
}

// walksFrom returns the walks all the way that are trade-offs for a query at the given time.
func (w *window) walksFrom(at csa.Time) (walks []journey.Journey) {
	for i, walk := range w.View.Direct {
		a := w.onFootFrom(walk, at)
		isAsGood := func(quicker ends.Direct) bool { return w.isNoWorse(w.onFoot(quicker.Move), a.counts) }
		if !slices.ContainsFunc(w.View.Direct[:i], isAsGood) && w.isInSet(&a) {
			walks = append(walks, rebuild.OnFoot(w.View.Later(at), walk).Journey())
		}
	}
	return walks
}
