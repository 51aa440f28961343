package places

import (
	"bytes"
	"cmp"
	"math/bits"
	"slices"

	"perron/data/internal/spelling"
	"perron/data/internal/table"
)

// query is a typed text. Its terms are in the order in which they choose their words: longest first.
type query struct {
	*table.Table
	terms    []spelling.Term
	position []int    // of each term in the text
	joined   [][]byte // see joinings
	roles    map[table.WordIndex]role
	isLoose  bool
}

// newQuery returns one whose terms fit only the words that they begin, and their own other forms.
func newQuery(t *table.Table, words []spelling.Word) *query {
	q := &query{Table: t, joined: joinings(words), roles: rolesIn(t)}
	for i := range words {
		q.position = append(q.position, i)
	}
	slices.SortStableFunc(q.position, func(a, b int) int { return cmp.Compare(len(words[b].Text), len(words[a].Text)) })
	for _, i := range q.position {
		q.terms = append(q.terms, spelling.Strict(&t.Words, words[i].Text))
	}
	// While two letters are all there is, "ch" is more likely the start of Charleroi than a chaussée.
	if len(words) == 1 && len(words[0].Text) <= 2 {
		q.terms[0].AsBeginning(&t.Words)
	}
	return q
}

// loosen lets the query match in all other ways too. That changes no rank up to Beginnings, and adds none.
func (q *query) loosen() {
	for _, term := range q.terms {
		term.Scatter(&q.Words)
		term.Loosen(&q.Words, nil)
	}
	q.isLoose = true
}

// joinings returns some words run together: first as they are, and then with each in its other forms.
func joinings(words []spelling.Word) [][]byte {
	all := [][]byte{nil}
	for _, w := range words {
		before := all[0]
		for i := range all {
			all[i] = append(slices.Clip(all[i]), w.Text...)
		}
		for _, other := range spelling.OtherForms(w.Text) {
			if len(before) > 0 || len(other) > spelling.ShortestStem && other[0] == w.Text[0] {
				all = append(all, append(slices.Clip(before), other...))
			}
		}
	}
	return all
}

// rank returns how well the query matches a name, and notes the word chosen by each term.
func (q *query) rank(name table.NameIndex, chosen []int) Rank {
	words := q.NameWords.Of(name)
	rank := q.rankByWords(words[:min(len(words), spelling.MostWords)], chosen)
	if rank == Words && slices.Equal(chosen, q.position) {
		return q.rankInTown(&q.Places[q.Names[name].Place], words[len(chosen):])
	}
	if rank <= Misspelt || !q.isLoose {
		return rank
	}
	switch run := q.runTogether(words); {
	case run.end-run.first == len(words) && run.complete:
		return Misspelt
	case run.end > 0:
		return min(rank, Inside)
	}
	return rank
}

func (q *query) rankByWords(words []table.WordIndex, chosen []int) Rank {
	var used uint64
	tally := NewTally()
	for i := range q.terms {
		best, fits := spelling.Unfit, q.terms[i].Fits
		for k, w := range words {
			if f := fits[w]; f > best && used>>k&1 == 0 || f == best && k == q.position[i] && used>>k&1 == 0 {
				best, chosen[i] = f, k
			}
		}
		if best == spelling.Unfit {
			return unranked
		}
		used |= 1 << chosen[i]
		tally.Add(best, chosen[i] == q.position[i])
	}
	return tally.Rank(bits.OnesCount64(used) == len(words))
}

// asTyped returns how many of the terms a name has in the very form that was typed.
func (q *query) asTyped(name table.NameIndex) (n int) {
	for _, w := range q.NameWords.Of(name) {
		if slices.ContainsFunc(q.terms, func(tm spelling.Term) bool { return tm.Text == string(q.Words.Of(w)) }) {
			n++
		}
	}
	return n
}

// spelt is the words of a name that some bytes of a query spell out, and whether they spell all of the last.
type spelt struct {
	first, end, bytes int
	complete          bool
}

// runTogether finds the words that the query spells out if spaces are ignored. If there are none, end is 0.
func (q *query) runTogether(words []table.WordIndex) spelt {
	for first, w := range words {
		if q.Words.Of(w)[0] != q.joined[0][0] {
			continue
		}
		for i, joined := range q.joined {
			// Another form is of a word that was typed whole.
			if n, complete := q.spells(joined, words[first:]); complete || n > 0 && i == 0 {
				return spelt{first, first + n, len(joined), complete}
			}
		}
	}
	return spelt{}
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
	folded, words, chosen := spelling.Fold(base), q.NameWords.Of(name), make([]int, len(q.terms))
	var marks []int
	if byWords := q.rankByWords(words[:min(len(words), spelling.MostWords)], chosen); byWords == Words || byWords == q.rank(name, chosen) {
		for i, k := range chosen {
			marks = append(marks, spelling.MarksIn(folded[k], q.terms[i].Text)...)
		}
	} else {
		run := q.runTogether(words)
		for _, w := range folded[run.first:run.end] {
			marks = append(marks, w.Source...)
		}
		marks = marks[:run.bytes]
	}
	slices.Sort(marks)
	return slices.Compact(marks)
}
