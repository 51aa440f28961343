package gtfs

import (
	"perron/data/internal/clean"
	"perron/data/internal/table"
)

// field is a kind of name. Equal names of one field share a text, and so their translations.
type field int

const (
	untranslated field = iota
	agencyName
	stopName
	routeShortName
	routeLongName
	tripHeadsign
	stopHeadsign
	fields
)

// name stores a text that is shown to people.
func (r *reader) name(f field, raw []byte) table.TextIndex {
	names := r.names[f]
	i, ok := names[string(raw)]
	if ok {
		return i
	}
	text := clean.Name(string(raw))
	if i, ok = names[text]; !ok {
		i = r.table.Texts.Add([]byte(text)...)
		names[text] = i
	}
	names[string(raw)] = i
	return i
}

// id stores an id.
func (r *reader) id(raw string) table.TextIndex { return r.table.Texts.Add([]byte(clean.ID(raw))...) }
