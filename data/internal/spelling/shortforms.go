package spelling

import (
	"bytes"
	"slices"
	"strings"
)

// forms are a word and its short forms, folded. With inCompounds, they may also end a longer word.
type forms struct {
	word        string
	shorts      []string
	inCompounds bool
}

func short(word, shorts string) forms  { return forms{word, strings.Fields(shorts), false} }
func ending(word, shorts string) forms { return forms{word, strings.Fields(shorts), true} }

var shortForms = []forms{
	// French
	short("saint", "st"), short("sainte", "st ste"), short("avenue", "av ave avn"), short("boulevard", "bd bld blvd boul bvd"),
	short("chaussee", "chee ch chau chaus chss"), short("place", "pl"), short("rue", "r"), short("route", "rte"),
	short("chemin", "ch chem"), short("impasse", "imp"), short("faubourg", "fbg fg"), short("square", "sq"),
	short("porte", "pte"), short("carrefour", "carr crf"), short("eglise", "egl"), short("hopital", "hop"),
	short("docteur", "dr"), short("general", "gen"), short("centre", "ctr"),
	// Dutch
	short("sint", "st"), ending("straat", "str"), ending("steenweg", "stwg stw"), ending("laan", "ln"),
	ending("plein", "pl pln"), ending("plaats", "pl"), ending("weg", "wg"), ending("station", "stn sta stat"),
	short("koning", "kon"), short("koningin", "kon"), short("dokter", "dr"),
	short("generaal", "gen"), short("ziekenhuis", "zkh"),
	// German
	short("sankt", "st"), short("hauptbahnhof", "hbf hb hauptbhf hauptbf"), ending("bahnhof", "bhf bf"), ending("strasse", "str"),
	ending("platz", "pl"), ending("krankenhaus", "krhs kh"), short("abzweig", "abzw"), short("doktor", "dr"),
	// English
	short("street", "st"), short("road", "rd"), short("drive", "dr"), short("lane", "ln"), short("court", "ct"),
	short("terrace", "ter terr tce"), short("crescent", "cres"), short("highway", "hwy"), short("parkway", "pkwy"),
	short("plaza", "plz"), short("park", "pk"), short("heights", "hts"), short("junction", "jct jn"), short("mount", "mt"),
	short("fort", "ft"), short("center", "ctr"), short("hospital", "hosp"), short("international", "intl"), //nolint:misspell // as signs have it
	short("north", "n"), short("south", "s"), short("east", "e"), short("west", "w"),
}

// ShortestStem is the least that comes before the last part of a compound.
const ShortestStem = 3

// stemBefore returns what comes before one of the forms in a word, if the word may end so.
func (f forms) stemBefore(form, word string) (stem string, ok bool) {
	stem, ok = strings.CutSuffix(word, form)
	return stem, ok && (stem == "" || f.inCompounds && len(stem) >= ShortestStem)
}

// stemOf returns what comes before any of the forms in a word.
func (f forms) stemOf(word string) (stem string, ok bool) {
	for _, form := range f.shorts {
		if stem, ok := f.stemBefore(form, word); ok {
			return stem, true
		}
	}
	return f.stemBefore(f.word, word)
}

// OtherForms returns the words that are the same as one, but for being longer or shorter.
func OtherForms(word string) (others []string) {
	for _, f := range shortForms {
		stem, ok := f.stemOf(word)
		if !ok {
			continue
		}
		for _, form := range append([]string{f.word}, f.shorts...) {
			if stem+form != word {
				others = append(others, stem+form)
			}
		}
	}
	return others
}

// shortsOfNearly returns the short forms of the words that a typed one begins, or is a typo of.
func shortsOfNearly(typed string) (shorts []string) {
	const fewestLetters = 3
	for _, f := range shortForms {
		stem, ok := "", len(typed) >= typoBeginningLetters && oneEdit([]byte(typed), []byte(f.word), bytes.Equal)
		for n := len(f.word) - 1; n >= fewestLetters && !ok; n-- {
			stem, ok = f.stemBefore(f.word[:n], typed)
		}
		for _, form := range f.shorts {
			if ok && len(form) > 1 {
				shorts = append(shorts, stem+form)
			}
		}
	}
	return shorts
}

// isShortForm reports whether a word is one, standing alone.
func isShortForm(word string) bool {
	return slices.ContainsFunc(shortForms, func(f forms) bool { return slices.Contains(f.shorts, word) })
}

// Shortest returns the same for all forms of a word.
func Shortest(word string) string {
	for _, f := range shortForms {
		if stem, ok := f.stemOf(word); ok {
			return stem + f.shorts[0]
		}
	}
	return word
}
