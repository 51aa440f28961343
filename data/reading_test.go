package data_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"

	"perron/data"
)

// findings lists a timetable's findings, as "file:line outcome reason".
func findings(timetable *data.Timetable) string {
	var lines []string
	for _, feed := range timetable.Feeds() {
		for _, f := range feed.Findings {
			line := 0
			if len(f.Examples) > 0 {
				line = f.Examples[0].Line
			}
			lines = append(lines, fmt.Sprintf("%s:%d %s %s", f.File, line, f.Outcome, f.Reason))
		}
	}
	return strings.Join(lines, "\n")
}

func expectFinding(t *testing.T, timetable *data.Timetable, want string) {
	t.Helper()
	if got := findings(timetable); !strings.Contains(got, want) {
		t.Errorf("the findings lack %q:\n%s", want, got)
	}
}

func resolve(t *testing.T, timetable *data.Timetable, text string) data.End {
	t.Helper()
	end, err := timetable.Resolve(text)
	must(t, err)
	return end
}

// runsOf returns a trip's runs in March 2019, and the days on which they start.
func runsOf(timetable *data.Timetable, trip string) (runs []data.RunIndex, days []int) {
	march := time.Date(2019, 3, 1, 0, 0, 0, 0, time.UTC)
	for run, start := range timetable.RunsBetween(march.Unix(), march.AddDate(0, 1, 0).Unix()) {
		if timetable.Trip(run, 0).ID == trip {
			runs, days = append(runs, run), append(days, time.Unix(start, 0).UTC().Day())
		}
	}
	return runs, days
}

func TestServices(t *testing.T) {
	const (
		mondays = ",1,0,0,0,0,0,0,20190301,20190331\n"
		calls   = "x,8:00,8:00,30,1\nx,9:00,9:00,40,2\ny,8:00,8:00,30,1\ny,9:00,9:00,40,2"
	)
	for name, c := range map[string]struct{ weeks, dates, x, y, want string }{
		"1.0 in the dates is not 1":        {"1" + mondays, "1.0,20190306,1", "1", "1.0", "[4 11 18 25] [6]"},
		"nor when it only removes a day":   {"1" + mondays, "1.0,20190311,2", "1", "1.0", "[4 11 18 25] []"},
		"nor when the dates have both":     {"1" + mondays, "1.0,20190306,1\n1,20190311,2", "1", "1", "[4 18 25] [4 18 25]"},
		"nor when its own row is bad":      {"1" + mondays + "1.0,1,1,1,1,1,1,1,soon,late", "", "1", "1.0", "[4 11 18 25] []"},
		"a spreadsheet has had the dates":  {"1" + mondays, "1.0,20190306,1\n1.0,20190311,2", "1", "1", "[4 6 18 25] [4 6 18 25]"},
		"a spreadsheet has had the trips":  {"1" + mondays, "1,20190311,2", "1.0", "1.0", "[4 18 25] [4 18 25]"},
		"two rows that follow each other":  {"s,1,0,0,0,0,0,0,20190301,20190310\ns,0,1,0,0,0,0,0,20190320,20190331", "", "s", "s", "[4 26] [4 26]"},
		"two rows that overlap, and dates": {"s" + mondays + "s,1,1,0,0,0,0,0,20190311,20190319", "s,20190318,2", "s", "s", "[4 11 12 19 25] [4 11 12 19 25]"},
	} {
		feed := plus(files{"calendar.txt": c.weeks, "calendar_dates.txt": c.dates, "trips.txt": "x,1," + c.x + ",\ny,1," + c.y + ",", "stop_times.txt": calls})
		timetable := load(t, feed.folder(t))
		_, x := runsOf(timetable, "x")
		_, y := runsOf(timetable, "y")
		if got := fmt.Sprint(x, y); got != c.want {
			t.Errorf("%s: the days are %s, want %s", name, got, c.want)
		}
	}
}

func TestAReferenceIsNotGuessedAmongIDsWithFractions(t *testing.T) {
	feed := plus(files{"stops.txt": "7.0,Seven,50,4", "stop_times.txt": "a,9:30,9:30,12.0,11"})
	expectFinding(t, load(t, feed.folder(t)), "stop_times.txt:9 skipped unknown stop_id")
}

