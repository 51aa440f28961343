package places

import (
	"bytes"
	"slices"
	"sort"
	"strings"
	"unicode/utf8"

	"github.com/sahilm/fuzzy"

	"perron/data/internal/table"
)

// fit is how well a typed word fits a word of a name. More is better.
type fit uint8

const (
	unfit         fit = iota
	scattered         // "krnmrkt" in "korenmarkt"
	typoBeginning     // "antwre" for "antwerpen"
	inside            // "markt" in "korenmarkt"
	typo              // "bruxeles" for "bruxelles"
	beginning         // "brux" of "bruxelles"
	whole             // also "st" for "saint"
)

// The fewest letters that must be typed for each loose kind of fit. With fewer, most words would fit.
const (
	typoLetters          = 3
	typoBeginningLetters = 5
	insideBytes          = 3 // so one Chinese character is enough
	scatteredLetters     = 3
	// scatteredMost stays below the length at which the fuzzy matcher's score overflows.
	scatteredMost = 30
)

// term is a typed word, with its fit to each word of the dictionary.
type term struct {
	text string
	fits []fit
}

func newTerm(t *table.Table, text string) term {
	typed, fits := []byte(text), make([]fit, t.Words.Len())
	letters := utf8.RuneCount(typed)
	numeric := bytes.ContainsAny(typed, digits) // a wrong digit names another place
	if letters >= scatteredLetters && letters <= scatteredMost {
		_, first := utf8.DecodeRune(typed)
		narrowed := startingWith(t, typed[:first])
		for _, m := range fuzzy.FindFromNoSort(text, narrowed) {
			fits[narrowed.from+m.Index] = scattered
		}
	}
	for i := range fits {
		switch w := t.Words.Of(table.WordIndex(i)); {
		case w[0] == typed[0] && bytes.HasPrefix(w, typed):
			fits[i] = beginning
		case len(typed) < insideBytes:
		case letters >= typoLetters && !numeric && oneEdit(typed, w, bytes.Equal):
			fits[i] = typo
		case len(w) > len(typed) && bytes.Contains(w, typed):
			fits[i] = inside
		case letters >= typoBeginningLetters && !numeric && oneEdit(typed, w, bytes.HasPrefix):
			fits[i] = typoBeginning
		}
	}
	tm := term{text, fits}
	tm.fitForms(t)
	return tm
}

// fitForms fits the words that are the typed one in another form or language. A short form is a word
// of its own, so it is no typo, and has none.
func (tm term) fitForms(t *table.Table) {
	raise := func(words []string, to fit) {
		for _, text := range words {
			if w, ok := findWord(t, text); ok {
				tm.fits[w] = max(tm.fits[w], to)
			}
		}
	}
	typedShort := isShortForm(tm.text)
	for w, f := range tm.fits {
		if f == typo && (typedShort || isShortForm(string(t.Words.Of(table.WordIndex(w))))) {
			tm.fits[w] = unfit
		}
	}
	raise(shortsOfNearly(tm.text), typoBeginning)
	raise(slices.Concat([]string{tm.text}, otherForms(tm.text), otherNames(tm.text)), whole)
}

// asBeginning makes no more than a beginning of the words that the typed one is short for.
func (tm term) asBeginning(t *table.Table) {
	for _, text := range otherForms(tm.text) {
		if w, ok := findWord(t, text); ok {
			tm.fits[w] = beginning
		}
	}
}

func findWord(t *table.Table, text string) (table.WordIndex, bool) {
	r := startingWith(t, []byte(text))
	return table.WordIndex(r.from), r.Len() > 0 && r.String(0) == text
}

// oneEdit reports whether one wrong, missing, extra or swapped letter is all that keeps typed from
// matching w.
func oneEdit(typed, w []byte, matches func(w, typed []byte) bool) bool {
	if len(w)+utf8.UTFMax < len(typed) {
		return false
	}
	a, aSize := utf8.DecodeRune(typed)
	b, bSize := utf8.DecodeRune(w)
	for a == b && aSize > 0 && bSize > 0 {
		typed, w = typed[aSize:], w[bSize:]
		a, aSize = utf8.DecodeRune(typed)
		b, bSize = utf8.DecodeRune(w)
	}
	if matches(w[bSize:], typed[aSize:]) || matches(w[bSize:], typed) || matches(w, typed[aSize:]) {
		return true
	}
	both := aSize + bSize
	return len(typed) >= both && len(w) >= both && bytes.Equal(typed[:aSize], w[bSize:both]) &&
		bytes.Equal(typed[aSize:both], w[:bSize]) && matches(w[both:], typed[both:])
}

// wordRange is a stretch of the dictionary, as a source for the fuzzy matcher.
type wordRange struct {
	words    *table.Lists[table.WordIndex, byte]
	from, to int
}

func (r wordRange) Len() int            { return r.to - r.from }
func (r wordRange) String(i int) string { return string(r.words.Of(table.WordIndex(r.from + i))) }

func startingWith(t *table.Table, prefix []byte) wordRange {
	n := t.Words.Len()
	from := sort.Search(n, func(i int) bool { return bytes.Compare(t.Words.Of(table.WordIndex(i)), prefix) >= 0 })
	size := sort.Search(n-from, func(i int) bool { return !bytes.HasPrefix(t.Words.Of(table.WordIndex(from+i)), prefix) })
	return wordRange{&t.Words, from, from + size}
}

// marksIn returns the indices of the characters of a name that a typed word accounts for in w.
func marksIn(w word, typed string) []int {
	if at := strings.Index(w.text, typed); at >= 0 {
		return w.source[at : at+len(typed)]
	}
	if len(typed) <= scatteredMost {
		if found := fuzzy.FindNoSort(typed, []string{w.text}); len(found) > 0 {
			marks := make([]int, len(found[0].MatchedIndexes))
			for i, offset := range found[0].MatchedIndexes {
				marks[i] = w.source[offset]
			}
			return marks
		}
	}
	return w.source[:min(len(w.source), len(typed)+1)]
}
