package data_test

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode"

	"perron/data"
	"perron/data/internal/limits"
)

// plus returns the clean feed with rows added to some files.
func plus(rows files) files {
	return cleanFeed().each(func(name, text string) (string, string) { return name, text + rows[name] })
}

// withTrip returns the clean feed with a trip x of some calls.
func withTrip(calls ...string) files {
	return plus(files{"trips.txt": "x,1,week,", "stop_times.txt": "x," + strings.Join(calls, "\nx,")})
}

func TestABadRowCostsThatRowOrItsTrip(t *testing.T) {
	want := dump(t, load(t, cleanFeed().folder(t)))
	for finding, feed := range map[string]files{
		"stops.txt:8 no id":                               plus(files{"stops.txt": ",Nowhere,50,4"}),
		"stops.txt:8 repeats the id":                      plus(files{"stops.txt": "30,Other,50,4"}),
		"stops.txt:8 unknown location_type":               plus(files{"stops.txt": "x,Other,50,4,9"}),
		"trips.txt:5 unknown route_id":                    plus(files{"trips.txt": "x,9,week,", "stop_times.txt": "x,8:00,8:00,30,1\nx,9:00,9:00,40,2"}),
		"trips.txt:5 unknown service_id":                  plus(files{"trips.txt": "x,1,never,"}),
		"trips.txt:5 the trip has fewer than two calls":   withTrip("8:00,8:00,30,1"),
		"stop_times.txt:9 unknown trip_id":                plus(files{"stop_times.txt": "x,8:00,8:00,30,1"}),
		"stop_times.txt:9 unknown stop_id":                plus(files{"stop_times.txt": "a,8:40,8:40,99,3"}),
		"stop_times.txt:9 stop_id is an entrance":         plus(files{"stops.txt": "door,Door,50,4,2,10", "stop_times.txt": "a,8:40,8:40,door,3"}),
		"translations.txt:3 unknown record_id":            cleanFeed().with(files{"translations.txt": "field_name,language,translation,record_id\nstop_name,nl,Luik,10\nstop_name,nl,Hoei,99"}),
		"calendar.txt:3 repeats an earlier row":           plus(files{"calendar.txt": "week,1,1,1,1,1,0,0,20190304,20190329"}),
		"stop_times.txt:9 not a time":                     plus(files{"stop_times.txt": "a,8:99,8:99,12,3"}),
		"stop_times.txt:9 stop_sequence is not":           plus(files{"stop_times.txt": "a,8:40,8:40,12,2.5"}),
		"stop_times.txt:10 the trip's first or last call": withTrip("8:00,8:00,30,1", ",,40,2"),
		"stop_times.txt:10 the trip has two different":    withTrip("8:00,8:00,30,1", "9:00,9:00,40,1"),
		"calendar.txt:3 not a date":                       plus(files{"calendar.txt": "x,1,1,1,1,1,1,1,20190230,20190329"}),
		"calendar.txt:3 a weekday":                        plus(files{"calendar.txt": "x,1,1,7,1,1,1,1,20190301,20190329"}),
		"calendar_dates.txt:5 exception_type":             plus(files{"calendar_dates.txt": "week,20190307,3"}),
		"frequencies.txt:3 headway_secs":                  plus(files{"frequencies.txt": "b,11:00,12:00,0"}),
		"frequencies.txt:3 headway_secs is not":           plus(files{"frequencies.txt": `b,11:00,12:00,"3,000"`}),
		"calendar_dates.txt:5 removes days":               plus(files{"calendar_dates.txt": "Week,20190307,2"}),
		"transfers.txt:3 not a stop":                      plus(files{"transfers.txt": "12,99,3,"}),
		"transfers.txt:3 a row of type 4 or 5 needs":      plus(files{"transfers.txt": "12,12,5,"}),
	} {
		timetable := load(t, feed.folder(t))
		findings := timetable.Feeds()[0].Findings
		if len(findings) != 1 || findings[0].Count != 1 ||
			!strings.HasPrefix(fmt.Sprintf("%s:%d %s", findings[0].File, findings[0].Examples[0].Line, findings[0].Reason), finding) {
			t.Errorf("%s: the findings are %+v", finding, findings)
		}
		if dump(t, timetable) != want {
			t.Errorf("%s: the rest of the feed has changed", finding)
		}
	}
}

