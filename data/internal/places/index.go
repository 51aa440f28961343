package places

import (
	"maps"
	"slices"

	"perron/data/internal/table"
)

// indexNames lists, for each place, its distinct names in every language, as words of a dictionary.
func indexNames(t *table.Table) {
	var wordsOf [][]word
	numbers := map[string]table.WordIndex{}
	for i := range table.PlaceIndex(len(t.Places)) {
		texts := []table.TextIndex{t.Places[i].Name}
		for _, stop := range t.PlaceStops.Of(i) {
			texts = append(texts, t.Stops[stop].Name)
		}
		slices.Sort(texts[1:])
		var keys []string
		add := func(text, language table.TextIndex, pole table.Pole) {
			base, _ := Split(t.Text(text), pole)
			words := fold(base)
			if k := key(words); !slices.Contains(keys, k) {
				keys, wordsOf = append(keys, k), append(wordsOf, words)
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
	for _, words := range wordsOf {
		for _, w := range words {
			numbers[w.text] = 0
		}
	}
	for _, text := range slices.Sorted(maps.Keys(numbers)) {
		numbers[text] = t.Words.Add([]byte(text)...)
	}
	var row []table.WordIndex
	for _, words := range wordsOf {
		row = row[:0]
		for _, w := range words {
			row = append(row, numbers[w.text])
		}
		t.NameWords.Add(row...)
	}
}
