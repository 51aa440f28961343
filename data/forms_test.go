package data_test

import (
	"encoding/csv"
	"errors"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"perron/data"
)

// form is a way of saving one file.
type form func(name, text string) (string, string)

func inText(change func(string) string) form {
	return func(name, text string) (string, string) { return name, change(text) }
}

func replacing(pattern, with string) form {
	return inText(func(text string) string { return regexp.MustCompile(pattern).ReplaceAllString(text, with) })
}

func encoded(e encoding.Encoding) form {
	return inText(func(text string) string {
		text, _ = e.NewEncoder().String(text)
		return text
	})
}

// inRows rewrites a file with a separator, after a change to its rows.
func inRows(separator rune, change func(rows [][]string) [][]string) form {
	return inText(func(text string) string {
		rows, _ := csv.NewReader(strings.NewReader(text)).ReadAll()
		var b strings.Builder
		w := csv.NewWriter(&b)
		w.Comma = separator
		_ = w.WriteAll(change(rows))
		return b.String()
	})
}

func inFields(separator rune, change func(row int, field string) string) form {
	return inRows(separator, func(rows [][]string) [][]string {
		for y, row := range rows {
			for x := range row {
				row[x] = change(y, row[x])
			}
		}
		return rows
	})
}

func unchanged(_ int, field string) string { return field }

func decimalComma(_ int, field string) string { return strings.Replace(field, ".", ",", 1) }

var forms = map[string]form{
	"csv ending":      func(name, text string) (string, string) { return strings.Replace(name, ".txt", ".csv", 1), text },
	"upper-case name": func(name, text string) (string, string) { return strings.ToUpper(name), text },
	"mark":            replacing(`^`, "\ufeff"),
	"mark, quote":     replacing(`^(\w+)`, "\ufeff\"$1\""),
	"UTF-16":          encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
	"UTF-16 BE":       encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
	"UTF-16, no mark": encoded(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)),
	"Windows-1252":    encoded(charmap.Windows1252),
	"decomposed":      replacing(`Liège`, "Lie\u0300ge"),
	"CRLF":            replacing(`\n`, "\r\n"),
	"CR":              replacing(`\n`, "\r"),
	"no last newline": replacing(`\n$`, ""),
	"empty rows":      replacing(`\n`, "\n\n,,,\n"),
	"title":           replacing(`^`, "Exported timetable, March\n\n"),
	"short rows":      replacing(`(?m),+$`, ""),
	"long rows":       replacing(`(?m)(\d)$`, "$1,,"),
	"line break":      replacing(`Église, `, "Église,\r\n"),
	"stray quote":     replacing(`,Huy,`, `,"Huy,`),
	"sep line": func(name, text string) (string, string) {
		_, text = inFields(';', unchanged)(name, text)
		return name, "sep=;\n" + text
	},
	"semicolons":            inFields(';', decimalComma),
	"tabs":                  inFields('\t', unchanged),
	"quoted decimal commas": inFields(',', decimalComma),
	"padding":               inFields(',', func(_ int, field string) string { return " " + field + "   " }),
	"upper-case header": inFields(',', func(row int, field string) string {
		return map[bool]string{true: strings.ToUpper(field), false: field}[row == 0]
	}),
	"columns reversed": inRows(',', func(rows [][]string) [][]string {
		for _, row := range rows {
			slices.Reverse(row)
		}
		return rows
	}),
	"unknown column": replacing(`(?m)^(.)`, "x,$1"),
	"rows reversed":  inRows(',', func(rows [][]string) [][]string { slices.Reverse(rows[1:]); return rows }),
	"rows mixed": inRows(',', func(rows [][]string) [][]string {
		slices.SortFunc(rows[1:], func(a, b []string) int { return strings.Compare(a[len(a)/2], b[len(b)/2]) })
		return rows
	}),
	"rows repeated": inRows(',', func(rows [][]string) [][]string { return append(rows, rows[1:]...) }),
	"3.0 for 3": func(name, text string) (string, string) {
		if name == "stops.txt" {
			return replacing(`,(0|10),`, ",$1.0,")(name, text)
		}
		return replacing(`(?m),(\d|\d\d\d+)(,|$)`, ",$1.0$2")(name, strings.Replace(text, ",4,3", ",4 ,3", 1))
	},
	"no leading zero": replacing(`\b0(\d:\d\d:)`, "$1"),
	"no seconds":      replacing(`(\d\d:\d\d):00`, "$1"),
	"ISO dates":       replacing(`(2019)(\d\d)(\d\d)`, "$1-$2-$3"),
	"day first":       replacing(`(2019)(\d\d)(\d\d)`, "$3/$2/$1"),
	"month first":     replacing(`(2019)(\d\d)(\d\d)`, "$2/$3/$1"),
	"dotted dates":    replacing(`(2019)(\d\d)(\d\d)`, "$3.$2.$1"),
	"mode words":      replacing(`IC,2`, "IC,Train"),
	"old translations": func(name, text string) (string, string) {
		return name, map[bool]string{true: "trans_id,lang,translation\nLiège,nl,Luik\n", false: text}[name == "translations.txt"]
	},
	"translations by record": replacing(`field_value\n(.*),Liège`, "record_id\n$1,10"),
}

