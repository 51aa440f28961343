package places

import "perron/data/internal/spelling"

// Rank is how well a typed text matches a name. A lower rank is better, and within a rank the busier place wins.
type Rank uint8

// The ranks, each with a typed text that has this rank for the name "Gent Sint-Pieters".
const (
	Exact       Rank = iota // gent st pieters
	Reordered               // pieters sint gent
	Number                  // the place's stop code, if the code has a digit
	MainStation             // gent, if the place were called Gent Hbf
	Station                 // gent
	Words                   // pieters
	Code                    // the place's stop code, if the code is all letters
	Beginnings              // gent piet
	Misspelt                // gent sint peiters, gent sintpieters: the whole name, with a typo
	Partial                 // peiters: whole words, with a typo
	Inside                  // ieters
	Loose                   // peiter
	Scattered               // ptrs
	unranked
)

// Tally combines the fits of the typed words to a name's words into a Rank.
type Tally struct {
	worst          spelling.Fit
	inOrder, begun bool
}

// NewTally returns the tally of a name before any word has matched.
func NewTally() Tally { return Tally{worst: spelling.Whole, inOrder: true} }

// Add counts the fit of one typed word. inPlace says whether the word has the same position in the name.
func (t *Tally) Add(fit spelling.Fit, inPlace bool) {
	t.worst = min(t.worst, fit)
	t.inOrder = t.inOrder && inPlace
	t.begun = t.begun || fit == spelling.Beginning
}

// Rank returns the rank that the fits add up to. covered says whether every word of the name was matched.
func (t *Tally) Rank(covered bool) Rank {
	switch {
	case t.worst == spelling.Whole && covered && t.inOrder:
		return Exact
	case t.worst == spelling.Whole && covered:
		return Reordered
	case t.worst == spelling.Typo && covered && !t.begun:
		return Misspelt
	}
	return rankOfWorst[t.worst]
}

var rankOfWorst = [...]Rank{
	spelling.Whole: Words, spelling.Beginning: Beginnings, spelling.Typo: Partial,
	spelling.Inside: Inside, spelling.TypoBeginning: Loose, spelling.Scattered: Scattered,
}
