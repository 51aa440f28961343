package data_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"perron/data"
	"perron/data/maptest"
	"perron/geo"
)

func namedTown() *maptest.Map {
	return maptest.Town().
		Way("highway=residential;name=Avenue du 11 Novembre", -1000, 300, -1000, 600).
		Node("addr:street=Avenue du 11 Novembre;addr:housenumber=11 bis;addr:city=Amont", -990, 500).
		Node("addr:street=Avenue du 11 Novembre;addr:housenumber=3/2", -990, 400).
		Way("highway=residential;name=Sint-Pietersplein", 1000, 300, 1000, 600).
		Way("highway=residential;name=Westgate", -1000, 100, -1200, 100).
		Way("highway=residential;name=Bridgehed", -1200, 100, -1300, 100).
		Way("highway=motorway;name=Autoroute du Fleuve", 0, 700, 900, 700).
		Relation("leisure=park;name=Parc \x1b[2JRoyal", []float64{200, 400, 400, 400, 400, 600, 200, 600, 200, 400})
}

func TestTheMapsPlacesAreEnds(t *testing.T) {
	m := namedTown()
	town := onStreets(t, townFeed(t, nil), m)
	for texts, want := range map[string]struct {
		name, kind  string
		east, north float64
	}{
		"rue haute 12|12 rue haute|RUE HAUTE 12, 1000 Rivage|r. haute 12 riv|haute rue 12|rue huate 12|ruehaute 12|rue haute 12 bte 3": {"Rue Haute 12, Rivage", "address", 100, 310},
		"hoogstraat 12 oever|12 hoogstr rivage|hoog straat 12 oever|hoogstraat 12 oevre":                                               {"Hoogstraat 12, Oever", "address", 100, 310},
		"hoogstraat 12 dorp":                                 {"Hoogstraat 12, Dorp", "address", 6010, 200},
		"hoogstraat 40":                                      {"Hoogstraat 40, Oever", "address", 550, 310},
		"rue haute 12a|rue haute 12 A":                       {"Rue Haute 12A, Rivage", "address", 150, 310},
		"rue haute 16|rue haute 18":                          {"Rue Haute 16, Rivage", "address", 350, 310},
		"quai nord|quai nord 1000 rivage":                    {"Quai Nord, Rivage", "street", 0, 100},
		"av du 11 novembre 11bis|av du 11 novembre 11 amont": {"Avenue du 11 Novembre 11bis, Amont", "address", -990, 500},
		"3 avenue du 11 novembre":                            {"Avenue du 11 Novembre 3, Amont", "address", -990, 400},
		"sintpietersplein|st pieterspl":                      {"Sint-Pietersplein, Rivage", "street", 1000, 450},
		"ecole ste anne|sainte-anne oever":                   {"École Sainte-Anne, Rivage", "school", -650, 350},
		"parc royal":                                         {"Parc Royal, Rivage", "park", 300, 500},
		"rivage":                                             {"Rivage", "town", -100, 200},
	} {
		for text := range strings.SplitSeq(texts, "|") {
			end, err := town.Resolve(text)
			near := map[bool]float64{false: 1, true: 200}[want.kind == "street"]
			if err != nil || end.Name != want.name || geo.Distance(end.Point, m.At(want.east, want.north)) > near {
				t.Errorf("%s: got %+v (%v), want %+v", text, end, err, want)
				continue
			}
			again, err := town.Resolve(end.Ref)
			if first := town.Search(text, 3)[0]; first.Ref != end.Ref || first.Kind != want.kind || len(first.Marks) == 0 || again.Point != end.Point {
				t.Errorf("%s: got %+v, and %+v by its reference (%v)", text, first, again, err)
			}
		}
	}
}

func TestAMissingNumberIsTold(t *testing.T) {
	town := onStreets(t, townFeed(t, nil), namedTown())
	for text, want := range map[string]string{"rue haute 18": "18", "quai nord 5": "5", "rue haute 16": "", "rue haute 1000 rivage": ""} {
		if got := town.Search(text, 1)[0]; got.Missing != want {
			t.Errorf("%s: got %+v", text, got)
		}
	}
}

