package shell

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// MostShown is about how many names are offered.
const MostShown = 30

// Shortlist returns the best of some names that match a text. If any start with it, it keeps to those,
// so that the shell can fill in what they share; and it has enough of them to share no more than all do.
func Shortlist(names []string, typed string) (best []string) {
	names = slices.DeleteFunc(names, func(name string) bool { return name == "" })
	if starting := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !StartsWith(name, typed) }); len(starting) > 0 {
		names = starting
	}
	shared := ""
	for _, name := range names {
		if (len(best) < MostShown || !StartsWith(name, shared)) && !slices.Contains(best, name) {
			best = append(best, name)
			shared = sharedStart(best)
		}
	}
	return best
}

// bare returns a letter without its case and accents.
func bare(r rune) rune {
	if r > unicode.MaxASCII && unicode.Is(unicode.Latin, r) {
		r = []rune(norm.NFD.String(string(r)))[0]
	}
	return unicode.ToLower(r)
}

// StartsWith reports whether a name starts so, but for case and accents.
func StartsWith(name, start string) bool {
	return strings.HasPrefix(strings.Map(bare, name), strings.Map(bare, start))
}

// cutStart returns the rest of a name for which StartsWith holds.
func cutStart(name, start string) (rest string, ok bool) {
	if !StartsWith(name, start) {
		return "", false
	}
	return string([]rune(name)[utf8.RuneCountInString(start):]), true
}

// sharedStart returns the start of the first text that all others have too, but for case and accents.
func sharedStart(texts []string) string {
	shared := []rune(texts[0])
	for _, text := range texts[1:] {
		other, n := []rune(text), 0
		for n < min(len(shared), len(other)) && bare(shared[n]) == bare(other[n]) {
			n++
		}
		shared = shared[:n]
	}
	return string(shared)
}

// extension returns what some texts share, if that adds to what was typed.
func extension(texts []string, typed string) (string, bool) {
	if len(texts) == 0 {
		return "", false
	}
	shared := sharedStart(texts)
	return shared, StartsWith(shared, typed) && !StartsWith(typed, shared)
}
