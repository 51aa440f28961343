package data_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"
	"unicode"

	"perron/data"
)

// gazetteer has each stop's name, latitude, and how many trips call there.
var gazetteer = []struct {
	name  string
	lat   float64
	trips int
}{
	{"Spa", 50.0, 1}, {"Saint-Paul Abbaye", 50.1, 9}, {"Spa Géronstère", 50.01, 5}, {"Mons", 50.2, 1}, {"Monsin", 50.3, 9},
	{"Bruxelles-Midi", 50.80, 9}, {"Bruxelles-Central", 50.82, 8}, {"Gent-Sint-Pieters", 51.0, 5}, {"Place St-Lambert", 50.6, 2},
	{"Gent Zuid perron 3", 51.020, 1}, {"GENT ZUID - Quai C", 51.022, 2}, {"Gent Korenmarkt", 51.04, 1}, {"Œuvre Straße", 50.7, 1},
	{"Kerk", 51.001, 3}, {"Kerk", 50.801, 1}, {"Aalst Dorp", 50.9, 1}, {"Lier Dorp", 51.1, 1}, {"岡山駅前", 34.6, 1}, {"Quai 9", 50.4, 1}, {"Unserved", 50.5, 0},
}

func gazetteerFeed() files {
	feed := files{
		"stops.txt": "stop_id,stop_name,stop_lat,stop_lon\nend,Terminus,49,4\n", "routes.txt": "route_id,route_type\n7,3",
		"trips.txt": "trip_id,route_id\n", "stop_times.txt": "trip_id,stop_sequence,stop_id,departure_time\n",
		"translations.txt": "trans_id,lang,translation\nBruxelles-Midi,nl-BE,Brussel-Zuid\nMons,nl,Bergen\n岡山駅前,en,Okayama Ekimae",
	}
	for i, stop := range gazetteer {
		feed["stops.txt"] += fmt.Sprintf("%d,%s,%v,4\n", i, stop.name, stop.lat)
		for k := range stop.trips {
			feed["trips.txt"] += fmt.Sprintf("%d-%d,7\n", i, k)
			feed["stop_times.txt"] += fmt.Sprintf("%d-%d,1,%[1]d,8:00\n%[1]d-%[2]d,2,end,9:00\n", i, k)
		}
	}
	return feed
}

// marked returns the matched name with its marked letters in upper case, and the others in lower.
func marked(m data.Match) string {
	letters := []rune(strings.ToLower(m.Matched))
	for _, i := range m.Marks {
		letters[i] = unicode.ToUpper(letters[i])
	}
	return string(letters)
}

func TestSearch(t *testing.T) {
	timetable := load(t, gazetteerFeed().folder(t))
	for text, want := range map[string]string{
		"spa": "SPA", "mons": "MONS", "monsi": "MONSIn", "  MONS ": "MONS", "geronstere": "spa GÉRONSTÈRE", "ge\u0301ron": "spa GÉRONstère",
		"midi bruxelles": "BRUXELLES-MIDI", "brux": "BRUXelles-midi", "brux cent": "BRUXelles-CENTral", "b": "Bruxelles-midi",
		"gent st pieters": "GENT-SinT-PIETERS", "saint lambert": "place ST-LAMBERT", "oeuvre strasse": "ŒUVRE STRAßE",
		"bruxeles midi": "BRUXELlES-MIDI", "bruxxelles midi": "BRUXELLES-MIDI", "bruxelles mudi": "BRUXELLES-MIDI", "bruxelles mdii": "BRUXELLES-MIDI",
		"sintpieters": "gent-SINT-PIETERS", "gent koren markt": "GENT KORENMARKT", "markt": "gent korenMARKT", "krnmrkt": "gent KoReNMaRKT",
		"brussel zuid": "BRUSSEL-ZUID", "okayama": "OKAYAMA ekimae", "駅前": "岡山駅前", "gent zuid perron 3": "GENT ZUID", "quai 9": "QUAI 9",
		"unserved": "", "xyzzy": "", "": "", "--": "", strings.Repeat("a", 5000): "",
	} {
		got := ""
		if matches := timetable.Search(text, 3); len(matches) > 0 {
			got = marked(matches[0])
		}
		if got != want {
			t.Errorf("%.30q: got %q, want %q", text, got, want)
		}
	}
}

