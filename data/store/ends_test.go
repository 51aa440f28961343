package store_test

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/fstest"

	"perron/data"
	"perron/data/store"
)

// timetableOf returns a timetable with some stops, each "id,name,metres north,platform", which one bus serves.
func timetableOf(t *testing.T, stops ...string) *data.Timetable {
	t.Helper()
	list, times := "stop_id,stop_name,stop_lat,stop_lon,platform_code\n", "trip_id,stop_id,stop_sequence,departure_time\n"
	for i, stop := range append(stops, "end,Far end,90000,") {
		var metres float64
		fields := strings.Split(stop, ",")
		if _, err := fmt.Sscan(fields[2], &metres); err != nil {
			t.Fatal(err)
		}
		list += fmt.Sprintf("%s,%s,%.7f,4,%s\n", fields[0], fields[1], 50+metres/111_195, fields[3])
		times += fmt.Sprintf("1,%s,%d,8:%02[2]d\n", fields[0], i)
	}
	dir := t.TempDir() + "/net"
	err := os.CopyFS(dir, fstest.MapFS{
		"stops.txt": {Data: []byte(list)}, "stop_times.txt": {Data: []byte(times)},
		"routes.txt": {Data: []byte("route_id,route_type\n1,3\n")}, "trips.txt": {Data: []byte("route_id,trip_id\n1,1\n")},
	})
	if err != nil {
		t.Fatal(err)
	}
	timetable, err := data.Load(t.Context(), data.Options{Feeds: []string{dir}})
	if err != nil {
		t.Fatal(err)
	}
	return timetable
}

func idsOf(t *data.Timetable, end data.End) string {
	var ids []string
	for _, stop := range end.Stops {
		ids = append(ids, t.Stop(stop).ID)
	}
	return strings.Join(slices.Sorted(slices.Values(ids)), " ")
}

func TestAKeptEndOutlastsItsIDs(t *testing.T) {
	t.Parallel()
	before := timetableOf(t, "1,Kerk,0,A", "2,Kerk,30,B", "3,Kerk,20000,", "4,Markt,400,")
	for name, c := range map[string]struct {
		end   string
		after []string
		want  string
	}{
		"nothing changes":                     {"id:1+", []string{"1,Kerk,0,A", "2,Kerk,30,B", "4,Markt,400,"}, "1 2"},
		"new ids":                             {"id:1+", []string{"a,Kerk,0,A", "b,Kerk,30,B", "c,Kerk,20000,"}, "a b"},
		"the id goes to a namesake":           {"id:3", []string{"3,Kerk,0,", "1,Kerk,20000,"}, "1"},
		"the id goes to a neighbour":          {"id:4", []string{"4,Kerk,0,", "1,Markt,400,"}, "1"},
		"platforms swap their ids":            {"id:2", []string{"2,Kerk,0,A", "1,Kerk,30,B"}, "1"},
		"the place gains a stop":              {"id:4", []string{"4,Markt,400,", "5,Markt,420,"}, "4 5"},
		"a new name, with the id":             {"id:4", []string{"4,Grote Markt,410,"}, "4"},
		"a new name, and its id next door":    {"id:4", []string{"4,Hotel,470,", "x,Grote Markt,400,"}, "x"},
		"a new name and a new id":             {"id:4", []string{"x,Grote Markt,410,", "y,Kerk,0,"}, "x"},
		"gone, but for its position":          {"id:4", []string{"4,Kerk,0,"}, ""},
		"a point beside a stop stays a point": {"50.0,4.0", []string{"1,Kerk,0,"}, ""},
	} {
		end, err := before.Resolve(c.end)
		if err != nil {
			t.Fatal(err)
		}
		after := timetableOf(t, c.after...)
		got, err := store.Keep(before, end).In(after)
		if err != nil || idsOf(after, got) != c.want || after.CheckEnd(got) != nil {
			t.Errorf("%s: got %q of %+v (%v), want %q", name, idsOf(after, got), got, err, c.want)
		}
	}
}

