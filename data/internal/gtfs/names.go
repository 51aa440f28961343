package gtfs

import (
	"bytes"

	"perron/data/internal/clean"
	"perron/data/internal/table"
)

// field is a translatable column, such as stop_name. Equal names in one field share a text, and so share translations.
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

// name cleans and stores a text that is shown to people, and returns its index. Equal names in a field are stored once.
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

// lastName caches the name that was stored last for a field, since the next row mostly has the same name.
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

// id cleans an id, and stores it among the table's texts.
func (r *reader) id(raw []byte) table.TextIndex {
	if !clean.IsPlain(raw) {
		raw = []byte(clean.ID(string(raw)))
	}
	return r.table.Texts.AddDoubling(raw)
}

// code stores a stop_code. It drops the fraction from a number that an export has written as 4471.0.
func (r *reader) code(raw []byte) table.TextIndex {
	if whole, ok := bytes.CutSuffix(raw, []byte(".0")); ok && len(bytes.Trim(whole, "0123456789")) == 0 {
		raw = whole
	}
	return r.name(untranslated, raw)
}
