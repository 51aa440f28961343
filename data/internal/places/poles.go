package places

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"perron/data/internal/spelling"
	"perron/data/internal/table"
)

// separators are the characters that may stand between a name and its platform or pole.
const separators = " -–,(/"

// platformWords come before the number or letter of a platform in a stop's name.
var platformWords = []string{
	"perron", "spoor", "quai", "voie", "platform", "track", "bay", "stand",
	"gleis", "steig", "bahnsteig", "bussteig", "kante", "andén", "binario",
}

// SplitPlatform splits "Gent Zuid perron 3" into "Gent Zuid" and "3". A name that does not end in a platform is
// returned whole.
func SplitPlatform(name string) (base, platform string) {
	rest := strings.TrimSuffix(name, ")")
	space := strings.LastIndexByte(rest, ' ')
	if space < 0 || !isPlatformCode(rest[space+1:]) {
		return name, ""
	}
	rest, platform = rest[:space], rest[space+1:]
	before := strings.TrimRightFunc(rest, unicode.IsLetter)
	base = strings.TrimRight(before, separators)
	if base == "" || !slices.Contains(platformWords, strings.ToLower(rest[len(before):])) {
		return name, ""
	}
	return base, platform
}

// isPlatformCode reports whether s is one character, or up to four characters that include a digit.
func isPlatformCode(s string) bool {
	return len(s) == 1 || len(s) <= 4 && strings.ContainsAny(s, spelling.Digits)
}

// Split is like SplitPlatform, but also takes off the number or letter of a pole, as in "Lipowa 01". If the name has no
// platform, the pole is returned as the platform.
func Split(name string, pole table.Pole) (base, platform string) {
	base, platform = SplitPlatform(name)
	if pole == table.NoPole {
		return base, platform
	}
	cuts := poleCuts(base)
	if len(cuts) < int(pole) {
		return base, platform
	}
	cut := cuts[pole-table.FromFirst]
	return base[:cut], cmp.Or(platform, strings.Join(strings.FieldsFunc(base[cut:], spelling.IsPunctuation), " "))
}

// poleCuts returns, in rising order, where to cut a name to drop its last one or two numbers or letters.
func poleCuts(name string) (cuts []int) {
	for len(cuts) < int(table.FromSecond) {
		rest := strings.TrimRight(name, ")]")
		before := strings.TrimRightFunc(rest, func(r rune) bool { return !spelling.IsPunctuation(r) })
		base := strings.TrimRight(before, separators+"[#")
		if base == before || !strings.ContainsFunc(base, unicode.IsLetter) || !isPole(rest[len(before):]) {
			break
		}
		name, cuts = base, slices.Insert(cuts, 0, len(base))
	}
	return cuts
}

// isPole reports whether a word can name a pole: up to three digits and at most one letter. "3rd" and "1830" cannot.
func isPole(word string) bool {
	var numerals, letters int
	for _, r := range word {
		switch {
		case unicode.IsDigit(r):
			numerals++
		case unicode.IsUpper(r) || unicode.IsLower(r):
			letters++
		default:
			return false
		}
	}
	return word != "" && numerals <= 3 && letters <= 1
}

// withoutBrackets returns "Aachen Hbf" for "Aachen Hbf (DE)".
func withoutBrackets(name string) string {
	open := strings.LastIndexAny(name, "([")
	if open <= 0 || !strings.ContainsAny(name[len(name)-1:], ")]") {
		return name
	}
	return name[:open]
}
