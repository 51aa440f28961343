package gazetteer

import (
	"cmp"
	"slices"
	"strings"

	"perron/data/internal/places"
	"perron/data/internal/spelling"
	"perron/data/internal/streetmap/names"
	"perron/geo"
)

// Hit is an entry, or a house of an entry, that a text matches.
type Hit struct {
	Point geo.Point
	Kind  string
	// Name includes the house's number and the town. Matched is the name in the form that matched the text, which
	// differs from Name only if a language was asked for. Language is the language of Matched, and Marks are the
	// characters of Matched that the text accounts for.
	Name, Matched, Language string
	Marks                   []int
	Rank                    places.Rank
	// Missing is the house number that was asked for, if the map lacks it.
	Missing string

	score score
	kind  kindIndex
}

// Ties reports whether a text matches two hits of one kind equally well.
func (h Hit) Ties(other Hit) bool { return h.score == other.score && h.kind == other.kind }

// Search returns the n best hits for a text, of some rank or better. A hit's name is in some language if
// the map has the name in that language, and otherwise in the form that matched.
//
// Search tries ever looser readings of the text, and stops at the first that finds something.
func (g *Gazetteer) Search(text, language string, n int, worst places.Rank) []Hit {
	words := wordsOf(text)
	if len(words) == 0 || n <= 0 {
		return nil
	}
	q := g.newQuery(words)
	if found := q.best(n, worst); len(found) > 0 || worst < places.Misspelt {
		return q.hits(found, language)
	}
	for _, other := range respaced(&q.dictionary, words) {
		respelt := g.newQuery(other)
		if hits := respelt.hits(respelt.best(n, worst), language); len(hits) > 0 {
			for i := range hits {
				hits[i].Rank = max(hits[i].Rank, places.Misspelt)
			}
			return hits
		}
	}
	for _, t := range q.terms {
		t.Loosen(&q.dictionary, g.letters.All())
	}
	if found := q.best(n, worst); len(found) > 0 || worst < places.Scattered {
		return q.hits(found, language)
	}
	for _, t := range q.terms {
		t.Scatter(&q.dictionary)
	}
	return q.hits(q.best(n, worst), language)
}

// boxWords are the words that come between a house's number and a flat's number.
var boxWords = []string{"bus", "bte", "boite", "box", "apt"}

// wordsOf returns the words of a text, less any flat's number.
func wordsOf(text string) (words []string) {
	for _, w := range spelling.Typed(text) {
		words = append(words, w.Text)
	}
	for i := 1; i < len(words); i++ {
		if slices.Contains(boxWords, words[i]) && numberAt(words, i-1) != 0 {
			return slices.Delete(words, i, min(i+2, len(words)))
		}
	}
	return words
}

// respaced returns other readings of some words, in which two words are run together or one word is taken apart, where
// the dictionary makes that likely.
func respaced(d *spelling.Dictionary, words []string) (all [][]string) {
	const mostTries = 2
	for i, word := range words {
		if i > 0 && spelling.Begins(d, words[i-1]+word) {
			all = append(all, slices.Concat(words[:i-1], []string{words[i-1] + word}, words[i+1:]))
		}
		if parts := takeApart(d, word); len(parts) > 1 && len(words)+len(parts) <= spelling.MostTerms {
			all = append(all, slices.Concat(words[:i], parts, words[i+1:]))
		}
	}
	return all[:min(len(all), mostTries)]
}

// takeApart returns the fewest words of a dictionary that spell a text, of which the last may be unfinished.
func takeApart(d *spelling.Dictionary, text string) []string {
	const shortest, longestText = 2, 60
	if len(text) > longestText {
		return nil
	}
	from := make([][]string, len(text)+1) // by byte: the fewest words that spell the rest of the text
	for start := len(text) - shortest; start >= 0; start-- {
		if spelling.Begins(d, text[start:]) {
			from[start] = []string{text[start:]}
			continue
		}
		for end := start + shortest; end < len(text) && spelling.Begins(d, text[start:end]); end++ {
			_, isWord := spelling.Find(d, text[start:end])
			if isWord && from[end] != nil && (from[start] == nil || len(from[end]) < len(from[start])) {
				from[start] = append([]string{text[start:end]}, from[end]...)
			}
		}
	}
	return from[0]
}

func (q *query) hits(found []match, language string) []Hit {
	hits := make([]Hit, len(found))
	for i, m := range found {
		e := q.entries.At(m.entry)
		h := Hit{Point: e.point.Geo(), Kind: kinds[e.kind].word, Rank: m.score.rank(), score: m.score, kind: e.kind}
		number := q.locate(&h, m)
		h.Matched, h.Language = q.label(&e, m.variant, number, language)
		h.Name, h.Marks = h.Matched, q.marks(h.Matched)
		if wanted, ok := q.names.Find(e.name, language); ok {
			h.Name, _ = q.label(&e, wanted, number, language)
		}
		hits[i] = h
	}
	return hits
}

// locate moves a hit to the house that was asked for or, if the map lacks it, to the nearest house.
// It returns what goes after the street's name.
func (q *query) locate(h *Hit, m match) string {
	if m.spare == 0 {
		return ""
	}
	houses, wanted := q.houses.Of(m.entry), q.houseNumber(m)
	house, found := findHouse(houses, wanted)
	if !found {
		if wanted.mayBePostcode() && (len(houses) == 0 || wanted > houses[len(houses)-1].number) {
			return ""
		}
		h.Missing = wanted.String()
		if len(houses) == 0 {
			return ""
		}
		house = nearestHouse(houses, wanted)
	}
	h.Point, h.Kind = house.point.Geo(), addressWord
	return " " + house.number.String()
}

// label returns an entry's name with its town, and the language of the name. The town is in the language
// that was asked for, or else in the language of the name.
func (q *query) label(e *entry, variant names.VariantIndex, number, asked string) (label, language string) {
	name, language := q.names.Variant(variant)
	town := q.names.In(e.towns[shownTown], cmp.Or(asked, language))
	if town == "" || strings.EqualFold(town, name) {
		return name + number, language
	}
	return name + number + ", " + town, language
}

// marks returns the characters of a label that the terms account for.
func (q *query) marks(label string) (marks []int) {
	words := spelling.Fold(label)
	for _, i := range q.longestFirst {
		t, best, at := q.terms[i], spelling.Unfit, 0
		for k, w := range words {
			var fit spelling.Fit
			if index, ok := spelling.Find(&q.dictionary, w.Text); ok {
				fit = t.Fits[index]
			}
			if w.Text == t.Text {
				fit = spelling.Whole
			}
			if fit > best {
				best, at = fit, k
			}
		}
		if best != spelling.Unfit {
			marks = append(marks, spelling.MarksIn(words[at], t.Text)...)
			words = slices.Delete(words, at, at+1)
		}
	}
	slices.Sort(marks)
	return slices.Compact(marks)
}
