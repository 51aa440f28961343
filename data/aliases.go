package data

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"perron/data/internal/spelling"
)

// Alias is a user's own Name for an End, such as "home".
type Alias struct {
	Name string
	End  End
}

// longestAlias is the most characters that an alias's name may have.
const longestAlias = 40

// CheckAlias returns an error if a name will not do for an Alias.
func CheckAlias(name string) error {
	_, isPoint := parsePoint(name)
	switch {
	case !utf8.ValidString(name) || strings.ContainsFunc(name, func(r rune) bool { return !unicode.IsPrint(r) }):
		return fmt.Errorf("%q will not do as a name: it has a character that cannot be shown", name)
	case len(spelling.Fold(name)) == 0:
		return fmt.Errorf("%q will not do as a name: it needs a letter or a digit", name)
	case utf8.RuneCountInString(name) > longestAlias:
		return fmt.Errorf("%q will not do as a name: it has over %d characters", name, longestAlias)
	case isPoint || strings.HasPrefix(name, idPrefix):
		return fmt.Errorf("%q will not do as a name: it would pass for a point or an id", name)
	}
	return nil
}

// SameAlias reports whether two names are the same alias. Case, accents and punctuation play no part.
func SameAlias(a, b string) bool { return aliasKey(a) == aliasKey(b) }

func aliasKey(name string) string { return strings.TrimSpace(spelling.KeyOf(name)) }

// SetAliases gives the timetable the user's own names, in place of any earlier aliases. Resolve prefers an alias to any
// stop's name, and Search lists first the aliases that begin with its text.
func (t *Timetable) SetAliases(aliases []Alias) {
	t.core().Aliases().Store(slices.Clone(aliases))
}

// Aliases returns the aliases that SetAliases was given.
func (t *Timetable) Aliases() []Alias {
	stored, _ := t.core().Aliases().Load().([]Alias)
	all := slices.Clone(stored)
	for i := range all {
		all[i].End.Stops = slices.Clone(all[i].End.Stops)
	}
	return all
}

func (t *Timetable) aliasCalled(name string) (End, bool) {
	for _, alias := range t.Aliases() {
		if SameAlias(alias.Name, name) {
			return alias.End, true
		}
	}
	return End{}, false
}

// withAliases puts the aliases that begin with a text before some matches. An alias that is the whole text comes first.
func (t *Timetable) withAliases(text string, matches []Match, n int) []Match {
	var own []Match
	typed := aliasKey(text)
	for _, alias := range t.Aliases() {
		key := aliasKey(alias.Name)
		if typed == "" || !strings.HasPrefix(key, typed) {
			continue
		}
		m := Match{Place: t.placeOf(alias.End), Matched: alias.Name}
		for i := range min(utf8.RuneCountInString(text), utf8.RuneCountInString(alias.Name)) {
			m.Marks = append(m.Marks, i)
		}
		if key == typed {
			own = slices.Insert(own, 0, m)
		} else {
			own = append(own, m)
		}
		matches = slices.DeleteFunc(matches, func(other Match) bool { return other.Ref == m.Ref })
	}
	if len(own) == 0 {
		return matches
	}
	return firstN(append(own, matches...), n)
}
