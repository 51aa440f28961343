package places

import (
	"cmp"
	"slices"
	"strings"

	"perron/data/internal/spelling"
	"perron/data/internal/table"
)

// Match is a name of a place that a typed text matches.
type Match struct {
	table.Name
	Rank  Rank
	Marks []int // the indices of the matched characters in the name without its platform
	// Coded lists the place's stops and stations whose stop_code is the typed text.
	Coded []table.Node
}

// Search returns the n places that match a text best, best first, each with its best matching name.
func Search(t *table.Table, text string, n int) []Match { return inAllReadings(t, text, n, search) }

// Best is like Search, but returns only the matches with the best rank. It is several times quicker for a text that is
// spelt correctly.
func Best(t *table.Table, text string, n int) []Match {
	matches := inAllReadings(t, text, n, searchStrictlyFirst)
	if worse := slices.IndexFunc(matches, func(m Match) bool { return m.Rank != matches[0].Rank }); worse >= 0 {
		return matches[:worse]
	}
	return matches
}

// inAllReadings searches for a text as a name, as a name with a platform, as a town's other name, and as a stop code.
func inAllReadings(t *table.Table, text string, n int, find func(t *table.Table, text string, n int) []Match) []Match {
	matches := find(t, text, n)
	if base, platform := SplitPlatform(strings.TrimSpace(text)); platform != "" && (len(matches) == 0 || matches[0].Rank > Beginnings) {
		matches = find(t, base, n)
	}
	// spelling.Strict already tries a town's one-word names. Names of several words are tried here.
	town := strings.TrimSpace(spelling.KeyOf(text))
	for _, name := range spelling.OtherNames(town) {
		if strings.Contains(town+name, " ") {
			matches = merge(matches, find(t, name, n), n)
		}
	}
	return merge(matches, withCode(t, strings.TrimSpace(text)), n)
}

// merge returns the n best matches from two lists.
func merge(a, b []Match, n int) []Match {
	if len(b) == 0 {
		return a
	}
	all := slices.Concat(a, b)
	slices.SortStableFunc(all, func(x, y Match) int { return cmp.Or(cmp.Compare(x.Rank, y.Rank), cmp.Compare(x.Place, y.Place)) })
	var best []Match
	for _, m := range all {
		if admits(best, m, n) {
			best = append(best, m)
		}
	}
	return best
}

// admits reports whether m may be appended to a list of at most n matches, sorted by rank. The list has each place
// once, and has Scattered matches only if it has no others: beside a real match, they are noise.
func admits(list []Match, m Match, n int) bool {
	isNoise := m.Rank == Scattered && len(list) > 0 && list[0].Rank != Scattered
	return len(list) < n && !isNoise && !slices.ContainsFunc(list, func(other Match) bool { return other.Place == m.Place })
}

// withCode returns a match for each place that has a stop or a station with the given stop_code.
func withCode(t *table.Table, code string) (matches []Match) {
	const mostNodes = 1000 // some feeds give every stop the same code
	rank := Code
	if strings.ContainsAny(code, spelling.Digits) {
		rank = Number
	}
	nodes := t.NodesWithCode(code)
	for _, n := range nodes[:min(len(nodes), mostNodes)] {
		stops := t.StopsOf(n)
		if len(stops) == 0 || t.Stops[stops[0]].Place == table.None {
			continue
		}
		place := t.Stops[stops[0]].Place
		i := slices.IndexFunc(matches, func(m Match) bool { return m.Place == place })
		if i < 0 {
			i, matches = len(matches), append(matches, Match{Name: table.Name{Place: place, Text: t.Identity(n).Code}, Rank: rank})
		}
		matches[i].Coded = append(matches[i].Coded, n)
	}
	return matches
}

// Suggest returns up to n places for a text that matches no place well, by shortening the text until it matches.
func Suggest(t *table.Table, text string, n int) []Match {
	const fewestLetters, mostLetters = 3, 40
	letters := []rune(text)
	letters = letters[:min(len(letters), mostLetters)]
	var best []Match
	kept := 0
	// The mistake may be at either end of the text.
	for _, cut := range []func(k int) []rune{func(k int) []rune { return letters[:k] }, func(k int) []rune { return letters[len(letters)-k:] }} {
		for k := len(letters); k >= fewestLetters && k > kept; k-- {
			if matches := search(t, string(cut(k)), n); len(matches) > 0 {
				best, kept = matches, k
			}
		}
	}
	return best
}

func search(t *table.Table, text string, n int) []Match {
	words := spelling.Typed(text)
	if len(words) == 0 {
		return nil
	}
	q := newQuery(t, words)
	q.loosen()
	return q.matches(n)
}

// searchStrictlyFirst is like search, but tries the loose ranks only if no name has the rank Beginnings or better.
func searchStrictlyFirst(t *table.Table, text string, n int) []Match {
	if words := spelling.Typed(text); len(words) > 0 {
		if matches := newQuery(t, words).matches(n); len(matches) > 0 {
			return matches
		}
	}
	return search(t, text, n)
}

// matches returns the n places that match the query best, best first, each with its best matching name.
func (q *query) matches(n int) []Match {
	// Names are sorted by place, busiest first, so the first n places of each rank are the best of that rank.
	var ranked [unranked][]table.NameIndex
	chosen := make([]int, len(q.terms))
	for name := range table.NameIndex(len(q.Names)) {
		rank := q.rank(name, chosen)
		if rank == unranked {
			continue
		}
		list, last := ranked[rank], len(ranked[rank])-1
		switch isNewPlace := last < 0 || q.Names[list[last]].Place != q.Names[name].Place; {
		case isNewPlace && len(list) < n:
			ranked[rank] = append(list, name)
		case !isNewPlace && q.asTyped(name) > q.asTyped(list[last]):
			list[last] = name
		}
	}
	var matches []Match
	for rank, names := range ranked {
		for _, name := range names {
			if m := (Match{Name: q.Names[name], Rank: Rank(rank)}); admits(matches, m, n) {
				m.Marks = q.marks(name)
				matches = append(matches, m)
			}
		}
	}
	return matches
}
