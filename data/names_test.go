package data_test

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"testing"

	"perron/data"
)

// town is a feed with a line to each of some stops, which are written as "name;metres north;route type;trips;code".
func town(stops ...string) files {
	feed := files{
		"stops.txt": "stop_id,stop_name,stop_lat,stop_lon,stop_code\nend,Terminus,49,4,\n", "routes.txt": "route_id,route_type\n2,2\n3,3\n",
		"trips.txt": "trip_id,route_id\n", "stop_times.txt": "trip_id,stop_sequence,stop_id,departure_time\n",
	}
	for i, stop := range stops {
		fields := append(strings.Split(stop, ";"), "", "", "")
		metres, _ := strconv.ParseFloat(fields[1], 64)
		trips, _ := strconv.Atoi(cmp.Or(fields[3], "1"))
		feed["stops.txt"] += fmt.Sprintf("%d,%s,%.7f,4,%s\n", i, fields[0], 50+metres/111_194.93, fields[4])
		for k := range trips {
			feed["trips.txt"] += fmt.Sprintf("%d-%d,%s\n", i, k, cmp.Or(fields[2], "3"))
			feed["stop_times.txt"] += fmt.Sprintf("%d-%d,1,%[1]d,8:00\n%[1]d-%[2]d,2,end,9:00\n", i, k)
		}
	}
	return feed
}

