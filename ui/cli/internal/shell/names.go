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

// Shortlist returns the best of some names that match a text. If some names start with the text, only those are
// returned, so that the shell can fill in their shared start. The list never shares a longer start than all those names do.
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

// StartsWith reports whether a name begins with start, ignoring case and accents.
func StartsWith(name, start string) bool {
	return strings.HasPrefix(strings.Map(bare, name), strings.Map(bare, start))
}

// cutStart returns the rest of a name after start, and false if the name does not begin with start. It ignores case and accents.
func cutStart(name, start string) (rest string, ok bool) {
	if !StartsWith(name, start) {
		return "", false
	}
	return string([]rune(name)[utf8.RuneCountInString(start):]), true
}

// sharedStart returns the start of the first text that all other texts have too, ignoring case and accents.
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

// extension returns the start that some texts share, and whether that start adds to what was typed.
func extension(texts []string, typed string) (string, bool) {
	if len(texts) == 0 {
		return "", false
	}
	shared := sharedStart(texts)
	return shared, StartsWith(shared, typed) && !StartsWith(typed, shared)
}
