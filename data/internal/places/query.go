package places

import (
	"bytes"
	"cmp"
	"math/bits"
	"slices"

	"perron/data/internal/table"
)

// query is a typed text. Its terms are in the order in which they choose their words: longest first.
type query struct {
	*table.Table
	terms    []term
	position []int    // of each term in the text
	joined   [][]byte // see joinings
	roles    map[table.WordIndex]role
}

func newQuery(t *table.Table, words []word) *query {
	q := &query{Table: t, joined: joinings(words), roles: rolesIn(t)}
	for i := range words {
		q.position = append(q.position, i)
	}
	slices.SortStableFunc(q.position, func(a, b int) int { return cmp.Compare(len(words[b].text), len(words[a].text)) })
	for _, i := range q.position {
		q.terms = append(q.terms, newTerm(t, words[i].text))
	}
	// While two letters are all there is, "ch" is more likely the start of Charleroi than a chaussée.
	if len(words) == 1 && len(words[0].text) <= 2 {
		q.terms[0].asBeginning(t)
	}
	return q
}

// joinings returns some words run together: first as they are, and then with each in its other forms.
func joinings(words []word) [][]byte {
	all := [][]byte{nil}
	for _, w := range words {
		before := all[0]
		for i := range all {
			all[i] = append(slices.Clip(all[i]), w.text...)
		}
		for _, other := range otherForms(w.text) {
			if len(before) > 0 || len(other) > shortestStem && other[0] == w.text[0] {
				all = append(all, append(slices.Clip(before), other...))
			}
		}
	}
	return all
}

// rank returns how well the query matches a name, and notes the word chosen by each term.
func (q *query) rank(name table.NameIndex, chosen []int) Rank {
	words := q.NameWords.Of(name)
	rank := q.rankByWords(words[:min(len(words), mostWords)], chosen)
	if rank == Words && slices.Equal(chosen, q.position) {
		return q.rankInTown(&q.Places[q.Names[name].Place], words[len(chosen):])
	}
	if rank <= Misspelt {
		return rank
	}
	switch spelt := q.runTogether(words); {
	case spelt.end-spelt.first == len(words) && spelt.complete:
		return Misspelt
	case spelt.end > 0:
		return min(rank, Inside)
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

// asTyped returns how many of the terms a name has in the very form that was typed.
func (q *query) asTyped(name table.NameIndex) (n int) {
	for _, w := range q.NameWords.Of(name) {
		if slices.ContainsFunc(q.terms, func(tm term) bool { return tm.text == string(q.Words.Of(w)) }) {
			n++
		}
	}
	return n
}

// spelling is the words of a name that some bytes of a query spell out, and whether they spell all of the last.
type spelling struct {
	first, end, bytes int
	complete          bool
}

// runTogether finds the words that the query spells out if spaces are ignored. If there are none, end is 0.
func (q *query) runTogether(words []table.WordIndex) spelling {
	for first, w := range words {
		if q.Words.Of(w)[0] != q.joined[0][0] {
			continue
		}
		for i, joined := range q.joined {
			// Another form is of a word that was typed whole.
			if n, complete := q.spells(joined, words[first:]); complete || n > 0 && i == 0 {
				return spelling{first, first + n, len(joined), complete}
			}
		}
	}
	return spelling{}
}

// spells returns how many words a text spells from their start on, or 0 if it strays from them.
func (q *query) spells(text []byte, words []table.WordIndex) (n int, complete bool) {
	for k, index := range words {
		w := q.Words.Of(index)
		if bytes.HasPrefix(w, text) {
			return k + 1, len(w) == len(text)
		}
		if !bytes.HasPrefix(text, w) {
			break
		}
		text = text[len(w):]
	}
	return 0, false
}

func (q *query) marks(name table.NameIndex) []int {
	base, _ := Split(q.Text(q.Names[name].Text), q.Names[name].Pole)
	folded, words, chosen := fold(base), q.NameWords.Of(name), make([]int, len(q.terms))
	var marks []int
	if byWords := q.rankByWords(words[:min(len(words), mostWords)], chosen); byWords == Words || byWords == q.rank(name, chosen) {
		for i, k := range chosen {
			marks = append(marks, marksIn(folded[k], q.terms[i].text)...)
		}
	} else {
		spelt := q.runTogether(words)
		for _, w := range folded[spelt.first:spelt.end] {
			marks = append(marks, w.source...)
		}
		marks = marks[:spelt.bytes]
	}
	slices.Sort(marks)
	return slices.Compact(marks)
}