// resolves checks the name and the number of stops that each text gives, or that the text gives no end.
func resolves(t *testing.T, timetable *data.Timetable, wants map[string]string) {
	t.Helper()
	for text, want := range wants {
		got := "none"
		if end, err := timetable.Resolve(text); err == nil {
			got = strings.TrimSuffix(fmt.Sprintf("%s ×%d", end.Name, len(end.Stops)), " ×1")
		}
		if got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestAShortFormIsTheWordItself(t *testing.T) {
	feed := town(
		"Alder Hauptbahnhof;0", "Birch Bhf;1000", "Cedarstr.;2000", "Elm Hbf;3000", "Avenue Louise;4000", "Chée de Wavre;5000", "Leuvensesteenweg;6000",
		"Marktplatz;7000", "Abbey Road;8000", "Market St;9000", "Bd Anspach;10000", "Linden Straße;11000", "Charleroi;12000",
	)
	resolves(t, load(t, feed.folder(t)), map[string]string{
		"alder hbf": "Alder Hauptbahnhof", "birch bahnhof": "Birch Bhf", "birch bf": "Birch Bhf", "cedarstraße": "Cedarstr.", "cedar strasse": "Cedarstr.",
		"elm hauptbahnhof": "Elm Hbf", "elm hauptb": "Elm Hbf", "elm hauptbanhof": "Elm Hbf", "av. louise": "Avenue Louise", "chaussée de wavre": "Chée de Wavre",
		"leuvensestwg": "Leuvensesteenweg", "leuvense stwg": "Leuvensesteenweg", "marktpl.": "Marktplatz", "abbey rd": "Abbey Road",
		"market street": "Market St", "boulevard anspach": "Bd Anspach", "lindenstr": "Linden Straße",
		"birch hbf": "none", "elm bhf": "none", "elm hof": "none",
	})
}

func TestATownGivesAMainStation(t *testing.T) {
	feed := town(
		"Brussels Airport;0;2;9", "Bruxelles-Midi;1000;2;5", "Bruxelles Bourse;2000;3;99", "Alder Ost;50000;2;9", "Alder Hbf;51000;2;2",
		"Den Haag HS;90000;2", "Birch Market;130000;3;9", "Birch Station;131000",
	)
	resolves(t, load(t, feed.folder(t)), map[string]string{
		"brussels": "Bruxelles-Midi", "Brüssel": "Bruxelles-Midi", "brussels airport": "Brussels Airport", "brussel bourse": "Bruxelles Bourse",
		"alder": "Alder Hbf", "la haye": "Den Haag HS", "birch": "Birch Station",
	})
}

func TestACodeFindsItsStop(t *testing.T) {
	feed := town("Dorp;0;;;203117", "Dorp;30;;;203118.0", "Kerk;1000;;;7", "Kerk;1030;;;7", "Laan 7;2000;;9", "Baywater;3000;;;BAY", "Green Bay;4000", "Chicago;5000;;;XQ")
	timetable := load(t, feed.folder(t))
	resolves(t, timetable, map[string]string{"203117": "Dorp", "dorp": "Dorp ×2", "7": "Kerk ×2", "bay": "Green Bay", "xq": "Chicago", "20311": "none"})
	if m := timetable.Search("203118", 3); len(m) != 1 || m[0].Matched != "203118" || timetable.Stop(m[0].Stops[0]).Code != "203118" {
		t.Errorf("got %+v", m)
	}
}

func TestPolesAreOnePlace(t *testing.T) {
	feed := town(
		"Lipowa 01;0", "Lipowa 02;110", "Lipowa;220", "Lipowa 04;350", "Dorpsstraat 12;1000", "Dorpsstraat 140;1390",
		"Terminal 1 A;2000", "Terminal 1 B;2010", "Tori (P);3000", "Tori (E);3010", "Expo 1958;4000", "Expo 2000;4010",
	)
	timetable := load(t, feed.folder(t))
	resolves(t, timetable, map[string]string{
		"lipowa": "Lipowa ×3", "lipowa 02": "Lipowa ×3", "lipowa 04": "Lipowa 04", "dorpsstraat 140": "Dorpsstraat 140",
		"terminal": "Terminal 1 ×2", "tori": "Tori ×2", "expo 2000": "Expo 2000", "id:1@net": "Lipowa 02", "id:1@net+": "Lipowa ×3",
	})
	for ref, want := range map[string]string{"id:1": "02", "id:2": "", "id:3": "", "id:7": "B", "id:8": "P"} {
		if got := timetable.Stop(timetable.Search(ref, 1)[0].Stops[0]).Platform; got != want {
			t.Errorf("%s: the platform is %q, want %q", ref, got, want)
		}
	}
}

func TestTwoFeedsSpellingsOfAStationAreOnePlace(t *testing.T) {
	north := town("Alder Hauptbahnhof;0;2;2", "Birch (Nord);1000", "Birch (Süd);1050", "Cedar Bahnhof;2000")
	south := town("Alder Hbf (DE);50;2", "Cedar Bhf;2300")
	resolves(t, load(t, north.folder(t), south.folder(t)), map[string]string{
		"alder hbf de": "Alder Hauptbahnhof ×2", "birch nord": "Birch (Nord)", "cedar bahnhof": "Cedar Bahnhof",
	})
}

func TestKanaAndVowelSigns(t *testing.T) {
	feed := town("カキ;0", "ガキ;1000", "ぱん;2000", "はん;3000", "กิน;4000", "กัน;5000")
	resolves(t, load(t, feed.folder(t)), map[string]string{
		"かき": "カキ", "がき": "ガキ", "か\u3099き": "ガキ", "か゛き": "ガキ", "ｶﾞｷ": "ガキ", "パン": "ぱん", "ﾊﾝ": "はん", "กัน": "กัน", "กิน": "กิน",
	})
}

func TestAStopsZoneIsItsStationsOrItsOwnOrItsFeeds(t *testing.T) {
	feed := cleanFeed().with(files{"stops.txt": `stop_id,stop_lat,stop_lon,location_type,parent_station,stop_timezone
11,50.6,5.5,0,10,Asia/Tokyo
10,50.6,5.5,1,,Europe/Lisbon
12,52.6,5.5,0,20,Europe/Helsinki
20,52.6,5.5,1,,
é,54.6,5.5,0,,America/Denver
30,56.6,5.5,0,,Mars/Olympus
40,58.6,5.5,0,,
`})
	timetable := load(t, feed.folder(t))
	for text, want := range map[string]string{
		"id:11": "Europe/Lisbon", "id:12": "Europe/Helsinki", "id:é": "America/Denver", "id:30": "Europe/Brussels", "id:40": "Europe/Brussels", "54.5,5.5": "America/Denver",
	} {
		if got := timetable.Zone(timetable.Search(text, 1)[0].End).String(); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
	if findings := timetable.Feeds()[0].Findings; !strings.Contains(fmt.Sprint(findings), "unknown stop_timezone") {
		t.Errorf("got %v", findings)
	}
}
