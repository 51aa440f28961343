// Package names keeps the names of a map's objects, each in all its languages.
package names

import (
	"regexp"
	"slices"
	"strings"

	"perron/data/internal/clean"
	"perron/data/internal/mapped"
	"perron/data/internal/streetmap/osm"
	"perron/data/internal/table"
)

// Index refers to all that one object is called.
type Index int32

// None is the Index of an object that has no name.
const None Index = 0

// VariantIndex refers to one form of a name, such as its form in one language.
type VariantIndex int32

type variant struct{ text, language table.TextIndex }

// Table has the names of a map's objects.
type Table struct {
	texts    mapped.Lists[table.TextIndex, byte]
	variants mapped.Array[VariantIndex, variant]
	// Firsts has the first variant of each name, which is the name on the signs. Its last value is the number of
	// variants.
	Firsts mapped.Array[Index, VariantIndex]
}

// Parts returns the table's arrays, for the map's file.
func (t *Table) Parts() mapped.Parts { return mapped.Parts{&t.texts, &t.variants, &t.Firsts} }

// Variant returns a name and its language, which is "" if the map does not say.
func (t *Table) Variant(i VariantIndex) (text, language string) {
	v := t.variants.At(i)
	return string(t.texts.Of(v.text)), string(t.texts.Of(v.language))
}

// Find returns the variant of a name in some language, or else the first variant and false.
func (t *Table) Find(name Index, language string) (VariantIndex, bool) {
	for i := t.Firsts.At(name); i < t.Firsts.At(name+1) && language != ""; i++ {
		if _, own := t.Variant(i); table.SameLanguage(own, language) {
			return i, true
		}
	}
	return t.Firsts.At(name), false
}

// In returns a name in some language, or else as the signs have it.
func (t *Table) In(name Index, language string) string {
	if name == None {
		return ""
	}
	i, _ := t.Find(name, language)
	text, _ := t.Variant(i)
	return text
}

var (
	otherKeys   = []string{"alt_name", "official_name", "short_name", "int_name", "loc_name"}
	languageKey = regexp.MustCompile(`^name:[a-z]{2,3}(-[A-Za-z]+)?$`)
)

// Reads reports whether a tag with this key gives a name.
func Reads(key string) bool {
	return key == "name" || slices.Contains(otherKeys, key) || strings.HasPrefix(key, "name:") && languageKey.MatchString(key)
}

// Builder makes a table.
type Builder struct {
	texts    table.Texts
	numbers  map[string]table.TextIndex
	variants []variant
	firsts   []VariantIndex
	known    map[string]Index // by the tags that gave the name
	key      []byte
}

// NewBuilder returns a builder whose only name is None.
func NewBuilder() *Builder {
	b := &Builder{numbers: map[string]table.TextIndex{}, firsts: []VariantIndex{0, 0}, known: map[string]Index{"": None}}
	b.text("")
	return b
}

func (b *Builder) text(text string) table.TextIndex {
	i, known := b.numbers[text]
	if !known {
		i = b.texts.Add([]byte(text)...)
		b.numbers[text] = i
	}
	return i
}

func isName(key string) bool {
	return strings.HasPrefix(key, "name") || strings.HasSuffix(key, "_name")
}

// Add returns the name of an object. Its tags have passed Reads, or have nothing to do with names.
func (b *Builder) Add(tags osm.Tags) Index {
	b.key = b.key[:0]
	for _, tag := range tags {
		if isName(tag.Key) {
			b.key = append(append(append(append(b.key, tag.Key...), 0), tag.Value...), 0)
		}
	}
	name, known := b.known[string(b.key)]
	if !known {
		name = b.add(tags)
		b.known[string(b.key)] = name
	}
	return name
}

// AddText returns the name that is only some text.
func (b *Builder) AddText(text string) Index { return b.Add(osm.Tags{{Key: "name", Value: text}}) }

func (b *Builder) add(tags osm.Tags) Index {
	first := len(b.variants)
	add := func(raw, language string) {
		if text := clean.Name(raw); text != "" {
			b.variants = append(b.variants, variant{b.text(text), b.text(language)})
		}
	}
	add(tags.Get("name"), "")
	for _, tag := range tags {
		if language, ok := strings.CutPrefix(tag.Key, "name:"); ok {
			add(tag.Value, language)
		} else if slices.Contains(otherKeys, tag.Key) {
			add(tag.Value, "")
		}
	}
	if len(b.variants) == first {
		return None
	}
	b.firsts = append(b.firsts, VariantIndex(len(b.variants)))
	return Index(len(b.firsts) - 2)
}

// Table returns the names so far.
func (b *Builder) Table() Table {
	return Table{table.Lazy(b.texts), mapped.Of[VariantIndex](b.variants), mapped.Of[Index](b.firsts)}
}