func TestAnAliasWinsOverAStopsNameAndAStoredEndFollowsIt(t *testing.T) {
	t.Parallel()
	timetable, places := timetableOf(t, "1,Kerk,0,", "2,Thuis,5000,", "3,Markt,9000,"), store.OpenPlaces(t.TempDir())
	name := func(name, text string) data.End {
		end, err := timetable.Resolve(text)
		if err == nil {
			err = cmp.Or(places.Add(name, store.Keep(timetable, end)), places.GiveTo(timetable))
		}
		if err != nil {
			t.Fatal(err)
		}
		return end
	}
	kept := store.Keep(timetable, name("Thuis", "kerk"))
	if end, err := timetable.Resolve("THUIS"); err != nil || end.Name != "Kerk" || timetable.Search("thu", 5)[0].Name != "Kerk" {
		t.Errorf("got %+v (%v)", end, err)
	}
	name("thuis", "markt")
	if end, err := kept.In(timetable); err != nil || end.Name != "Markt" || len(timetable.Aliases()) != 1 {
		t.Errorf("after a move, got %+v (%v)", end, err)
	}
	for _, bad := range []string{"", "…", "id:1", "50,4", "a\x1b[2J", strings.Repeat("a", 41)} {
		if places.Add(bad, kept) == nil {
			t.Errorf("%q passes for a name", bad)
		}
	}
}

func TestTwoPerronsLoseNoPlaceStarOrSetting(t *testing.T) {
	t.Parallel()
	const each = 12
	dir := t.TempDir()
	var all sync.WaitGroup
	for i := range each {
		all.Go(func() {
			end, setting := store.End{Ref: fmt.Sprint("id:", i)}, store.Setting{Key: fmt.Sprint("key", i), Values: []string{"1"}}
			err := errors.Join(store.OpenPlaces(dir).Add(fmt.Sprint("place ", i), end), store.OpenStars(dir).Add(store.Star{From: end}),
				store.OpenConfig(dir).Save([]store.Setting{setting}))
			if err != nil {
				t.Error(err)
			}
		})
	}
	all.Wait()
	places, placesErr := store.OpenPlaces(dir).List()
	stars, starsErr := store.OpenStars(dir).List()
	settings, err := store.OpenConfig(dir).Read()
	if err = errors.Join(placesErr, starsErr, err); err != nil || len(places) != each || len(stars) != each || len(settings) != each {
		t.Errorf("got %d places, %d stars and %d settings (%v)", len(places), len(stars), len(settings), err)
	}
}

// The samples are files as their first versions were written. They must never change.
func TestTheFirstPlacesStarsAndConfigOpenWhole(t *testing.T) {
	t.Parallel()
	const dir = "testdata/remembered-v1"
	places, placesErr := store.OpenPlaces(dir).List()
	stars, starsErr := store.OpenStars(dir).List()
	settings, err := store.OpenConfig(dir).Read()
	if err = errors.Join(placesErr, starsErr, err); err != nil {
		t.Fatal(err)
	}
	kerk := store.End{Name: "Kerk", Ref: "id:1@net", Lat: 50, Lon: 4, OneStop: true, Platform: "A"}
	markt := store.End{Name: "Markt", Ref: "id:4@net", Lat: 50.1, Lon: 4.1, Alias: "work"}
	star := store.Star{
		From: kerk, To: markt, Via: &kerk, StaySeconds: new(0), Avoid: []store.End{markt}, Without: []string{"bus"},
		WithoutLines: []string{"71"}, WithoutOperators: []string{"TEC"}, MaxChanges: new(0), StepFree: true, Bike: true,
	}
	wantSettings := []store.Setting{{Key: "walk-speed", Values: []string{"4.5"}, Line: 3}, {Key: "without", Values: []string{"bus"}, IsList: true, Line: 4}}
	if !slices.Equal(places, []store.Named{{Name: "home", End: kerk}}) || !reflect.DeepEqual(stars, []store.Star{star}) || !reflect.DeepEqual(settings, wantSettings) {
		t.Errorf("got %+v, %+v and %+v", places, stars, settings)
	}
}
