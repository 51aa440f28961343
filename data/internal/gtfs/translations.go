package gtfs

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"perron/data/internal/clean"
	"perron/data/internal/csv"
	"perron/data/internal/table"
)

// translatedFields maps a field_name in translations.txt to its field, for the fields that perron shows.
var translatedFields = map[string]field{
	"agency_name": agencyName, "stop_name": stopName, "route_short_name": routeShortName, "route_long_name": routeLongName,
	"trip_headsign": tripHeadsign, "stop_headsign": stopHeadsign,
}

// translations holds the rows of translations.txt until all names are known.
//
// A row translates one field, either wherever the field has some value or in one record. A row for a record wins, and
// gives the record its own copy of the text, so that other records with the same name are not affected.
type translations struct {
	byValue  []valueTranslation
	byRecord []table.Translation
	shared   map[table.TextIndex]table.TextIndex // maps a record's own copy to the shared text that it replaced

	ofCalls   map[callID][]table.Translation // the translations of each call's stop_headsign, with no Text yet
	headsigns map[string]table.TextIndex     // the calls' own copies, by headsign and translations
}

type valueTranslation struct {
	table.Translation // with no Text yet
	field             field
	value             string
}

// callID names a row of stop_times.txt.
type callID struct {
	trip     table.TripIndex
	sequence int64
}

func (r *reader) readTranslations() error {
	tr := &r.translations
	tr.shared, tr.ofCalls, tr.headsigns = map[table.TextIndex]table.TextIndex{}, map[callID][]table.Translation{}, map[string]table.TextIndex{}
	return r.open("translations", []string{"translation"}, func(s *rowReader) {
		name, record, subRecord, text := s.Column("field_name"), s.Column("record_id"), s.Column("record_sub_id"), s.Column("translation")
		language, value := max(s.Column("language"), s.Column("lang")), max(s.Column("field_value"), s.Column("trans_id"))
		if language == csv.Absent {
			s.fail(errors.New("the header has no column language"))
		}
		for s.next() {
			f, shown := translatedFields[strings.ToLower(s.Text(name))]
			if !shown && name != csv.Absent || len(s.Field(text)) == 0 || len(s.Field(language)) == 0 {
				continue
			}
			row := table.Translation{
				Language:   r.name(untranslated, bytes.ReplaceAll(s.Field(language), []byte("_"), []byte("-"))),
				Translated: r.name(untranslated, s.Field(text)),
			}
			original := clean.Name(s.Text(value))
			switch {
			case name == csv.Absent: // the older layout has no field_name, so a row translates every field
				for _, f := range translatedFields {
					tr.byValue = append(tr.byValue, valueTranslation{row, f, original})
				}
			case len(s.Field(record)) == 0:
				tr.byValue = append(tr.byValue, valueTranslation{row, f, original})
			case !r.translateRecord(row, f, s.Field(record), s.Field(subRecord)):
				s.skip("unknown record_id", record)
			}
		}
	})
}

// translateRecord keeps a translation that names a record_id, and reports whether the record exists.
func (r *reader) translateRecord(row table.Translation, f field, record, subRecord []byte) bool {
	tr := &r.translations
	if f == stopHeadsign {
		trip, known := r.tripIDs.find(record)
		sequence, numbered := parseWhole(subRecord)
		if call := (callID{trip, sequence}); known && numbered {
			tr.ofCalls[call] = append(tr.ofCalls[call], row)
		}
		return known && numbered
	}
	text, known := r.textOf(f, record)
	if text != nil && *text != 0 {
		if _, own := tr.shared[*text]; !own {
			*text = r.ownCopy(*text)
		}
		row.Text = *text
		tr.byRecord = append(tr.byRecord, row)
	}
	return known
}

// textOf returns a pointer to a record's text in field f, or nil if perron does not show that text.
func (r *reader) textOf(f field, record []byte) (_ *table.TextIndex, known bool) {
	t := r.table
	switch f {
	case agencyName:
		if agency, ok := r.agencyIDs.find(record); ok {
			return &r.agencies[agency], true
		}
	case tripHeadsign:
		if trip, ok := r.tripIDs.find(record); ok {
			return &r.trips[trip].Headsign, true
		}
	case routeShortName, routeLongName:
		route, ok := r.routeIDs.find(record)
		if ok && r.routes[route].namedBy == f {
			return &t.Routes[route].Name, true
		}
		return nil, ok
	default:
		node, ok := r.nodes.find(record)
		if !ok || node == ignoredNode {
			return nil, ok
		}
		if station, isStation := node.Station(); isStation {
			return &t.Stations[station].Name, true
		}
		return &t.Stops[node].Name, true
	}
	return nil, false
}

func (r *reader) ownCopy(shared table.TextIndex) table.TextIndex {
	own := r.table.Texts.Add(r.table.Texts.Of(shared)...)
	r.translations.shared[own] = shared
	return own
}

// headsignOf stores the stop_headsign of a call. A headsign that is translated for this call gets its own copy.
func (r *reader) headsignOf(call callID, raw []byte) table.TextIndex {
	tr := &r.translations
	shared, rows := r.name(stopHeadsign, raw), tr.ofCalls[call]
	if len(rows) == 0 || shared == 0 {
		return shared
	}
	key := fmt.Sprint(shared, rows)
	if _, made := tr.headsigns[key]; !made {
		tr.headsigns[key] = r.ownCopy(shared)
		for _, row := range rows {
			row.Text = tr.headsigns[key]
			tr.byRecord = append(tr.byRecord, row)
		}
	}
	return tr.headsigns[key]
}

// settleTranslations keeps one translation for each text and language. A row for a record beats a row for a value.
func (r *reader) settleTranslations() error {
	t, tr := r.table, &r.translations
	for _, row := range tr.byValue {
		if row.Text = r.names[row.field][row.value]; row.Text != 0 {
			t.Translations = append(t.Translations, row.Translation)
		}
	}
	t.Translations = firstOfEach(t.Translations)
	all := slices.Concat(tr.byRecord, t.Translations)
	for own, shared := range tr.shared {
		for _, row := range t.TranslationsOf(shared) {
			row.Text = own
			all = append(all, row)
		}
	}
	t.Translations = firstOfEach(all)
	return nil
}

// firstOfEach sorts translations, and keeps the first for each text and language.
func firstOfEach(all []table.Translation) []table.Translation {
	order := func(a, b table.Translation) int {
		return cmp.Or(cmp.Compare(a.Text, b.Text), cmp.Compare(a.Language, b.Language))
	}
	slices.SortStableFunc(all, order)
	return slices.CompactFunc(all, func(a, b table.Translation) bool { return order(a, b) == 0 })
}

// listLanguages adds the languages of the translations to the feed's Languages, which it leaves sorted and distinct.
func (r *reader) listLanguages() error {
	tags, listed := r.feed.Languages, map[table.TextIndex]bool{}
	for _, tr := range r.table.Translations {
		if !listed[tr.Language] {
			listed[tr.Language], tags = true, append(tags, r.table.Text(tr.Language))
		}
	}
	for i, tag := range tags {
		tags[i] = strings.ToLower(strings.ReplaceAll(clean.Name(tag), "_", "-"))
	}
	const several = "mul"
	tags = slices.DeleteFunc(tags, func(tag string) bool { return tag == "" || tag == several })
	slices.Sort(tags)
	r.feed.Languages = slices.Compact(tags)
	return nil
}