func TestADoubtfulPositionIsNoPosition(t *testing.T) {
	for _, position := range []string{"north,4", "91,4", "NaN,4", "50,", "50,62,5,56"} {
		feed := cleanFeed().with(files{"stops.txt": "stop_id,stop_name,stop_lat,stop_lon\n11,A,50.1,4.1\n40,B," + position})
		timetable := load(t, feed.folder(t))
		end, err := timetable.Resolve("id:40")
		if f := timetable.Feeds()[0].Findings[0]; err != nil || end.Point.Known() || f.Outcome != data.Mended || f.Examples[0].Line != 3 {
			t.Errorf("%s: got %v and %+v (%v)", position, end.Point, f, err)
		}
	}
}

func expectRefusal(t *testing.T, path, cause string) {
	t.Helper()
	_, err := data.Load(t.Context(), data.Options{Feeds: []string{path}})
	if !errors.Is(err, data.ErrFeed) || !strings.Contains(err.Error(), cause) {
		t.Errorf("got %v, want %q", err, cause)
	}
}

func TestAnUnusableFeedIsRefusedWithItsCause(t *testing.T) {
	clean := cleanFeed()
	whole := clean.zipped(t)
	inStops := strings.Index(whole, "stops.txt") + 30
	for cause, path := range map[string]string{
		"no such file":                                 filepath.Join(t.TempDir(), "gone.zip"),
		"holds no feed":                                t.TempDir(),
		"zip is cut off":                               asZip(t, whole[:len(whole)/2]),
		"not a zip":                                    asZip(t, "<html>"),
		"stops.txt: the zip is damaged":                asZip(t, whole[:inStops]+"oops"+whole[inStops+4:]),
		"it has no trips.txt":                          clean.with(files{"trips.txt": ""}).folder(t),
		"routes.txt: the file is empty":                clean.with(files{"routes.txt": "\n"}).folder(t),
		"stops.txt: the header has no column stop_lat": clean.each(replacing("stop_lat", "latitude")).folder(t),
		"no column departure_time":                     clean.each(replacing("l_time,departure_time", "l,departure")).folder(t),
		"no column service_id":                         clean.each(replacing("route_id,service_id", "route_id,s")).folder(t),
		`line 2: unknown time zone "Local"`:            clean.each(replacing("Europe/Brussels", "Local")).folder(t),
		`line 2: the date "03/04/2019" is ambiguous`:   clean.each(replacing("20190304,20190329", "03/04/2019,05/06/2019")).folder(t),
		"the other way round":                          clean.each(replacing("20190304,20190329", "13/03/2019,03/29/2019")).folder(t),
		"no usable trip: trips.txt: unknown route":     clean.with(files{"routes.txt": "route_id,route_type\n9,3"}).folder(t),
		"give no trip a day":                           clean.with(files{"calendar_dates.txt": ""}).each(replacing(`1,1,1,1,1,0,0`, "0,0,0,0,0,0,0")).each(replacing("extra", "week")).folder(t),
		"on-demand (Flex)":                             clean.with(files{"stop_times.txt": "trip_id,location_group_id,stop_sequence\na,zone,1\na,zone,2"}).folder(t),
	} {
		expectRefusal(t, path, cause)
	}
}

