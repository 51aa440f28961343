package spelling

import (
	"bytes"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/sahilm/fuzzy"

	"perron/data/internal/table"
)

// Fit is how well a typed word fits a word of a name. A higher fit is better.
type Fit uint8

// The fits, from worst to best, each with an example.
const (
	Unfit         Fit = iota
	Scattered         // "krnmrkt" in "korenmarkt"
	TypoBeginning     // "antwre" for "antwerpen"
	Inside            // "markt" in "korenmarkt"
	Typo              // "bruxeles" for "bruxelles"
	Beginning         // "brux" of "bruxelles"
	Whole             // the same word, or another form of it: "st" for "saint"
)

// Digits holds the decimal digits, for use with functions such as strings.ContainsAny.
const Digits = "0123456789"

// The fewest letters that must be typed for each loose kind of fit. With fewer, most words would fit.
const (
	typoLetters          = 3
	typoBeginningLetters = 5
	insideBytes          = 3 // so one Chinese character is enough
	scatteredLetters     = 3
	// scatteredMost stays below the length at which the fuzzy matcher's score overflows.
	scatteredMost = 30
)

// Term is a typed word, with its fit to each word of a dictionary.
type Term struct {
	Text string
	Fits []Fit
}

// Strict returns a term that fits only the words that start with text, and text's OtherForms and OtherNames.
func Strict(d *Dictionary, text string) Term {
	tm := Term{text, make([]Fit, d.Len())}
	begun := startingWith(d, []byte(text))
	for w := begun.from; w < begun.to; w++ {
		tm.Fits[w] = Beginning
	}
	tm.raise(d, slices.Concat([]string{text}, OtherForms(text), OtherNames(text)), Whole)
	return tm
}

func (tm Term) raise(d *Dictionary, words []string, to Fit) {
	for _, text := range words {
		if w, ok := Find(d, text); ok {
			tm.Fits[w] = max(tm.Fits[w], to)
		}
	}
}

// Loosen lets a term also fit with a typo, or inside a word. lettersOf holds the Letters of each word of the
// dictionary. It may be nil, but makes Loosen several times quicker.
func (tm Term) Loosen(d *Dictionary, lettersOf []Letters) {
	if len(tm.Text) < insideBytes {
		return
	}
	typed, typedLetters := []byte(tm.Text), LettersOf(tm.Text)
	letters := utf8.RuneCount(typed)
	mayErr := letters >= typoLetters && !bytes.ContainsAny(typed, Digits) // a wrong digit names another place
	typedShort := isShortForm(tm.Text)
	for i, fit := range tm.Fits {
		var missing, extra int // how many of the term's letters the word lacks, and the reverse
		if lettersOf != nil {
			missing, extra = typedLetters.lacking(lettersOf[i]), lettersOf[i].lacking(typedLetters)
		}
		if missing > 1 || fit > Scattered || missing == 1 && extra > 1 && letters < typoBeginningLetters {
			continue
		}
		switch w := d.Of(table.WordIndex(i)); {
		case mayErr && extra <= 1 && oneEdit(typed, w, bytes.Equal):
			tm.Fits[i] = Typo
			if typedShort || isShortForm(string(w)) { // an abbreviation is too short to be a typo, or to have a typo
				tm.Fits[i] = Unfit
			}
		case missing == 0 && len(w) > len(typed) && bytes.Contains(w, typed):
			tm.Fits[i] = Inside
		case mayErr && letters >= typoBeginningLetters && oneEdit(typed, w, bytes.HasPrefix):
			tm.Fits[i] = TypoBeginning
		}
	}
	tm.raise(d, shortsOfNearly(tm.Text), TypoBeginning)
}

// Scatter lets a term fit each word that starts with the term's first letter, and has its other letters in order.
func (tm Term) Scatter(d *Dictionary) {
	if letters := utf8.RuneCountInString(tm.Text); letters < scatteredLetters || letters > scatteredMost {
		return
	}
	_, first := utf8.DecodeRuneInString(tm.Text)
	narrowed := startingWith(d, []byte(tm.Text[:first]))
	for _, m := range fuzzy.FindFromNoSort(tm.Text, narrowed) {
		w := narrowed.from + m.Index
		tm.Fits[w] = max(tm.Fits[w], Scattered)
	}
}

// AsBeginning lowers the fit of the term's OtherForms from Whole to Beginning.
func (tm Term) AsBeginning(d *Dictionary) {
	for _, text := range OtherForms(tm.Text) {
		if w, ok := Find(d, text); ok {
			tm.Fits[w] = Beginning
		}
	}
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

// MarksIn returns which characters of a name to highlight, given that a typed word has matched the name's word w.
func MarksIn(w Word, typed string) []int {
	if at := strings.Index(w.Text, typed); at >= 0 {
		return w.Source[at : at+len(typed)]
	}
	if len(typed) <= scatteredMost {
		if found := fuzzy.FindNoSort(typed, []string{w.Text}); len(found) > 0 {
			marks := make([]int, len(found[0].MatchedIndexes))
			for i, offset := range found[0].MatchedIndexes {
				marks[i] = w.Source[offset]
			}
			return marks
		}
	}
	return w.Source[:min(len(w.Source), len(typed)+1)]
}
