package gazetteer

import (
	"cmp"
	"iter"
	"math"
	"math/bits"
	"slices"

	"perron/data/internal/places"
	"perron/data/internal/spelling"
	"perron/data/internal/streetmap/names"
	"perron/data/internal/table"
)

// A country has hundreds of thousands of entries. A query looks only at those that its rarest term leads to,
// and matches only those of them that could still get into its list.

// glance is which terms fit some word of a name: in any way, and whole.
type glance struct{ some, whole termSet }

func (g glance) with(other glance) glance { return glance{g.some | other.some, g.whole | other.whole} }

// best returns the n best matches of some rank or better.
func (q *query) best(n int, worst places.Rank) (list []match) {
	q.inTown = map[names.Index]*[spelling.MostTerms]spelling.Fit{}
	fitted := q.fitted()
	leading := q.rarest(fitted)
	if len(leading) == 0 {
		return nil
	}
	glances, entries, shortest := q.glances(fitted), q.entries.All(), q.shortest.All()
	bound := score(worst+1) * perRank
	for i := range q.entriesOf(leading) {
		e := &entries[i]
		if q.atBest(e, glances, int(shortest[e.name])) >= bound {
			continue
		}
		m, ok := q.match(i, e, bound)
		if !ok {
			continue
		}
		at, _ := slices.BinarySearchFunc(list, m.score+1, func(other match, s score) int { return cmp.Compare(other.score, s) })
		list = slices.Insert(list, at, m)
		if len(list) >= n {
			list, bound = list[:n], list[n-1].score
		}
	}
	return list
}

// fitted returns, by term, the words that it fits.
func (q *query) fitted() [][]table.WordIndex {
	words := make([][]table.WordIndex, len(q.terms))
	for i, t := range q.terms {
		for w, fit := range t.Fits {
			if fit != spelling.Unfit {
				words[i] = append(words[i], table.WordIndex(w))
			}
		}
	}
	return words
}

// rarest returns the words of the term that leads to the fewest entries, of the terms that must fit. If all
// are numbers, it returns the words of all.
func (q *query) rarest(fitted [][]table.WordIndex) (rarest []table.WordIndex) {
	if q.required == 0 {
		return slices.Concat(fitted...)
	}
	weights, fewest := q.weights.All(), math.MaxInt
	for i, words := range fitted {
		entries := 0
		for _, w := range words {
			entries += int(weights[w])
		}
		if q.required>>i&1 != 0 && entries < fewest {
			rarest, fewest = words, entries
		}
	}
	return rarest
}

// glances returns that of each name.
func (q *query) glances(fitted [][]table.WordIndex) []glance {
	byName, namesWith := make([]glance, len(q.firsts)), table.Whole(&q.namesWith)
	for i, words := range fitted {
		for _, w := range words {
			g := glance{some: 1 << i}
			if q.terms[i].Fits[w] == spelling.Whole {
				g.whole = g.some
			}
			for _, name := range namesWith.Of(w) {
				byName[name] = byName[name].with(g)
			}
		}
	}
	return byName
}

// entriesOf yields, in their order, those whose name or town has one of some words.
func (q *query) entriesOf(words []table.WordIndex) iter.Seq[entryIndex] {
	set := make([]uint64, q.entries.Len()/64+1)
	namesWith, bearers := table.Whole(&q.namesWith), table.Whole(&q.bearers)
	for _, w := range words {
		for _, name := range namesWith.Of(w) {
			for _, i := range bearers.Of(name) {
				set[i/64] |= 1 << (i % 64)
			}
		}
	}
	return func(yield func(entryIndex) bool) {
		for k, word := range set {
			for ; word != 0; word &= word - 1 {
				if !yield(entryIndex(64*k + bits.TrailingZeros64(word))) {
					return
				}
			}
		}
	}
}

// atBest returns a score that no match of an entry can beat. Its name has at least some words.
func (q *query) atBest(e *entry, glances []glance, words int) score {
	own := glances[e.name]
	all := own
	for i := 0; i < len(e.towns) && len(q.terms) > 1; i++ {
		all = all.with(glances[e.towns[i]])
	}
	covers := bits.OnesCount16(uint16(own.some)) >= words
	switch {
	case own.some == 0 || q.required&^all.some != 0:
		return math.MaxUint16
	case q.required&^all.whole == 0 && covers:
		return 0
	case q.required&^all.whole == 0:
		return score(places.Words)*perRank + lacksWords
	case covers:
		return score(places.Beginnings) * perRank
	}
	return score(places.Beginnings)*perRank + lacksWords
}
