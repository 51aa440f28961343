// Package spelling folds names into words, and tells how well a typed word fits each word of a dictionary.
package spelling

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Word is a word of a text, folded: in lower case and without accents.
type Word struct {
	Text   string
	Source []int // for each byte of Text, the index of the character in the original that gave it
}

// plainLetters spells out the Latin letters that Unicode does not take apart into a letter and a mark.
var plainLetters = map[rune]string{'ß': "ss", 'æ': "ae", 'œ': "oe", 'ø': "o", 'ł': "l", 'đ': "d", 'ð': "d", 'þ': "th", 'ı': "i", 'ς': "σ"}

// The voicing marks of kana. Unlike accents they make a different syllable, so folding keeps them.
const (
	voiced, halfVoiced = '\u3099', '\u309a'
	// standingAlone is the offset from each combining mark to its spacing form.
	standingAlone = 2
)

// Fold splits a text into words at spaces and punctuation, drops case and accents, and turns katakana into hiragana.
func Fold(text string) []Word {
	f := folder{key: make([]byte, 0, len(text)+1), source: make([]int, 0, len(text)+1)}
	key := f.fold(text)
	words := slices.Grow([]Word(nil), strings.Count(key, " "))
	for source := f.source; key != ""; {
		n := strings.IndexByte(key, ' ')
		words = append(words, Word{key[:n], source[:n:n]})
		key, source = key[n+1:], source[n+1:]
	}
	return words
}

// KeyOf returns the words of Fold(text), each followed by a space. So texts that fold alike have the same key.
func KeyOf(text string) string {
	f := folder{key: make([]byte, 0, len(text)+1)}
	return f.fold(text)
}

// folder is the state of folding a text.
type folder struct {
	key    []byte // the words so far, with a space after each finished word
	source []int  // like Word.Source, for each byte of key; nil if the caller does not need it
	start  int    // where the current word starts in key
	at     int    // the index of the current character of the text
}

// fold returns the folded words of a text, each followed by a space.
func (f *folder) fold(text string) string {
	for _, r := range text {
		switch {
		case r < utf8.RuneSelf:
			f.take(r)
		case r == voiced+standingAlone, r == halfVoiced+standingAlone:
			f.take(r - standingAlone)
		default:
			for _, part := range norm.NFKD.String(string(r)) {
				f.take(part)
			}
		}
		f.at++
	}
	f.take(' ')
	return string(f.key)
}

func (f *folder) take(r rune) {
	const katakanaToHiragana = 'ぁ' - 'ァ'
	switch r = unicode.ToLower(r); {
	case r < utf8.RuneSelf && !IsPunctuation(r):
		f.key = append(f.key, byte(r))
	case r == voiced, r == halfVoiced:
		f.voice(r)
	case isAccent(r):
	case plainLetters[r] != "":
		f.key = append(f.key, plainLetters[r]...)
	case r >= 'ァ' && r <= 'ヶ':
		f.key = utf8.AppendRune(f.key, r+katakanaToHiragana)
	case !IsPunctuation(r):
		f.key = utf8.AppendRune(f.key, r)
	case f.start < len(f.key):
		f.key = append(f.key, ' ')
		f.start = len(f.key)
	}
	for f.source != nil && len(f.source) < len(f.key) {
		f.source = append(f.source, f.at)
	}
}

// voice puts a voicing mark on the last kana of the current word, if that kana can take the mark.
func (f *folder) voice(mark rune) {
	syllable, size := utf8.DecodeLastRune(f.key[f.start:])
	if marked := norm.NFC.String(string([]rune{syllable, mark})); len(marked) == size {
		copy(f.key[len(f.key)-size:], marked)
	}
}

// isAccent reports whether r is a mark that people leave out when they type. The vowel signs of Thai or Hindi are not.
func isAccent(r rune) bool {
	return r >= utf8.RuneSelf && unicode.IsMark(r) && unicode.In(r, unicode.Inherited, unicode.Hebrew, unicode.Arabic)
}

// IsPunctuation reports whether a character separates two words.
func IsPunctuation(r rune) bool {
	return !unicode.IsLetter(r) && !unicode.IsNumber(r) && !unicode.IsMark(r)
}

// Typed is like Fold, for text that a user has typed. It cuts a long text short, to bound the work for a pasted page.
func Typed(text string) []Word {
	const longestText = 1000
	words := Fold(text[:min(len(text), longestText)])
	return words[:min(len(words), MostTerms)]
}

// MostTerms is the most typed words that a search uses.
const MostTerms = 16

// MostWords is the most words of a name that a search uses: one for each bit of a uint64.
const MostWords = 64
