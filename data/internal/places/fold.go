package places

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// word is a folded word of a text.
type word struct {
	text   string
	source []int // for each byte of text, the index of the character in the original that gave it
}

// plainLetters spells out the Latin letters that Unicode does not take apart into a letter and a mark.
var plainLetters = map[rune]string{'ß': "ss", 'æ': "ae", 'œ': "oe", 'ø': "o", 'ł': "l", 'đ': "d", 'ð': "d", 'þ': "th", 'ı': "i", 'ς': "σ"}

// fold cuts a text into words at its spaces and punctuation, without case or accents.
func fold(text string) []word {
	var (
		words  []word
		folded []byte
		source []int
		start  int
		at     int
	)
	take := func(r rune) {
		switch r = unicode.ToLower(r); {
		case r >= utf8.RuneSelf && unicode.Is(unicode.Mn, r):
		case r >= utf8.RuneSelf && plainLetters[r] != "":
			folded = append(folded, plainLetters[r]...)
		case unicode.In(r, unicode.Letter, unicode.Number, unicode.Mc):
			folded = utf8.AppendRune(folded, r)
		case start < len(folded):
			words, start = append(words, word{string(folded[start:]), source[start:len(source):len(source)]}), len(folded)
		}
		for len(source) < len(folded) {
			source = append(source, at)
		}
	}
	for _, r := range text {
		if r < utf8.RuneSelf {
			take(r)
		} else {
			for _, part := range norm.NFKD.String(string(r)) {
				take(part)
			}
		}
		at++
	}
	take(' ')
	return words
}

// key returns the same for all texts that fold to the same words.
func key(words []word) string {
	var b strings.Builder
	for _, w := range words {
		b.WriteString(w.text)
		b.WriteByte(' ')
	}
	return b.String()
}

// platformWords come before the number or letter of a platform in a stop's name.
var platformWords = []string{
	"perron", "spoor", "quai", "voie", "platform", "track", "bay", "stand",
	"gleis", "steig", "bahnsteig", "bussteig", "kante", "andén", "binario",
}

// SplitPlatform takes "Gent Zuid perron 3" apart into "Gent Zuid" and "3". A name that ends in no
// platform comes back whole.
func SplitPlatform(name string) (base, platform string) {
	const joints = " -–,(/"
	rest := strings.TrimSuffix(name, ")")
	space := strings.LastIndexByte(rest, ' ')
	if space < 0 || !isPlatformCode(rest[space+1:]) {
		return name, ""
	}
	rest, platform = rest[:space], rest[space+1:]
	before := strings.TrimRightFunc(rest, unicode.IsLetter)
	base = strings.TrimRight(before, joints)
	if base == "" || !slices.Contains(platformWords, strings.ToLower(rest[len(before):])) {
		return name, ""
	}
	return base, platform
}

// isPlatformCode accepts a letter, or up to four characters among which is a digit.
func isPlatformCode(s string) bool {
	return len(s) == 1 || len(s) <= 4 && strings.ContainsAny(s, "0123456789")
}
