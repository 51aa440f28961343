package places

import "perron/data/internal/spelling"

// Rank is how well a text matches a name. Less is better; within a rank the busier place wins.
type Rank uint8

// The ranks, each with a text that has it for "Gent Sint-Pieters".
const (
	Exact       Rank = iota // gent st pieters
	Reordered               // pieters sint gent
	Number                  // its stop code, if that has a digit
	MainStation             // gent, were it called Gent Hbf
	Station                 // gent
	Words                   // pieters
	Code                    // its stop code, if that is all letters
	Beginnings              // gent piet
	Misspelt                // gent sint peiters, gent sintpieters: the whole name, with a slip
	Partial                 // peiters: whole words, with a slip
	Inside                  // ieters
	Loose                   // peiter
	Scattered               // ptrs
	unranked
)

// Tally sums up how the typed words fit a name.
type Tally struct {
	worst          spelling.Fit
	inOrder, begun bool
}

// NewTally returns that of no words.
func NewTally() Tally { return Tally{worst: spelling.Whole, inOrder: true} }

// Add counts a typed word, which stands in its place or does not.
func (t *Tally) Add(fit spelling.Fit, inPlace bool) {
	t.worst = min(t.worst, fit)
	t.inOrder = t.inOrder && inPlace
	t.begun = t.begun || fit == spelling.Beginning
}

// Rank returns what it comes to. The typed words have covered the whole name, or have not.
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
