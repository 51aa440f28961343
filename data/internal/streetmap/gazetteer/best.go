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

// A country has hundreds of thousands of entries. A query looks only at the entries that its rarest term leads to, and
// matches an entry in full only if the entry could still get into the list.

// nameFit says which terms fit some word of a name in any way, and which terms fit a whole word.
type nameFit struct{ some, whole termSet }

func (g nameFit) with(other nameFit) nameFit {
	return nameFit{g.some | other.some, g.whole | other.whole}
}

// best returns the n best matches of some rank or better.
func (q *query) best(n int, worst places.Rank) (list []match) {
	q.inTown = map[names.Index]*[spelling.MostTerms]spelling.Fit{}
	fitted := q.fitted()
	leading := q.rarest(fitted)
	if len(leading) == 0 {
		return nil
	}
	nameFits, entries, shortest := q.fitsByName(fitted), q.entries.All(), q.shortest.All()
	bound := score(worst+1) * perRank
	for i := range q.entriesOf(leading) {
		e := &entries[i]
		if q.atBest(e, nameFits, int(shortest[e.name])) >= bound {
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

// fitted returns, for each term, the words of the dictionary that the term fits.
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

// rarest returns the words that fit the rarest required term: the term that leads to the fewest entries. If all terms
// are numbers, it returns the words of all terms.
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

// fitsByName returns, by name, which terms fit the name.
func (q *query) fitsByName(fitted [][]table.WordIndex) []nameFit {
	byName, namesWith := make([]nameFit, len(q.firsts)), table.Whole(&q.namesWith)
	for i, words := range fitted {
		for _, w := range words {
			g := nameFit{some: 1 << i}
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

// entriesOf yields, in their order, the entries whose name or town has one of some words.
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

// atBest returns a score that no match of an entry can beat, given the fewest words that the entry's name has.
func (q *query) atBest(e *entry, nameFits []nameFit, words int) score {
	own := nameFits[e.name]
	all := own
	for i := 0; i < len(e.towns) && len(q.terms) > 1; i++ {
		all = all.with(nameFits[e.towns[i]])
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
