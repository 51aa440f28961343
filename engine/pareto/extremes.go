package pareto

import (
	"slices"

	"perron/engine/internal/csa"
	"perron/engine/journey"
)

// findExtremes returns, for each criterion, a journey with the lowest count among the journeys that arrive
// earliest. Such a journey is the best by a sum with positive weights, so it belongs in the set. With one counter
// the scans take milliseconds where the whole set may take minutes.
//
// The corridor must end at the earliest arrival. No journey then finishes in time to prune another, so it does not
// matter that the bounds were found for another packing.
func (s *Search) findExtremes(whole step, arrival csa.Time) (extremes []journey.Journey, err error) {
	for _, f := range whole.fields {
		summed := step{whole.Corridor, whole.summed(f.criterion), whole.meter}
		best, err := s.solve(summed, nil, nil, arrival)
		if err != nil {
			return nil, err
		}
		for _, j := range best {
			if !slices.ContainsFunc(extremes, func(other journey.Journey) bool { return whole.same(j, other) }) {
				extremes = append(extremes, j)
			}
		}
	}
	return extremes, nil
}

// summed returns a packing with one counter for the sum of all criteria, in which heavy outweighs the others.
func (p *packing) summed(heavy Criterion) packing {
	const bits, heavyWeight = 63, 1 << 20
	const guard, most = 1 << (bits - 1), 1<<(bits-1) - 1
	sum := packing{wideBits: bits, guards: guard, wideGuards: guard, most: most, allowed: most, shown: most, byHops: p.byHops}
	for _, f := range p.fields {
		sum.charge(f.criterion, 1)
	}
	sum.charge(heavy, heavyWeight)
	return sum
}

// same reports whether two journeys have the same counts.
func (p *packing) same(a, b journey.Journey) bool {
	return !slices.ContainsFunc(p.fields, func(f field) bool { return f.criterion.Count(a, p.byHops) != f.criterion.Count(b, p.byHops) })
}