func TestAStopThatMatchesAsWellComesFirst(t *testing.T) {
	feed := townFeed(t, nil)
	town, plain := onStreets(t, feed, namedTown()), load(t, feed)
	for _, text := range []string{"westgate", "dorp", "west", "nor", "westgaet", "bridgeheda"} {
		want, err := plain.Resolve(text)
		must(t, err)
		if got, err := town.Resolve(text); err != nil || got.Ref != want.Ref || town.Search(text, 5)[0].Ref != want.Ref {
			t.Errorf("%s: got %+v (%v), want %s", text, got, err, want.Name)
		}
	}
	for text, want := range map[string]string{"westgate": "[ street]", "dorp": "[ village]", "bridgehed": "[street ]"} {
		var kinds []string
		for _, m := range town.Search(text, 5) {
			kinds = append(kinds, m.Kind)
		}
		if fmt.Sprint(kinds) != want {
			t.Errorf("%s: got %q", text, kinds)
		}
	}
}

func TestAnAddressThatIsUnknownOrAmbiguousHasChoices(t *testing.T) {
	m := namedTown().
		Way("highway=path;name=Twin Lane", -900, 500, -900, 600).Way("highway=path;name=Twin Lane", 1900, 500, 1900, 600).
		Way("highway=path;name=Lone Lane", 500, 700, 500, 800).Way("highway=path;name=Lone Lane", 9000, 9000, 9100, 9000)
	town := onStreets(t, townFeed(t, nil), m)
	for text, want := range map[string]string{
		"hoogstraat 12":       "ambiguous: Hoogstraat 12, Oever; Hoogstraat 12, Dorp;",
		"twin lane":           "ambiguous: Twin Lane, Rivage near Westgate; Twin Lane, Rivage near Garden;",
		"quai nord dorp":      "Quai Nord, Rivage;",
		"autoroute du fleuve": "",
	} {
		var bad *data.EndError
		if _, err := town.Resolve(text); !errors.As(err, &bad) {
			t.Fatalf("%s: got %v", text, err)
		}
		got := map[bool]string{true: "ambiguous:"}[bad.Ambiguous]
		for _, choice := range bad.Choices {
			if choice.Kind != "" {
				got += " " + strings.TrimSuffix(choice.Name+" near "+choice.Near, " near ") + ";"
			}
		}
		if strings.TrimSpace(got) != want {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
	if end, err := town.Resolve("lone lane"); err != nil || end.Name != "Lone Lane, Rivage" {
		t.Errorf("beside a namesake that is far from any stop, got %+v (%v)", end, err)
	}
}

func TestAnAddressIsNamedInTheLanguageThatIsAskedFor(t *testing.T) {
	town := open(t, data.Options{Feeds: []string{townFeed(t, nil)}, Streets: []string{namedTown().Write(t, "town")}, Language: "nl"})
	if got := town.Search("rue haute 40", 1)[0]; got.Name != "Hoogstraat 40, Oever" || got.Matched != "Rue Haute 40, Oever" || got.Language != "fr" {
		t.Errorf("got %+v", got)
	}
}

func FuzzAddress(f *testing.F) {
	town := open(f, data.Options{Streets: []string{namedTown().Write(f, "town")}, Feeds: []string{townFeed(f, nil)}})
	for _, text := range []string{"rue haute 12 a bus 3", "12 hoog straat", "11 11 11 bis du", "99999999999999999999 quai", "ruehaute"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, m := range town.Search(text, 5) {
			if len(m.Marks) > 0 && m.Marks[len(m.Marks)-1] >= len([]rune(m.Matched)) || m.Kind != "" && !m.Point.Known() {
				t.Errorf("got %+v", m)
			}
		}
		if end, err := town.Resolve(text); err == nil && town.CheckEnd(end) != nil {
			t.Errorf("got %+v", end)
		}
	})
}
