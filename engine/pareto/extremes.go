package pareto

import (
	"slices"

	"perron/engine/internal/network"
	"perron/engine/journey"
)

// findExtremes returns, for each criterion, a journey that has the least of it among those that arrive
// earliest. Each is the best by a sum with positive weights, so it belongs in the set. With one counter
// the scans take milliseconds where the whole set may take minutes.
//
// The corridor must be that of the earliest arrival. Nothing is then beaten, so the bounds, which are
// for another packing, play no part.
func (s *Search) findExtremes(whole step, arrival network.Time) (extremes []journey.Journey, err error) {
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

// summed returns a packing with one counter for the sum of all criteria, in which one outweighs the rest.
func (p *packing) summed(heavy Criterion) packing {
	const bits, heavyWeight = 63, 1 << 20
	sum := packing{guards: 1 << (bits - 1), wideGuards: 1 << (bits - 1), most: 1<<(bits-1) - 1, wideBits: bits, byHops: p.byHops}
	sum.allowed, sum.shown, sum.tooManyMinutes = sum.most, sum.most, p.tooManyMinutes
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
