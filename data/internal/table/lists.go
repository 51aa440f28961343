package table

import (
	"cmp"
	"slices"
	"strings"
)

// Lists holds one list of V for each index I, end to end in one array.
type Lists[I ~int32, V any] struct {
	starts []uint32 // list i is items[starts[i]:starts[i+1]]
	items  []V
}

// Len returns the number of lists.
func (l *Lists[I, V]) Len() int { return max(0, len(l.starts)-1) }

// Size returns the number of items in all lists.
func (l *Lists[I, V]) Size() int { return len(l.items) }

// Of returns list i. It must not be changed.
func (l *Lists[I, V]) Of(i I) []V { return l.items[l.starts[i]:l.starts[i+1]] }

// Add appends a list and returns its index.
func (l *Lists[I, V]) Add(items ...V) I {
	if len(l.starts) == 0 {
		l.starts = append(l.starts, 0)
	}
	l.items = append(l.items, items...)
	l.starts = append(l.starts, uint32(len(l.items)))
	return I(len(l.starts) - 2)
}

// Grow makes room for n more items.
func (l *Lists[I, V]) Grow(n int) { l.items = slices.Grow(l.items, n) }

// Extend appends the lists of other.
func (l *Lists[I, V]) Extend(other *Lists[I, V]) {
	l.Grow(other.Size())
	for i := range I(other.Len()) {
		l.Add(other.Of(i)...)
	}
}

// Arrays returns the two arrays in which the lists lie.
func (l *Lists[I, V]) Arrays() (starts []uint32, items []V) { return l.starts, l.items }

// Convert returns the same lists with each item converted.
func Convert[I ~int32, From, To any](l *Lists[I, From], convert func(From) To) Lists[I, To] {
	items := make([]To, len(l.items))
	for i, item := range l.items {
		items[i] = convert(item)
	}
	return Lists[I, To]{slices.Clip(l.starts), items}
}

// Cut cuts some items into lists wherever their key changes. It returns the key of each list too.
func Cut[I ~int32, Item any, Key comparable, V any](items []Item, key func(Item) Key, value func(Item) V) ([]Key, Lists[I, V]) {
	var keys []Key
	lists := Lists[I, V]{items: make([]V, len(items))}
	for i, item := range items {
		if k := key(item); i == 0 || k != keys[len(keys)-1] {
			keys, lists.starts = append(keys, k), append(lists.starts, uint32(i))
		}
		lists.items[i] = value(item)
	}
	lists.starts = append(lists.starts, uint32(len(items)))
	return keys, lists
}

// Group sorts values into n lists, keeping their order. It calls each twice, and each must add the same values both times.
func Group[I ~int32, V any](n int, each func(add func(list I, value V))) Lists[I, V] {
	starts := make([]uint32, n+2)
	each(func(i I, _ V) { starts[i+2]++ })
	for i := 2; i < len(starts); i++ {
		starts[i] += starts[i-1]
	}
	items := make([]V, starts[n+1])
	each(func(i I, v V) {
		items[starts[i+1]] = v
		starts[i+1]++
	})
	return Lists[I, V]{starts[:n+1], items}
}

// GroupFunc is Group with one value for each of some items. The function pair gives an item's list and its value.
func GroupFunc[I ~int32, Item, V any](n int, items []Item, pair func(i int, item *Item) (I, V)) Lists[I, V] {
	return Group(n, func(add func(I, V)) {
		for i := range items {
			add(pair(i, &items[i]))
		}
	})
}

// GroupBy is Group for values that each say in which list they belong.
func GroupBy[I ~int32, V any](n int, values []V, listOf func(V) I) Lists[I, V] {
	return GroupFunc(n, values, func(_ int, v *V) (I, V) { return listOf(*v), *v })
}

// TextIndex refers to a string in Texts. Index 0 is the empty string.
type TextIndex int32

// Texts holds every name and id.
type Texts = Lists[TextIndex, byte]

// Text returns a copy of a string, which outlives a mapped table.
func (t *Table) Text(i TextIndex) string { return string(t.Texts.Of(i)) }

// Translation gives a text in another language.
type Translation struct {
	Text, Language, Translated TextIndex
}

// TranslationsOf returns all translations of a text.
func (t *Table) TranslationsOf(i TextIndex) []Translation {
	return equalRange(t.Translations, i, func(tr Translation) TextIndex { return tr.Text })
}

// Translate returns a text in a language if the feed has that translation, and otherwise the text as it is. Where no
// tag matches exactly, a language and its regional forms match each other.
func (t *Table) Translate(i TextIndex, language string) string {
	if language == "" {
		return t.Text(i)
	}
	best := i
	for _, tr := range t.TranslationsOf(i) {
		tag := t.Text(tr.Language)
		if strings.EqualFold(tag, language) {
			return t.Text(tr.Translated)
		}
		if regional := strings.Contains(tag, "-"); SameLanguage(tag, language) && (best == i || !regional) {
			best = tr.Translated
		}
	}
	return t.Text(best)
}

// SameLanguage reports whether two tags differ by no more than their regions.
func SameLanguage(a, b string) bool {
	a, _, _ = strings.Cut(a, "-")
	b, _, _ = strings.Cut(b, "-")
	return strings.EqualFold(a, b)
}

// NodesWithID returns the stops and stations, of any feed, that have an id.
func (t *Table) NodesWithID(id string) []Node {
	return equalRange(t.ByID, id, func(n Node) string { return t.Text(t.Identity(n).ID) })
}

// CodeOf returns a node's code in lower case, which is the key that ByCode is sorted by.
func (t *Table) CodeOf(n Node) string { return strings.ToLower(t.Text(t.Identity(n).Code)) }

// NodesWithCode returns the stops and stations, of any feed, that have a code.
func (t *Table) NodesWithCode(code string) []Node {
	return equalRange(t.ByCode, strings.ToLower(code), t.CodeOf)
}

// equalRange returns the items with a given key, of a slice sorted by that key.
func equalRange[V any, K cmp.Ordered](items []V, want K, key func(V) K) []V {
	from, _ := slices.BinarySearchFunc(items, want, func(v V, k K) int { return cmp.Compare(key(v), k) })
	to := from
	for to < len(items) && key(items[to]) == want {
		to++
	}
	return items[from:to]
}
