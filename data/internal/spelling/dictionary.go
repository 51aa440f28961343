package spelling

import (
	"bytes"
	"maps"
	"math/bits"
	"slices"
	"sort"

	"perron/data/internal/table"
)

// Dictionary is a sorted list of distinct words, each folded as by Fold.
type Dictionary = table.Lists[table.WordIndex, byte]

// Index builds the dictionary of the words in names, and returns each name as a list of indices into the dictionary.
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

// Find returns the index of a word in a dictionary, and reports whether the word is there.
func Find(d *Dictionary, text string) (table.WordIndex, bool) {
	r := startingWith(d, []byte(text))
	return table.WordIndex(r.from), r.Len() > 0 && r.String(0) == text
}

// Begins reports whether any word of a dictionary starts with text.
func Begins(d *Dictionary, text string) bool { return startingWith(d, []byte(text)).Len() > 0 }

// wordRange is a range of a dictionary's words. It implements fuzzy.Source.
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

// Letters is the set of the letters in a word, as a bit mask. Characters beyond a to z share their bits with others.
type Letters uint32

// LettersOf returns the set of the letters in a folded word.
func LettersOf(word string) (set Letters) {
	for _, r := range word {
		set |= 1 << (r % 32)
	}
	return set
}

// lacking returns how many letters of set are not in other.
func (set Letters) lacking(other Letters) int { return bits.OnesCount32(uint32(set &^ other)) }
