package gtfs

import (
	"bytes"
	"cmp"
	"errors"
	"slices"
	"strings"

	"perron/data/internal/clean"
	"perron/data/internal/csv"
	"perron/data/internal/table"
)

// translatedFields are the fields that perron shows.
var translatedFields = []string{"stop_name", "trip_headsign", "stop_headsign", "route_short_name", "route_long_name", "agency_name"}

// translator gathers translations. One that names a record gives that record a text of its own, so
// that its namesakes keep theirs.
type translator struct {
	*reader
	copies map[table.TextIndex]table.TextIndex // a record's own text → the shared one that it had
	byRank [3][]table.Translation              // of records, of stop names, of other values
}

func (r *reader) readTranslations() error {
	tr := translator{reader: r, copies: map[table.TextIndex]table.TextIndex{}}
	err := r.open("translations", []string{"translation"}, func(s *sheet) error {
		field, record, translation := s.Column("field_name"), s.Column("record_id"), s.Column("translation")
		language, value := max(s.Column("language"), s.Column("lang")), max(s.Column("field_value"), s.Column("trans_id"))
		if language == csv.Absent {
			return errors.New("the header has no column language")
		}
		for s.next() {
			name := strings.ToLower(s.Text(field))
			if field != csv.Absent && !slices.Contains(translatedFields, name) || len(s.Field(translation)) == 0 {
				continue
			}
			text, rank := r.names[clean.Name(s.Text(value))], 2
			if len(s.Field(record)) > 0 {
				text, rank = tr.ownText(name, s.Field(record)), 0
			} else if name == "stop_name" {
				rank = 1
			}
			if text != 0 && len(s.Field(language)) > 0 {
				tag := r.name(bytes.ReplaceAll(s.Field(language), []byte("_"), []byte("-")))
				tr.byRank[rank] = append(tr.byRank[rank], table.Translation{Text: text, Language: tag, Translated: r.name(s.Field(translation))})
			}
		}
		return nil
	})
	tr.finish()
	return err
}

// ownText returns a text that only one field of one record has, or 0 if it is not shown.
func (tr *translator) ownText(field string, record []byte) table.TextIndex {
	t := tr.table
	var text *table.TextIndex
	if node, ok := tr.nodes.find(record); ok && field == "stop_name" && node != elsewhere {
		if station, ok := node.Station(); ok {
			text = &t.Stations[station].Name
		} else {
			text = &t.Stops[node].Name
		}
	} else if trip, ok := tr.tripIDs.find(record); ok && field == "trip_headsign" && tr.trips[trip].kept != nil {
		text = &tr.trips[trip].kept.Headsign
	}
	if text == nil || *text == 0 {
		return 0
	}
	if _, own := tr.copies[*text]; !own {
		shared := *text
		*text = t.Texts.Add(t.Texts.Of(shared)...)
		tr.copies[*text] = shared
	}
	return *text
}

// finish keeps, for each text and language, the translation that fits it most closely.
func (tr *translator) finish() {
	t := tr.table
	settle := func(all []table.Translation) []table.Translation {
		slices.SortStableFunc(all, func(a, b table.Translation) int {
			return cmp.Or(cmp.Compare(a.Text, b.Text), cmp.Compare(a.Language, b.Language))
		})
		return slices.CompactFunc(all, func(a, b table.Translation) bool { return a.Text == b.Text && a.Language == b.Language })
	}
	t.Translations = settle(slices.Concat(tr.byRank[1], tr.byRank[2]))
	all := slices.Concat(tr.byRank[0], t.Translations)
	for own, shared := range tr.copies {
		for _, translation := range t.TranslationsOf(shared) {
			translation.Text = own
			all = append(all, translation)
		}
	}
	t.Translations = settle(all)
}
