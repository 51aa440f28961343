package spelling

import (
	"bytes"
	"maps"
	"math/bits"
	"slices"
	"sort"

	"perron/data/internal/table"
)

// Dictionary is folded words, distinct and sorted.
type Dictionary = table.Lists[table.WordIndex, byte]

// Index returns the dictionary of some names, and each name as words of it.
func Index[I ~int32](names [][]Word) (d Dictionary, spelt table.Lists[I, table.WordIndex]) {
	numbers := map[string]table.WordIndex{}
	for _, words := range names {
		for _, w := range words {
			numbers[w.Text] = 0
		}
	}
	for _, text := range slices.Sorted(maps.Keys(numbers)) {
		numbers[text] = d.Add([]byte(text)...)
	}
	var row []table.WordIndex
	for _, words := range names {
		row = row[:0]
		for _, w := range words {
			row = append(row, numbers[w.Text])
		}
		spelt.Add(row...)
	}
	return d, spelt
}

// Find returns the index of a word.
func Find(d *Dictionary, text string) (table.WordIndex, bool) {
	r := startingWith(d, []byte(text))
	return table.WordIndex(r.from), r.Len() > 0 && r.String(0) == text
}

// Begins reports whether a text is the beginning of some word.
func Begins(d *Dictionary, text string) bool { return startingWith(d, []byte(text)).Len() > 0 }

// wordRange is a stretch of a dictionary, as a source for the fuzzy matcher.
type wordRange struct {
	words    *Dictionary
	from, to int
}

func (r wordRange) Len() int            { return r.to - r.from }
func (r wordRange) String(i int) string { return string(r.words.Of(table.WordIndex(r.from + i))) }

func startingWith(d *Dictionary, prefix []byte) wordRange {
	n := d.Len()
	from := sort.Search(n, func(i int) bool { return bytes.Compare(d.Of(table.WordIndex(i)), prefix) >= 0 })
	size := sort.Search(n-from, func(i int) bool { return !bytes.HasPrefix(d.Of(table.WordIndex(from+i)), prefix) })
	return wordRange{d, from, from + size}
}

// Letters is the set of those that a word has. Beyond the Latin ones, several share a place in it.
type Letters uint32

// LettersOf returns those of a folded word.
func LettersOf(word string) (set Letters) {
	for _, r := range word {
		set |= 1 << (r % 32)
	}
	return set
}

// lacking returns how many of a set's letters another lacks.
func (set Letters) lacking(other Letters) int { return bits.OnesCount32(uint32(set &^ other)) }
