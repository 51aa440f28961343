package gtfs

import (
	"bytes"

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
	if len(raw) == 0 {
		return 0
	}
	last := &r.lastNames[f]
	if !bytes.Equal(raw, last.raw) {
		last.raw, last.text = append(last.raw[:0], raw...), r.internName(r.names[f], raw)
	}
	return last.text
}

// lastName is the name that a field had last, and mostly has again.
type lastName struct {
	raw  []byte
	text table.TextIndex
}

func (r *reader) internName(names map[string]table.TextIndex, raw []byte) table.TextIndex {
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
func (r *reader) id(raw []byte) table.TextIndex {
	if !clean.IsPlain(raw) {
		raw = []byte(clean.ID(string(raw)))
	}
	return r.table.Texts.AddDoubling(raw)
}

// code stores a stop_code. A number that an export has written as 4471.0 is 4471.
func (r *reader) code(raw []byte) table.TextIndex {
	if whole, ok := bytes.CutSuffix(raw, []byte(".0")); ok && len(bytes.Trim(whole, "0123456789")) == 0 {
		raw = whole
	}
	return r.name(untranslated, raw)
}
