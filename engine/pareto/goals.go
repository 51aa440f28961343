package pareto

import (
	"cmp"
	"slices"

	"perron/engine/internal/arrays"
	"perron/engine/internal/corridor"
	"perron/engine/internal/csa"
	"perron/engine/internal/ends"
	"perron/engine/internal/rebuild"
	"perron/engine/journey"
)

// goals are the vectors of the answer, which the frontier has found. The profile scan needs only the labels
// that some beginning completes to a goal. The best journey for each goal is kept here too.
type goals struct {
	*frontier          // has the beginnings
	wanted    []vector // by arrival
	chosen    []answer // for each wanted vector
}

// arriving returns the range of the goals that arrive at a time.
func (g *goals) arriving(at csa.Time) (from, to int) {
	return arrays.EqualRange(g.wanted, at, func(v *vector) csa.Time { return v.at })
}

// journeys returns one journey for each goal, once the profile scan has been over the corridor.
func (g *goals) journeys(p *profiles) (journeys []journey.Journey) {
	for i := 0; i < len(g.wanted) && g.check() == nil; i++ {
		meetsGoal := func(walk ends.Direct) bool { return g.walkVector(walk) == g.wanted[i] }
		if k := slices.IndexFunc(g.View.Direct, meetsGoal); k >= 0 {
			journeys = append(journeys, rebuild.OnFoot(g.View, g.View.Direct[k]).Journey())
		} else {
			journeys = append(journeys, p.extract(g.chosen[i]))
		}
	}
	return journeys
}

func (g *goals) deadline(corridor.ConnectionIndex) csa.Time { return csa.Never }

// overflown does nothing: a label whose counts do not fit has more than any goal.
func (g *goals) overflown() {}

// needBoarding reports whether a label for boarding at a stop is part of some goal's journey.
func (g *goals) needBoarding(stop corridor.Stop, l label) bool {
	return g.completes(g.vectors.of(g.stops[stop].ready), &l)
}

// needAlighting reports whether a label for alighting at a stop is part of some goal's journey.
func (g *goals) needAlighting(stop corridor.Stop, l label) bool {
	return g.completes(g.vectors.of(g.stops[stop].alighted), &l)
}

// completes reports whether one of some beginnings, followed by a label, gives a goal.
func (g *goals) completes(beginnings []vector, l *label) bool {
	if len(beginnings) == 0 || l.counts&g.guards != 0 {
		return false
	}
	from, to := g.arriving(l.arrive)
	g.work += int64(to - from)
	for _, goal := range g.wanted[from:to] {
		if !l.counts.within(goal.counts, g.guards) {
			continue
		}
		g.work += int64(len(beginnings))
		for _, v := range beginnings {
			if v.at > l.by {
				break
			}
			if v.counts+l.counts == goal.counts {
				return true
			}
		}
	}
	return false
}

// consider keeps a whole journey if it is the best so far for its goal: by the fewest rides, then the latest
// departure, and then the fewest seconds of changing and walking.
func (g *goals) consider(a answer) {
	from, to := g.arriving(a.arrive)
	for i := from; i < to && a.by >= g.View.Start; i++ {
		best := &g.chosen[i]
		order := cmp.Or(cmp.Compare(a.rides, best.rides), cmp.Compare(best.by, a.by), cmp.Compare(a.seconds, best.seconds))
		if g.wanted[i].counts == a.counts && (best.rides == 0 || order < 0) {
			*best = a
		}
	}
}
