package gazetteer

import (
	"math"
	"slices"

	"perron/data/internal/mapped"
	"perron/data/internal/spelling"
	"perron/data/internal/streetmap/names"
	"perron/data/internal/table"
)

// indexWords makes the dictionary, and returns the key of each variant.
func (g *Gazetteer) indexWords() []keyIndex {
	variants := g.names.Firsts.At(names.Index(g.names.Firsts.Len() - 1))
	folded, keys, numbers := make([][]spelling.Word, variants), make([]keyIndex, variants), map[string]keyIndex{}
	for i := range variants {
		text, _ := g.names.Variant(i)
		folded[i] = spelling.Fold(text)
		for k := range folded[i] {
			folded[i][k].Source = nil // it is several times the size of the text
		}
		key := spelling.KeyOf(text)
		if _, known := numbers[key]; !known {
			numbers[key] = keyIndex(len(numbers))
		}
		keys[i] = numbers[key]
	}
	words, spelt := spelling.Index[names.VariantIndex](folded)
	letters := make([]spelling.Letters, words.Len())
	for i := range letters {
		letters[i] = spelling.LettersOf(string(words.Of(table.WordIndex(i))))
	}
	g.words, g.spelt, g.letters = table.Lazy(words), table.Lazy(spelt), mapped.Of[table.WordIndex](letters)
	return keys
}

// indexEntries makes the lists that lead from a word to the entries.
func (g *Gazetteer) indexEntries() {
	spelt, firsts := table.Whole(&g.spelt), g.names.Firsts.All()
	count := len(firsts) - 1
	namesWith := table.Group(g.letters.Len(), func(add func(table.WordIndex, names.Index)) {
		last := make([]names.Index, g.letters.Len()) // by word: the last name that had the word
		for name := range names.Index(count) {
			for variant := firsts[name]; variant < firsts[name+1]; variant++ {
				for _, w := range spelt.Of(variant) {
					if last[w] != name {
						add(w, name)
					}
					last[w] = name
				}
			}
		}
	})
	bearers := table.Group(count, func(add func(names.Index, entryIndex)) {
		for i, e := range g.entries.All() {
			add(e.name, entryIndex(i))
			for role, town := range e.towns {
				if town != names.None && slices.Index(e.towns[:], town) == role {
					add(town, entryIndex(i))
				}
			}
		}
	})
	weights := make([]int32, g.letters.Len())
	for w := range weights {
		for _, name := range namesWith.Of(table.WordIndex(w)) {
			weights[w] += int32(len(bearers.Of(name)))
		}
	}
	shortest := make([]uint8, count)
	for name := range shortest {
		shortest[name] = math.MaxUint8
		for variant := firsts[name]; variant < firsts[name+1]; variant++ {
			shortest[name] = uint8(min(int(shortest[name]), len(spelt.Of(variant))))
		}
	}
	g.namesWith, g.bearers = table.Lazy(namesWith), table.Lazy(bearers)
	g.weights, g.shortest = mapped.Of[table.WordIndex](weights), mapped.Of[names.Index](shortest)
}