func TestPlacesJoinCloseStopsAndTellFarOnesApart(t *testing.T) {
	timetable := load(t, gazetteerFeed().folder(t))
	if m := timetable.Search("gent zuid", 5)[0]; m.Name != "Gent Zuid" || len(m.Stops) != 2 || m.Lines[0].Name != "7" || !m.Modes.Has(data.Bus) ||
		timetable.Stop(m.Stops[0]).Platform != "C" {
		t.Errorf("got %+v", m)
	}
	if m := timetable.Search("kerk", 5); len(m) != 2 || m[0].Near != "Gent-Sint-Pieters" || m[1].Near != "Bruxelles-Midi" {
		t.Errorf("got %+v", m)
	}
	if m := timetable.Search("51.0005,4", 3); len(m) != 3 || len(m[0].Stops) != 0 || m[1].Name == m[2].Name {
		t.Errorf("around a point: got %+v", m)
	}
	for i := range data.PlaceIndex(timetable.NumPlaces()) {
		place := timetable.Place(i)
		if end, err := timetable.Resolve(place.Ref); err != nil || !slices.Equal(end.Stops, place.Stops) {
			t.Errorf("%s gives %+v (%v), want %+v", place.Ref, end, err, place.End)
		}
	}
}

func TestResolve(t *testing.T) {
	timetable := load(t, gazetteerFeed().folder(t))
	for text, want := range map[string]string{
		"brux": "Bruxelles-Midi", "bergen": "Mons", "gent": "Gent-Sint-Pieters", "id:9": "Gent Zuid perron 3", "id:9@NET+": "Gent Zuid", "50.5, -4": "50.5,-4",
		"kerk": "ambiguous: Kerk, Kerk", "dorp": "ambiguous: Aalst Dorp, Lier Dorp",
		"monsinistra": "unknown: Monsin", "xx korenmarkt": "unknown: Gent Korenmarkt", "krnmrkt": "unknown: Gent Korenmarkt",
		"zzz": "unknown: ", "id:99": "unknown: ", "id:9@other": "unknown: ", "91,4": "unknown: ", "": "unknown: ",
	} {
		end, err := timetable.Resolve(text)
		got := end.Name
		if bad := (*data.EndError)(nil); errors.As(err, &bad) {
			var names []string
			for _, choice := range bad.Choices {
				names = append(names, choice.Name)
			}
			got = map[bool]string{true: "ambiguous: ", false: "unknown: "}[bad.Ambiguous] + strings.Join(names, ", ")
		}
		if got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestNamesComeInTheChosenLanguage(t *testing.T) {
	timetable := open(t, data.Options{Feeds: []string{gazetteerFeed().folder(t)}, Language: "NL"})
	for text, want := range map[string]string{"midi": "Brussel-Zuid", "mons": "Bergen", "spa": "Spa"} {
		if m := timetable.Search(text, 1)[0]; m.Name != want || timetable.Stop(m.Stops[0]).Name != want {
			t.Errorf("%q: got %q, want %q", text, m.Name, want)
		}
	}
}

func TestNearestServiceDay(t *testing.T) {
	timetable := load(t, cleanFeed().folder(t))
	for today, want := range map[string]string{
		"2019-03-13": "2019-03-13", "2027-01-13": "2019-03-27", "1999-01-05": "2019-03-12", // Tuesday 5 March is taken out
		"2019-03-23": "2019-03-16", "2019-03-24": "2019-03-25", // one Saturday has service, and no Sunday
	} {
		at, _ := time.ParseInLocation(time.DateTime, today+" 08:30:00", timetable.Zone(data.End{}))
		if got := timetable.NearestServiceDay(at).Format(time.DateTime); got != want+" 08:30:00" {
			t.Errorf("%s: got %s, want %s", today, got, want)
		}
	}
}

func TestTheDemoIsACleanFeed(t *testing.T) {
	timetable := load(t)
	feed := timetable.Feeds()[0]
	if !timetable.IsDemo() || len(feed.Findings) > 0 || timetable.NumPlaces() < 150 || feed.Lines[data.Metro] != 4 || len(feed.Lines) != 4 {
		t.Errorf("the demo has %d places, and is %+v", timetable.NumPlaces(), feed)
	}
	for stop := range data.StopIndex(timetable.NumStops()) {
		if _, served := timetable.PlaceOf(stop); !served {
			t.Errorf("no line calls at %s", timetable.Stop(stop).Name)
		}
	}
}