func TestACalendarWithNoRowsIsMentioned(t *testing.T) {
	header, _, _ := strings.Cut(cleanFeed()["calendar.txt"], "\n")
	empty := cleanFeed().with(files{"calendar.txt": header})
	expectFinding(t, load(t, empty.folder(t)), "calendar.txt:0 not applied it has no rows, so trips run only on the days in calendar_dates")
	expectFinding(t, load(t, empty.with(files{"calendar_dates.txt": ""}).folder(t)), "calendar.txt:0 not applied it has no rows, so every trip runs every day")
}

func TestACallThatNamesAStationIsMadeThere(t *testing.T) {
	timetable := load(t, withTrip("8:00,8:00,10,1", "9:00,9:00,40,2").folder(t))
	expectFinding(t, timetable, "stop_times.txt:9 mended stop_id is a station")
	runs, _ := runsOf(timetable, "x")
	if len(runs) == 0 {
		t.Fatal("the trip does not run")
	}
	stop, station := timetable.Stop(timetable.Schedule(runs[0]).Calls[0].Stop), resolve(t, timetable, "id:10")
	if stop.ID != "10" || stop.Name != "Liège" || stop.Platform != "" || !stop.Point.Known() || !slices.Contains(station.Stops, stop.Index) {
		t.Errorf("the trip calls at %+v, and the station is %+v", stop, station)
	}
	if all := dump(t, timetable); !strings.Contains(all, "change 12 10 120") {
		t.Error("one cannot change to the stop that was made for the station")
	}
}

func TestAStopFarFromItsStationStandsAlone(t *testing.T) {
	for rows, want := range map[string]int{
		"far,Far,50.98,5.5667,0,10":                          2,
		"near,Near,50.64,5.5667,0,10":                        3,
		"nowhere,Nowhere,,,0,10":                             3,
		"far,Far,50.98,5.5667,0,10\nfarther,Far,52,5.6,0,10": 0, // each stop lies far from most of the others
	} {
		timetable := load(t, plus(files{"stops.txt": rows}).folder(t))
		station, _ := timetable.Resolve("id:10")
		if len(station.Stops) != want || strings.Contains(findings(timetable), "over 2 km") != (want < 3) {
			t.Errorf("%q: the station has %d stops, and the findings are %q", rows, len(station.Stops), findings(timetable))
		}
		if strings.Contains(dump(t, timetable), "footpath far ") {
			t.Errorf("%q: one can walk from the far stop", rows)
		}
	}
}

func TestATranslationBelongsToItsFieldAndItsRecord(t *testing.T) {
	// Everything is called Namur.
	feed := cleanFeed().with(files{
		"agency.txt":      "agency_id,agency_name,agency_timezone\nx,Namur,UTC\ny,Namur,UTC",
		"routes.txt":      "route_id,agency_id,route_short_name,route_long_name,route_type\n1,x,,Namur,2\n2,y,Namur,Namur,3",
		"trips.txt":       "trip_id,route_id,service_id,trip_headsign\na,1,week,Namur\nb,2,week,Namur",
		"stop_times.txt":  "trip_id,departure_time,stop_id,stop_sequence,stop_headsign\na,8:00,30,1,\na,9:00,40,2,\nb,8:00,30,1,Namur\nb,9:00,40,2,",
		"frequencies.txt": "",
	})
	// Each answer has the line, agency and headsign of trips a and b, and then the stop; - is Namur.
	for rows, want := range map[string]string{
		"stops,stop_name,nl,X,,,Namur":                                     "- - - - - - X",
		"trips,trip_headsign,nl,X,,,Namur":                                 "- - X - - - -",
		"trips,trip_headsign,nl,X,,,Namur\ntrips,trip_headsign,nl,Y,a,,":   "- - Y - - - -",
		"stop_times,stop_headsign,nl,X,,,Namur":                            "- - - - - X -",
		"stop_times,stop_headsign,nl,X,b,1,":                               "- - - - - X -",
		"routes,route_long_name,nl,X,,,Namur":                              "X - - - - - -",
		"routes,route_long_name,nl,X,1,,\nroutes,route_long_name,nl,Y,2,,": "X - - - - - -",
		"routes,route_short_name,nl,X,2,,":                                 "- - - X - - -",
		"agency,agency_name,nl,X,y,,":                                      "- - - - X - -",
		"agency,agency_name,nl,X,,,Namur\nagency,agency_name,fr,Y,y,,":     "- X - - X - -",
	} {
		feed["translations.txt"] = "table_name,field_name,language,translation,record_id,record_sub_id,field_value\n" + rows
		timetable := open(t, data.Options{Feeds: []string{feed.folder(t)}, Language: "nl"})
		var names []string
		for _, id := range []string{"a", "b"} {
			runs, _ := runsOf(timetable, id)
			trip := timetable.Trip(runs[0], 0)
			names = append(names, trip.Line.Name, trip.Line.Agency, trip.Headsign)
		}
		names = append(names, resolve(t, timetable, "id:40").Name)
		if got := strings.ReplaceAll(strings.Join(names, " "), "Namur", "-"); got != want {
			t.Errorf("%q: got %s, want %s", rows, got, want)
		}
	}
}