func TestLimits(t *testing.T) {
	var crowd, long strings.Builder
	for i := range 50_000 {
		fmt.Fprintf(&crowd, "x%d,X,50,4\n", i)
	}
	for i := range limits.CallsInTrip.Most {
		fmt.Fprintf(&long, "c,30:00,30:00,30,%d\n", i+3)
	}
	// Small files can pass these limits at their real values.
	for limit, feed := range map[limits.Limit]files{
		limits.LineBytes:     plus(files{"stops.txt": strings.Repeat("x", 2<<20)}),
		limits.Hour:          plus(files{"stop_times.txt": "a,99999999999:00:00,,30,11"}),
		limits.CallsInTrip:   plus(files{"stop_times.txt": long.String()}),
		limits.FrequencyRuns: plus(files{"frequencies.txt": strings.Repeat("b,0:00,700:00,1\n", 4)}),
		limits.Footpaths:     plus(files{"stops.txt": crowd.String()}),
	} {
		expectRefusal(t, feed.folder(t), limits.Error{Limit: limit}.Error())
	}
	// These limits are lowered, so that the clean feed exceeds them.
	path := asZip(t, cleanFeed().zipped(t))
	for limit, most := range map[*limits.Limit]int64{
		&limits.UnpackedBytes: 1000, &limits.Rows: 5, &limits.CalendarDates: 2, &limits.StopTimes: 6, &limits.RunDays: 3, &limits.HourlyRepeats: 3, &limits.RepeatedCalls: 3, &limits.TextBytes: 50,
	} {
		usual := limit.Most
		limit.Most = most
		expectRefusal(t, path, limits.Error{Limit: *limit}.Error())
		limit.Most = usual
	}
	if err := data.CheckWalking(data.Walking{Radius: 5001, Speed: 5}); !errors.As(err, &limits.Error{}) {
		t.Errorf("a radius beyond the limit gives %v", err)
	}
}

func TestAZipBombIsRefusedUnread(t *testing.T) {
	var b bytes.Buffer
	w := zip.NewWriter(&b)
	for name := range cleanFeed() {
		member, err := w.CreateRaw(&zip.FileHeader{Name: name, Method: zip.Deflate, CompressedSize64: 4, UncompressedSize64: 1 << 30})
		must(t, err)
		_, err = member.Write([]byte("bomb"))
		must(t, err)
	}
	must(t, w.Close())
	expectRefusal(t, asZip(t, b.String()), limits.PackingRatio.What)
}

func TestLoadingCanBeInterrupted(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := data.Load(ctx, data.Options{Feeds: []string{cleanFeed().folder(t)}, Progress: func(float64, string) { cancel() }})
	if !errors.Is(err, context.Canceled) || errors.Is(err, data.ErrFeed) {
		t.Errorf("got %v", err)
	}
}

func hasControl(text string) bool {
	return strings.ContainsFunc(text, func(r rune) bool { return r != '\n' && unicode.In(r, unicode.Cc, unicode.Bidi_Control) })
}

func TestTextFromAFeedStaysText(t *testing.T) {
	const evil = "\x1b]0;x\a\u009b2J\u202e"
	feed := plus(files{"trips.txt": "x,R" + evil + "R,week,"}).each(replacing(`(Namur|IC|Luik|Société|\n30|\na)(.?)`, "${1}"+evil+"!$2"))
	timetable := load(t, feed.folder(t))
	if text := dump(t, timetable) + fmt.Sprint(timetable.Feeds(), timetable.Search("namur", 1)); hasControl(text) || !strings.Contains(text, "Namur2J!") {
		t.Errorf("got %q", text)
	}
}

// FuzzFeed puts any bytes in the place of one file. Either the feed is refused, or the whole timetable can be used.
func FuzzFeed(f *testing.F) {
	clean := ruledFeed()
	names := slices.Sorted(maps.Keys(clean))
	for i, name := range names {
		f.Add(uint8(i), clean[name])
	}
	f.Fuzz(func(t *testing.T, which uint8, text string) {
		usual := limits.FrequencyRuns
		defer func() { limits.FrequencyRuns = usual }()
		limits.FrequencyRuns.Most = 100 // or the dump is slow
		timetable, err := data.Load(t.Context(), data.Options{Feeds: []string{clean.with(files{names[int(which)%len(names)]: text}).folder(t)}})
		if err != nil {
			if !errors.Is(err, data.ErrFeed) || errors.Is(err, data.ErrFault) || hasControl(err.Error()) {
				t.Fatalf("%q", err)
			}
			return
		}
		all := dump(t, timetable) + settled(t, timetable) + fmt.Sprint(timetable.Feeds())
		for i := range data.PlaceIndex(timetable.NumPlaces()) {
			all += fmt.Sprint(timetable.Search(timetable.Place(i).Name, 3))
		}
		if hasControl(all) {
			t.Fatalf("%q", all)
		}
	})
}
