package spelling

import (
	"bytes"
	"slices"
	"strings"
)

// forms holds a word and its abbreviations, folded. If inCompounds is set, they may also end a longer word.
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

// ShortestStem is the fewest bytes that must precede an ending, such as "straat", in a compound word.
const ShortestStem = 3

// stemBefore returns the part of word before form, if word is that form or a compound that ends in it.
func (f forms) stemBefore(form, word string) (stem string, ok bool) {
	stem, ok = strings.CutSuffix(word, form)
	return stem, ok && (stem == "" || f.inCompounds && len(stem) >= ShortestStem)
}

// stemOf is like stemBefore, but tries the full word and each of its abbreviations.
func (f forms) stemOf(word string) (stem string, ok bool) {
	for _, form := range f.shorts {
		if stem, ok := f.stemBefore(form, word); ok {
			return stem, true
		}
	}
	return f.stemBefore(f.word, word)
}

// OtherForms returns the longer and shorter forms of a word, such as "saint" for "st" and "kerkstr" for "kerkstraat".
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

// shortsOfNearly returns the abbreviations of the words of which typed is the beginning or a misspelling.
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

// isShortForm reports whether a whole word is a known abbreviation.
func isShortForm(word string) bool {
	return slices.ContainsFunc(shortForms, func(f forms) bool { return slices.Contains(f.shorts, word) })
}

// Shortest returns one abbreviation for all forms of a word, so that the forms compare as equal.
func Shortest(word string) string {
	for _, f := range shortForms {
		if stem, ok := f.stemOf(word); ok {
			return stem + f.shorts[0]
		}
	}
	return word
}