func TestTheEncodingGoesByTheFeedsLanguageAndZone(t *testing.T) {
	for _, c := range []struct {
		hints         files
		page          encoding.Encoding
		name, finding string
	}{
		{files{"agency.txt": "agency_timezone\nEurope/Warsaw"}, charmap.Windows1250, "Łódź Żabieniec", "Windows-1250"},
		{files{"agency.txt": "agency_name,agency_timezone,agency_lang\n市営,Asia/Tokyo,en"}, japanese.ShiftJIS, "市役所前", "Shift_JIS"},
		{files{"agency.txt": "agency_timezone,agency_lang\nUTC,el"}, charmap.Windows1253, "Σύνταγμα", "Windows-1253"},
		{files{"feed_info.txt": "feed_lang\nuk"}, charmap.Windows1251, "Хрещатик", "Windows-1251"},
	} {
		feed := files{"stops.txt": "stop_id,stop_name,stop_lat,stop_lon\n11,A,50,4\n40," + c.name + ",51,4"}.with(c.hints).each(encoded(c.page))
		timetable := load(t, cleanFeed().with(feed).folder(t))
		if got := resolve(t, timetable, "id:40").Name; got != c.name {
			t.Errorf("got %s, want %s", got, c.name)
		}
		expectFinding(t, timetable, "stops.txt:3 mended not Unicode, so read as "+c.finding)
	}
}

func TestBadBytesAndQuotesCostNoMoreThanThemselves(t *testing.T) {
	for field, want := range map[string]string{
		"Liège Opéra\x92s": "Liège Opéra’s", "\x1b[32mL\xe9a\x1b[0m": "Léa",
		`"Alder, "Old Mill""`: `Alder, "Old Mill"`, `""Hall", north"`: `"Hall", north`,
	} {
		timetable := load(t, plus(files{"stops.txt": "x," + field + ",50,4,0,,"}).folder(t))
		if end := resolve(t, timetable, "id:x"); end.Name != want || end.Point.Lat != 50 {
			t.Errorf("%q: got %+v", field, end)
		}
		expectFinding(t, timetable, "stops.txt:8 mended")
	}
}

// under returns the files in a folder.
func (f files) under(folder string) files {
	return f.each(func(name, text string) (string, string) { return folder + "/" + name, text })
}

