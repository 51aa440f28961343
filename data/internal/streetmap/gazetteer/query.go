package gazetteer

import (
	"cmp"
	"math/bits"
	"slices"

	"perron/data/internal/places"
	"perron/data/internal/spelling"
	"perron/data/internal/streetmap/names"
	"perron/data/internal/table"
)

// termSet has a bit for each term of a query.
type termSet uint16

// term is a typed word.
type term struct {
	spelling.Term
	// number is set if the term may be a house's number or the suffix of such a number. The term then need not be part
	// of a name.
	number number
}

// query is a typed text, held against a gazetteer.
type query struct {
	*Gazetteer
	dictionary spelling.Dictionary
	spellings  table.Lists[names.VariantIndex, table.WordIndex]
	firsts     []names.VariantIndex

	terms        []term // as they were typed
	longestFirst []int  // the order in which they choose their words
	required     termSet
	inTown       map[names.Index]*[spelling.MostTerms]spelling.Fit
}

func (g *Gazetteer) newQuery(words []string) *query {
	q := &query{Gazetteer: g, dictionary: table.Whole(&g.words), spellings: table.Whole(&g.spelt), firsts: g.names.Firsts.All()}
	for i, text := range words {
		t := term{Term: spelling.Strict(&q.dictionary, text), number: numberAt(words, i)}
		if t.number == 0 {
			q.required |= 1 << i
		}
		q.terms, q.longestFirst = append(q.terms, t), append(q.longestFirst, i)
	}
	slices.SortStableFunc(q.longestFirst, func(a, b int) int { return cmp.Compare(len(words[b]), len(words[a])) })
	return q
}

// numberAt returns the house number that ends with one of some words, or 0.
func numberAt(words []string, i int) number {
	if n, whole := numberIn(words[i]); whole {
		return n
	}
	if i == 0 {
		return 0
	}
	before, isNumber := numberIn(words[i-1])
	if n, isSuffix := before.with(words[i]); isNumber && isSuffix && before.figure() > 0 {
		return n
	}
	return 0
}

// score says how well a query matches an entry. Less is better.
type score uint16

// Within a rank, these flaws count against a match. A later flaw counts for more.
const (
	lacksNumber score = 1 << iota
	onlyNearTown
	lacksWords
	perRank
)

func (s score) rank() places.Rank { return places.Rank(s / perRank) }

// match is how a query matches an entry.
type match struct {
	entry   entryIndex
	variant names.VariantIndex
	score   score
	spare   termSet // the numbers that are no part of the name
}

// match returns the match of an entry's best variant, if that match's score is under a bound.
func (q *query) match(i entryIndex, e *entry, bound score) (best match, found bool) {
	for variant := q.firsts[e.name]; variant < q.firsts[e.name+1]; variant++ {
		m, ok := q.matchVariant(e, variant)
		if !ok || m.score >= bound {
			continue
		}
		m.entry = i
		if m.spare != 0 {
			if _, has := findHouse(q.houses.Of(i), q.houseNumber(m)); !has {
				m.score |= lacksNumber
			}
		}
		if m.score < bound {
			best, found, bound = m, true, m.score
		}
	}
	return best, found
}

// matchVariant gives each term the word of a name that it fits best, or else matches the term with a town.
func (q *query) matchVariant(e *entry, variant names.VariantIndex) (m match, ok bool) {
	var (
		used   uint64
		chosen [spelling.MostTerms]int
		fits   [spelling.MostTerms]spelling.Fit
	)
	words := q.spellings.Of(variant)
	words = words[:min(len(words), spelling.MostWords)]
	for _, i := range q.longestFirst {
		t := &q.terms[i]
		fit, k := bestUnused(t.Fits, words, used)
		townFit, isOwn := spelling.Unfit, false
		if fit < spelling.Whole && t.number == 0 && len(q.terms) > 1 {
			townFit, isOwn = q.fitInTowns(i, &e.towns)
		}
		switch {
		case t.number != 0 && (fit < spelling.Beginning || fit < spelling.Whole && t.number != t.number.plain()):
			if e.kind != street && !t.number.mayBePostcode() {
				return m, false
			}
			m.spare |= 1 << i
			fit, k = spelling.Whole, -1
		case townFit > fit:
			fit, k = townFit, -1
			if !isOwn {
				m.score |= onlyNearTown
			}
		case fit == spelling.Unfit:
			return m, false
		default:
			used |= 1 << k
		}
		chosen[i], fits[i] = k, fit
	}
	tally, last := places.NewTally(), -1
	for i := range q.terms {
		tally.Add(fits[i], chosen[i] < 0 || chosen[i] > last)
		last = max(last, chosen[i])
	}
	covered := bits.OnesCount64(used) == len(words)
	if !covered {
		m.score |= lacksWords
	}
	m.variant, m.score = variant, m.score+score(tally.Rank(covered))*perRank
	return m, used != 0
}

func bestUnused(fits []spelling.Fit, words []table.WordIndex, used uint64) (best spelling.Fit, at int) {
	for k, w := range words {
		if fits[w] > best && used>>k&1 == 0 {
			best, at = fits[w], k
		}
	}
	return best, at
}

// fitInTowns returns how well a term fits the best of some towns.
func (q *query) fitInTowns(term int, all *towns) (best spelling.Fit, isOwn bool) {
	for role, town := range all {
		if town == names.None {
			continue
		}
		if fit := q.fitsIn(town)[term]; fit > best {
			best, isOwn = fit, role < nearbyTown
		}
	}
	return best, isOwn
}

// fitsIn returns how well each term fits a town, in any of its languages.
func (q *query) fitsIn(town names.Index) *[spelling.MostTerms]spelling.Fit {
	fits := q.inTown[town]
	if fits != nil {
		return fits
	}
	fits = new([spelling.MostTerms]spelling.Fit)
	for variant := q.firsts[town]; variant < q.firsts[town+1]; variant++ {
		for i, t := range q.terms {
			fit, _ := bestUnused(t.Fits, q.spellings.Of(variant), 0)
			fits[i] = max(fits[i], fit)
		}
	}
	q.inTown[town] = fits
	return fits
}

// houseNumber returns the first typed number that is no part of a match's name, since a house's number comes before the
// postcode. A number with a suffix replaces its bare figure.
func (q *query) houseNumber(m match) (first number) {
	for i, t := range q.terms {
		switch {
		case m.spare>>i&1 == 0:
		case first == 0 || first == t.number.plain():
			first = t.number
		default:
			return first
		}
	}
	return first
}
