package pareto

import (
	"cmp"
	"context"
	"slices"

	"perron/engine/internal/corridor"
	"perron/engine/internal/network"
	"perron/engine/journey"
)

// window judges the profile scan in which a later departure is better too. That is the scan as its paper has it:
// the answer is the origin's whole profile, and no longer its best for one time.
type window struct {
	deadlines
	// answers has those that no other dominates. Some leave after the window: they only put others out.
	answers []answer
}

// runWindow is Run for a window, given the earliest arrival from its start.
func (s *Search) runWindow(ctx context.Context, v *network.View, o Options, first network.Time, step func(Set)) (Set, error) {
	last, most := v.Start+seconds(o.Window), seconds(o.Slack)
	s.scan.Restart(v.Later(last))
	lastArrival, _, err := s.scan.Arrival(s.meter.ctx, 0)
	set := Set{CompleteUntil: v.Moment(first - 1)}
	for slack := min(most, firstSlack(o.ByHops)); err == nil; {
		asked, before := span{last, slack, min(v.Limit, lastArrival+slack)}, s.meter.work
		var journeys []journey.Journey
		if journeys, err = s.solveWindow(v, asked); err != nil {
			break
		}
		if slack == most || first+slack >= v.Limit {
			return Set{Journeys: journeys, CompleteUntil: v.Moment(asked.end)}, nil
		}
		set = Set{Journeys: journeys, CompleteUntil: v.Moment(first + slack)}
		step(set)
		slack = min(most, nextSlack(slack, s.meter.work-before, o.ByHops))
	}
	s.scan.Restart(v)
	return s.endedBy(ctx, s.meter.cause(err), set)
}

func (s *Search) solveWindow(v *network.View, asked span) ([]journey.Journey, error) {
	reached, err := s.scan.Toward(s.meter.ctx, v, asked.end)
	if err != nil {
		return nil, err
	}
	narrowed, err := s.builder.Build(s.meter.ctx, reached, asked.end)
	if err != nil {
		return nil, err
	}
	whole, w := step{narrowed, s.packing, &s.meter}, &s.window
	w.find(whole, asked)
	w.answers = w.answers[:0]
	s.profiles.scanAll(whole, w)
	if s.meter.check() {
		return nil, s.meter.err
	}
	return w.journeys(&s.profiles), nil
}

func (w *window) deadline(i corridor.ConnectionIndex) network.Time { return w.latest[i] }

func (w *window) someArrive(network.Time) bool { return true }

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
func (w *window) onFootFrom(walk network.DirectWalk, at network.Time) answer {
	return answer{label: label{counts: w.checked(w.onFoot(walk.Walk)), by: at, arrive: at + walk.Walk.Takes()}}
}

// isInSet reports whether an answer is in the set that is asked at its departure.
func (w *window) isInSet(a *answer) bool {
	putsOut := func(rival answer) bool {
		return rival != *a && (w.beats(&rival, a) || rival.by >= a.by && rival.arrive+w.slack < a.arrive)
	}
	walkPutsOut := func(walk network.DirectWalk) bool { return putsOut(w.onFootFrom(walk, a.by)) }
	return !slices.ContainsFunc(w.View.Direct, walkPutsOut) && a.by <= w.last && a.arrive <= w.View.Limit &&
		!slices.ContainsFunc(w.answers, putsOut)
}

// journeys returns those of the window, by departure and then by arrival.
func (w *window) journeys(p *profiles) (journeys []journey.Journey) {
	slices.SortFunc(w.answers, func(a, b answer) int {
		return cmp.Or(cmp.Compare(a.by, b.by), cmp.Compare(a.arrive, b.arrive), cmp.Compare(a.counts, b.counts))
	})
	at, walked := w.View.Start, false
	for i := 0; i <= len(w.answers) && !w.stopped(); i++ {
		if !walked && (i == len(w.answers) || w.answers[i].by >= at) {
			walks := w.walksFrom(at)
			journeys, walked = append(journeys, walks...), len(walks) > 0
		}
		if i < len(w.answers) {
			if a := &w.answers[i]; w.isInSet(a) {
				journeys = append(journeys, p.extract(*a))
			}
			at = w.answers[i].by + 1 // a walk gains on the rides only when one of them has left
		}
	}
	return journeys
}

// walksFrom returns the walks all the way that are in the set which is asked at some time.
func (w *window) walksFrom(at network.Time) (walks []journey.Journey) {
	for i, walk := range w.View.Direct {
		a := w.onFootFrom(walk, at)
		isAsGood := func(quicker network.DirectWalk) bool { return w.isNoWorse(w.onFoot(quicker.Walk), a.counts) }
		if !slices.ContainsFunc(w.View.Direct[:i], isAsGood) && w.isInSet(&a) {
			walks = append(walks, w.View.Later(at).Walk(walk))
		}
	}
	return walks
}