func TestFeedsInOneZip(t *testing.T) {
	feed := cleanFeed()
	inner := feed.zipped(t)
	for want, content := range map[string]files{
		"north-gtfs south-gtfs": feed.under("north/gtfs").with(feed.under("south/gtfs")),
		"bus gtfs":              {"bus.zip": inner, "rail/1/GTFS.ZIP": inner, "manual.zip": files{"readme.txt": "hello"}.zipped(t)},
		"1-gtfs 2-gtfs":         {"1/gtfs.zip": inner, "2/gtfs.zip": inner},
		"a b":                   {"all.zip": files{"a.zip": inner, "b.zip": inner}.zipped(t)},
		"net":                   {"only.zip": inner},
		"net tram":              feed.under("bus").with(files{"tram.zip": inner, "bus/old.zip": inner, "broken.zip": "PK"}),
	} {
		options := data.Options{Feeds: []string{asZip(t, content.zipped(t))}, CacheDir: t.TempDir()}
		for range 2 { // the second time from the cache
			var names []string
			for _, f := range open(t, options).Feeds() {
				names = append(names, f.Name)
			}
			if got := strings.Join(names, " "); got != want {
				t.Errorf("got %s, want %s", got, want)
			}
		}
	}
	beside := feed.under("bus").with(files{"broken.zip": "PK"})
	expectFinding(t, load(t, asZip(t, beside.zipped(t))), "broken.zip:0 not applied it is not a zip")
	expectRefusal(t, asZip(t, files{"bus.zip": inner, "rail.zip": inner[:99]}.zipped(t)), "rail.zip: it is not a zip, or the zip is cut off")
	expectRefusal(t, asZip(t, files{"manual.zip": files{"readme.txt": "hello"}.zipped(t)}.zipped(t)), "holds no feed")
	for range 5 {
		inner = files{"again.zip": inner}.zipped(t)
	}
	expectRefusal(t, asZip(t, inner), "layers of zips")
}

func TestAZipThatCannotBeUnpackedSaysWhatToDo(t *testing.T) {
	for cause, header := range map[string]zip.FileHeader{
		"encrypted with a password: unpack it":              {Method: zip.Deflate, Flags: 1},
		"Deflate64, which perron cannot read: unpack it":    {Method: 9},
		"by method 77, which perron cannot read: unpack it": {Method: 77},
	} {
		var b bytes.Buffer
		w := zip.NewWriter(&b)
		for name := range cleanFeed() {
			_, err := w.CreateRaw(&zip.FileHeader{Name: name, Method: header.Method, Flags: header.Flags})
			must(t, err)
		}
		must(t, w.Close())
		expectRefusal(t, asZip(t, b.String()), cause)
	}
}

func TestAFewRowsThatMakeTooMuchAreRefused(t *testing.T) {
	everySecond := func(until, arrival string) files {
		feed := withTrip("0:00,0:00,30,1", arrival+","+arrival+",40,2")
		return feed.with(files{"frequencies.txt": "trip_id,start_time,end_time,headway_secs\nx,0:00," + until + ",1"})
	}
	const cause = `frequencies.txt: with trip "x" there are more than the limit`
	expectRefusal(t, everySecond("700:00", "700:00").folder(t), "runs made by frequencies")
	expectRefusal(t, everySecond("24:00", "700:00").folder(t), cause)
	// Each of these feeds would pass by itself.
	many := files{}
	for i := range 20 {
		many = many.with(everySecond("2:00", "700:00").under(fmt.Sprint(i)))
	}
	expectRefusal(t, asZip(t, many.zipped(t)), cause)
}

func TestAnAddressIsNoPathAndKeepsItsSecret(t *testing.T) {
	for _, address := range []string{"https://me:s3cret@example.org/a.zip?key=s3cret", "http://me:100%s3cret@example.org/a.zip"} {
		if _, err := data.Load(t.Context(), data.Options{Feeds: []string{address}}); err == nil || strings.Contains(err.Error(), "s3cret") || !strings.Contains(err.Error(), "feeds add") {
			t.Errorf("got %v", err)
		}
	}
}

// FuzzZip takes any bytes for a zip. Either the zip is refused, or it loads.
func FuzzZip(f *testing.F) {
	inner := cleanFeed().zipped(f)
	f.Add(inner)
	f.Add(cleanFeed().under("a").with(files{"b/c.zip": inner}).zipped(f))
	f.Fuzz(func(t *testing.T, content string) {
		_, err := data.Load(t.Context(), data.Options{Feeds: []string{asZip(t, content)}})
		if err != nil && (!errors.Is(err, data.ErrFeed) || errors.Is(err, data.ErrFault) || hasControl(err.Error())) {
			t.Fatalf("%q", err)
		}
	})
}
