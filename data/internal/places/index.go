package places

import (
	"slices"

	"perron/data/internal/spelling"
	"perron/data/internal/table"
)

// indexNames lists, for each place, its distinct names in every language, as words of a dictionary.
func indexNames(t *table.Table) {
	var wordsOf [][]spelling.Word
	for i := range table.PlaceIndex(len(t.Places)) {
		texts := []table.TextIndex{t.Places[i].Name}
		for _, stop := range t.PlaceStops.Of(i) {
			texts = append(texts, t.Stops[stop].Name)
		}
		slices.Sort(texts[1:])
		var keys []string
		add := func(text, language table.TextIndex, pole table.Pole) {
			base, _ := Split(t.Text(text), pole)
			if k := spelling.KeyOf(base); !slices.Contains(keys, k) {
				keys, wordsOf = append(keys, k), append(wordsOf, spelling.Fold(base))
				t.Names = append(t.Names, table.Name{Place: i, Text: text, Language: language, Pole: pole})
			}
		}
		texts = slices.Compact(texts)
		for _, pole := range slices.Compact([]table.Pole{t.Places[i].Pole, table.NoPole}) {
			for _, text := range texts {
				add(text, 0, pole)
				for _, tr := range t.TranslationsOf(text) {
					add(tr.Translated, tr.Language, pole)
				}
			}
		}
	}
	t.Words, t.NameWords = spelling.Index[table.NameIndex](wordsOf)
}
