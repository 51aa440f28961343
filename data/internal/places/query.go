package places

import (
	"bytes"
	"cmp"
	"math/bits"
	"slices"

	"perron/data/internal/spelling"
	"perron/data/internal/table"
)

// query is a typed text that is being matched to names. Its terms are sorted longest first, which is the order in which
// they choose a word of a name.
type query struct {
	*table.Table
	terms    []spelling.Term
	position []int    // by term: which word of the typed text it is
	joined   [][]byte // see concatenations
	roles    map[table.WordIndex]role
	isLoose  bool
}

// newQuery returns a strict query: each term fits only the words that it begins, and its own long or short forms.
func newQuery(t *table.Table, words []spelling.Word) *query {
	q := &query{Table: t, joined: concatenations(words), roles: rolesIn(t)}
	for i := range words {
		q.position = append(q.position, i)
	}
	slices.SortStableFunc(q.position, func(a, b int) int { return cmp.Compare(len(words[b].Text), len(words[a].Text)) })
	for _, i := range q.position {
		q.terms = append(q.terms, spelling.Strict(&t.Words, words[i].Text))
	}
	// If only two letters are typed, "ch" is more likely the start of Charleroi than short for chaussée.
	if len(words) == 1 && len(words[0].Text) <= 2 {
		q.terms[0].AsBeginning(&t.Words)
	}
	return q
}

// loosen lets the query also match with typos, inside words and by scattered letters. Names whose rank is Beginnings or
// better keep their rank, and no other name gains such a rank.
func (q *query) loosen() {
	for _, term := range q.terms {
		term.Scatter(&q.Words)
		term.Loosen(&q.Words, nil)
	}
	q.isLoose = true
}

// concatenations returns the words joined without spaces: first as typed, then with one word in another form.
func concatenations(words []spelling.Word) [][]byte {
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

// rank returns how well the query matches a name. It stores in chosen which word of the name each term matched.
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
			if f := fits[w]; (f > best || f == best && k == q.position[i]) && used>>k&1 == 0 {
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

// asTyped returns how many words of a name equal a term exactly as it was typed.
func (q *query) asTyped(name table.NameIndex) (n int) {
	for _, w := range q.NameWords.Of(name) {
		if slices.ContainsFunc(q.terms, func(tm spelling.Term) bool { return tm.Text == string(q.Words.Of(w)) }) {
			n++
		}
	}
	return n
}

// spelt says that the query, with its spaces ignored, spells words[first:end] of a name in so many bytes. If complete
// is not set, the query ends inside the last of those words.
type spelt struct {
	first, end, bytes int
	complete          bool
}

// runTogether finds the words of a name that the query spells if spaces are ignored. If there are none, end is 0.
func (q *query) runTogether(words []table.WordIndex) spelt {
	for first, w := range words {
		if q.Words.Of(w)[0] != q.joined[0][0] {
			continue
		}
		for i, joined := range q.joined {
			// Only the text as typed (i == 0) may end inside a word: a word has other forms only if it was typed whole.
			if n, complete := q.spells(joined, words[first:]); complete || n > 0 && i == 0 {
				return spelt{first, first + n, len(joined), complete}
			}
		}
	}
	return spelt{}
}

// spells returns how many of the first words text spells without spaces, or 0 if text differs from them.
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
