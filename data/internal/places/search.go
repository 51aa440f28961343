package places

import (
	"bytes"
	"cmp"
	"math/bits"
	"slices"
	"strings"

	"perron/data/internal/table"
)

// Rank is how well a text matches a name. Less is better; within a rank the busier place wins.
type Rank uint8

// The ranks, each with a text that has it for "Gent Sint-Pieters".
const (
	Exact      Rank = iota // gent st pieters
	Reordered              // pieters sint gent
	Words                  // pieters
	Beginnings             // gent piet
	Misspelt               // gent sint peiters, gent sintpieters: the whole name, with a slip
	Partial                // peiters: whole words, with a slip
	Inside                 // ieters
	Loose                  // peiter
	Scattered              // ptrs
	unranked
)

const (
	// mostTerms and longestText bound the work for a pasted page.
	mostTerms   = 16
	longestText = 1000
	// mostWords is how many words of a name are looked at: one for each bit of a mask.
	mostWords = 64
)

// Match is a name that a text matches.
type Match struct {
	table.Name
	Rank  Rank
	Marks []int // the matched characters of the name, less its platform
}

// Search returns the best name of each of the n places that match a text best, best first.
func Search(t *table.Table, text string, n int) []Match {
	matches := search(t, text, n)
	if base, platform := SplitPlatform(strings.TrimSpace(text)); platform != "" && (len(matches) == 0 || matches[0].Rank > Beginnings) {
		return search(t, base, n)
	}
	return matches
}

// Suggest returns up to n places for a text that matches none well, by shortening it until one does.
func Suggest(t *table.Table, text string, n int) []Match {
	const fewestLetters, mostLetters = 3, 40
	letters := []rune(text)
	letters = letters[:min(len(letters), mostLetters)]
	var best []Match
	kept := 0
	// Either end may be the wrong one.
	for _, cut := range []func(k int) []rune{func(k int) []rune { return letters[:k] }, func(k int) []rune { return letters[len(letters)-k:] }} {
		for k := len(letters); k >= fewestLetters && k > kept; k-- {
			if matches := search(t, string(cut(k)), n); len(matches) > 0 {
				best, kept = matches, k
			}
		}
	}
	return best
}

// query is a typed text. Its terms are in the order in which they choose their words: longest first.
type query struct {
	*table.Table
	terms    []term
	position []int // of each term in the text
	joined   []byte
}

func search(t *table.Table, text string, n int) []Match {
	words := fold(text[:min(len(text), longestText)])
	words = words[:min(len(words), mostTerms)]
	if len(words) == 0 {
		return nil
	}
	q := query{Table: t, joined: []byte(strings.ReplaceAll(key(words), " ", ""))}
	for i := range words {
		q.position = append(q.position, i)
	}
	slices.SortStableFunc(q.position, func(a, b int) int { return cmp.Compare(len(words[b].text), len(words[a].text)) })
	for _, i := range q.position {
		q.terms = append(q.terms, newTerm(t, words[i].text))
	}

	// Names are in the order of their places, so the first n of each rank are its best.
	var ranked [unranked][]table.NameIndex
	chosen := make([]int, len(q.terms))
	for name := range table.NameIndex(len(t.Names)) {
		rank := q.rank(t.NameWords.Of(name), chosen)
		if rank == unranked {
			continue
		}
		if list := ranked[rank]; len(list) == 0 || len(list) < n && t.Names[list[len(list)-1]].Place != t.Names[name].Place {
			ranked[rank] = append(list, name)
		}
	}
	var matches []Match
	for rank, names := range ranked {
		if Rank(rank) == Scattered && len(matches) > 0 {
			break // beside a real match, these are noise
		}
		for _, name := range names {
			listed := slices.ContainsFunc(matches, func(m Match) bool { return m.Place == t.Names[name].Place })
			if !listed && len(matches) < n {
				matches = append(matches, Match{t.Names[name], Rank(rank), q.marks(name)})
			}
		}
	}
	return matches
}

// rank returns how well the query matches the words of a name, and notes the word chosen by each term.
func (q *query) rank(words []table.WordIndex, chosen []int) Rank {
	rank := q.rankByWords(words[:min(len(words), mostWords)], chosen)
	if rank > Misspelt {
		if first, end, complete := q.runTogether(words); first == 0 && end == len(words) && complete {
			return Misspelt
		} else if first >= 0 {
			return min(rank, Inside)
		}
	}
	return rank
}

func (q *query) rankByWords(words []table.WordIndex, chosen []int) Rank {
	var used uint64
	worst, inOrder, begun := whole, true, false
	for i := range q.terms {
		best, fits := unfit, q.terms[i].fits
		for k, w := range words {
			if f := fits[w]; f > best && used>>k&1 == 0 || f == best && k == q.position[i] && used>>k&1 == 0 {
				best, chosen[i] = f, k
			}
		}
		if best == unfit {
			return unranked
		}
		used |= 1 << chosen[i]
		worst, inOrder, begun = min(worst, best), inOrder && chosen[i] == q.position[i], begun || best == beginning
	}
	covered := bits.OnesCount64(used) == len(words)
	switch {
	case worst == whole && covered && inOrder:
		return Exact
	case worst == whole && covered:
		return Reordered
	case worst == typo && covered && !begun:
		return Misspelt
	}
	return rankOfWorst[worst]
}

var rankOfWorst = [...]Rank{whole: Words, beginning: Beginnings, typo: Partial, inside: Inside, typoBeginning: Loose, scattered: Scattered}

// runTogether finds the words of a name that the query spells out if spaces are ignored, and says
// whether it spells all of the last. If there are none, first is -1.
func (q *query) runTogether(words []table.WordIndex) (first, end int, complete bool) {
	for first := range words {
		rest := q.joined
		for k := first; k < len(words); k++ {
			w := q.Words.Of(words[k])
			if w[0] != rest[0] {
				break
			}
			if bytes.HasPrefix(w, rest) {
				return first, k + 1, len(w) == len(rest)
			}
			if !bytes.HasPrefix(rest, w) {
				break
			}
			rest = rest[len(w):]
		}
	}
	return -1, 0, false
}

func (q *query) marks(name table.NameIndex) []int {
	base, _ := SplitPlatform(q.Text(q.Names[name].Text))
	folded, words, chosen := fold(base), q.NameWords.Of(name), make([]int, len(q.terms))
	var marks []int
	if q.rankByWords(words[:min(len(words), mostWords)], chosen) == q.rank(words, chosen) {
		for i, k := range chosen {
			marks = append(marks, marksIn(folded[k], q.terms[i].text)...)
		}
	} else {
		first, end, _ := q.runTogether(words)
		for _, w := range folded[first:end] {
			marks = append(marks, w.source...)
		}
		marks = marks[:len(q.joined)]
	}
	slices.Sort(marks)
	return slices.Compact(marks)
}