func TestEveryFormGivesTheSameTimetable(t *testing.T) {
	clean := cleanFeed()
	want := dump(t, load(t, clean.folder(t)))
	for _, fact := range []string{`stop net é Église, "Nord"`, "change 12 11 300", "footpath 11 é 161", "match Liège id:10@net nl", "30 false true {1318 1318}"} {
		if !strings.Contains(want, fact) {
			t.Fatalf("the clean feed lacks %q:\n%s", fact, want)
		}
	}
	for name, form := range forms {
		saved := clean.each(form)
		if maps.Equal(saved, clean) {
			t.Errorf("%s changes nothing", name)
		}
		if got := dump(t, load(t, saved.folder(t))); got != want {
			t.Errorf("%s: got\n%.1500s", name, got)
		}
	}
	// An id must match also when only one of the files that have it is in a legacy encoding.
	legacy := clean.with(files{"stops.txt": clean.each(forms["Windows-1252"])["stops.txt"]})
	nested := clean.each(func(name, text string) (string, string) { return "GTFS/" + name, text })
	for name, path := range map[string]string{
		"one legacy file":  legacy.folder(t),
		"zip":              asZip(t, clean.zipped(t)),
		"enclosing folder": asZip(t, nested.with(files{"__MACOSX/GTFS/stops.txt": "\x00\x05", "GTFS/._trips.txt": "\x00\x05"}).zipped(t)),
		"unknown files":    asZip(t, clean.with(files{"shapes.txt": "\x00", "old/stops.txt": "junk"}).zipped(t)),
	} {
		if got := dump(t, load(t, path)); got != want {
			t.Errorf("%s: got\n%.1500s", name, got)
		}
	}
}

func TestAnEmptyOptionalFileCountsAsAbsent(t *testing.T) {
	optional := []string{"agency.txt", "calendar.txt", "calendar_dates.txt", "frequencies.txt", "transfers.txt", "translations.txt"}
	var dumps []string
	for _, empty := range []func(string) string{
		func(string) string { return "" }, func(string) string { return "\ufeff\n" }, func(text string) string { return strings.SplitAfter(text, "\n")[0] },
	} {
		feed := cleanFeed()
		for _, name := range optional {
			feed = feed.with(files{name: empty(feed[name])})
		}
		dumps = append(dumps, dump(t, load(t, feed.folder(t))))
	}
	if len(slices.Compact(dumps)) != 1 {
		t.Errorf("the timetables differ:\n%.500s", dumps)
	}
}

func TestAFolderOfFeedsInTheFourFileDialect(t *testing.T) {
	dialect := files{
		"routes.csv": "route_id,route_short_name,route_type\nr,5,METRO", "trips.csv": "trip_id,route_id\nt,r",
		"stops.csv":      "stop_id,stop_name,stop_lat,stop_lon\n11,WEST,50.8,4.3\n2,EAST,50.8,4.4",
		"stop_times.csv": "trip_id,departure_time,stop_id,stop_sequence\nt,24:10:00,2,2\nt,23:50:00,11,1",
	}
	tree := dialect.each(func(name, text string) (string, string) { return "GTFS/STIB/" + name, text }).with(files{"GTFS/Rail.zip": cleanFeed().zipped(t)})
	dir := tree.folder(t)
	timetable := load(t, dir, dir+"/GTFS/STIB")
	feeds := timetable.Feeds()
	if len(feeds) != 2 || feeds[0].Name != "rail" || feeds[1].Name != "stib" || !feeds[1].Last.IsZero() || feeds[1].Zone.String() != "Europe/Brussels" || feeds[1].Lines[data.Metro] != 1 {
		t.Fatalf("got %+v", feeds)
	}
	if end, err := timetable.Resolve("id:11@stib"); err != nil || end.Name != "WEST" {
		t.Errorf("got %+v, %v", end, err)
	}
	var ambiguous *data.EndError
	if _, err := timetable.Resolve("id:11"); !errors.As(err, &ambiguous) || len(ambiguous.Choices) != 2 {
		t.Errorf("an id of two feeds gives %v", err)
	}
}
