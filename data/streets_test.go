package data_test

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"perron/data"
	"perron/data/graph"
	"perron/data/internal/limits"
	"perron/data/maptest"
	"perron/geo"
)

// townFeed writes the town's feed, with some files added or replaced.
func townFeed(t testing.TB, others files) string {
	dir := filepath.Join(t.TempDir(), "town")
	must(t, os.CopyFS(dir, maptest.TownFeed()))
	return others.writeTo(t, dir)
}

func onStreets(t *testing.T, feed string, maps ...*maptest.Map) *data.Timetable {
	t.Helper()
	o := data.Options{Feeds: []string{feed}}
	for i, m := range maps {
		o.Streets = append(o.Streets, m.Write(t, fmt.Sprint("part", i)))
	}
	return open(t, o)
}

func stopOf(t *testing.T, timetable *data.Timetable, id string) data.StopIndex {
	t.Helper()
	end, err := timetable.Resolve("id:" + id)
	must(t, err)
	return end.Stops[0]
}

// aMetreASecond is a speed at which a walk's seconds equal its metres.
func aMetreASecond(radius float64) data.Walking { return data.Walking{Radius: radius, Speed: 3.6} }

// metresOf returns the length of the edge to a stop, to the nearest 10 m, or -1 if there is no edge.
func metresOf(edges []data.Edge, to data.StopIndex) int {
	for _, e := range edges {
		if e.Stop == to {
			return int(math.Round(float64(e.Takes)/10) * 10)
		}
	}
	return -1
}

// footpaths lists all footpaths of a timetable, up to some radius.
func footpaths(t *testing.T, timetable *data.Timetable, radius float64) (all []string) {
	t.Helper()
	walks, err := timetable.Walks(t.Context(), aMetreASecond(radius))
	must(t, err)
	for a := range data.StopIndex(timetable.NumStops()) {
		for _, e := range walks.Footpaths(a) {
			all = append(all, fmt.Sprintf("%s %s %d", timetable.Stop(a).ID, timetable.Stop(e.Stop).ID, metresOf([]data.Edge{e}, e.Stop)))
		}
	}
	slices.Sort(all)
	return all
}

func TestWalksFollowTheStreets(t *testing.T) {
	town := onStreets(t, townFeed(t, nil), maptest.Town())
	for _, c := range []struct {
		why, path string
		radius    float64
	}{
		{"over the one bridge", "head foot 250", 700},
		{"the same way back", "foot head 250", 700},
		{"round by that bridge", "north south 820", 1000},
		{"not by the private one", "west south 1720", 2000},
		{"from the street beyond an island", "isle head 390", 700},
		{"straight, from off the map", "field south 390", 700},
		{"straight over the river, from off the map", "north field 610", 700},
	} {
		if all := footpaths(t, town, c.radius); !slices.Contains(all, c.path) {
			t.Errorf("%s: no %q in %q", c.why, c.path, all)
		}
	}
	for radius, tooLong := range map[float64]string{700: "north south", 240: "head foot"} {
		if all := footpaths(t, town, radius); strings.Contains(fmt.Sprint(all), tooLong) {
			t.Errorf("within %g m there is %q", radius, all)
		}
	}
	if m := town.StreetMap(); m.Joined != 7 || m.Addresses != 6 || town.DefaultWalking().Radius != 700 {
		t.Errorf("got %+v and %+v", m, town.DefaultWalking())
	}
}

func TestTheTagsSayWhereOneMayWalk(t *testing.T) {
	feed := townFeed(t, nil)
	for tags, isOpen := range map[string]bool{
		"highway=steps": true, "highway=trunk": true, "highway=cycleway;oneway=yes": true, "railway=platform": true,
		"public_transport=platform": true, "highway=service;access=customers": true,
		"highway=motorway": false, "highway=motorway_link": false, "highway=trunk;motorroad=yes": false, "highway=busway": false,
		"highway=raceway": false, "highway=proposed": false, "highway=construction": false, "highway=abandoned": false,
		"highway=path;access=no": false, "highway=path;access=private": false, "highway=path;foot=no": false, "highway=path;foot=private": false,
		"highway=motorway;foot=yes": true, "highway=path;access=private;foot=designated": true, "highway=trunk;motorroad=yes;foot=permissive": true,
		"route=ferry;foot=yes": false, "railway=rail": false,
	} {
		m := maptest.Town().Way("highway=path", -300, -100, 0, -100).Way(tags, 0, 100, 0, -100)
		if all := footpaths(t, onStreets(t, feed, m), 700); slices.Contains(all, "north south 220") != isOpen {
			t.Errorf("%s: got %q", tags, all)
		}
	}
}

func TestChangesInAStationOrByARuleAreNeverLost(t *testing.T) {
	m := maptest.Town().Way("highway=path", -1500, -480, 1500, -480) // the field's street joins no other street
	stops := "stop_id,stop_lat,stop_lon,location_type,parent_station\nbanks,,,1,\n"
	town := load(t, townFeed(t, nil))
	for stop := range data.StopIndex(town.NumStops()) {
		s := town.Stop(stop)
		stops += fmt.Sprintf("%s,%v,%v,0,%s\n", s.ID, s.Point.Lat, s.Point.Lon, map[bool]string{true: "banks"}[strings.HasSuffix(s.Name, "Bank")])
	}
	town = onStreets(t, townFeed(t, files{"stops.txt": stops, "transfers.txt": "from_stop_id,to_stop_id,transfer_type\nisle,south,0\nnorth,field,0\n"}), m)
	walks, err := town.Walks(t.Context(), aMetreASecond(700))
	must(t, err)
	for change, want := range map[[2]string]int{{"north", "south"}: 220, {"isle", "south"}: 880, {"north", "field"}: 610, {"head", "field"}: -1} {
		if got := metresOf(walks.Changes(stopOf(t, town, change[0])), stopOf(t, town, change[1])); got != want {
			t.Errorf("%s: got %d m, want %d", change, got, want)
		}
	}
}

func TestAWalkTellsItsStreets(t *testing.T) {
	m := maptest.Town().Way("highway=footway;footway=sidewalk", 1000, -100, 1000, -115, 1500, -115)
	for language, want := range map[string]string{
		"":   "Rue Haute - Hoogstraat street 110, steps 200, Quai Nord street 300, Pont Neuf bridge 200, Zuidkaai street 200",
		"nl": "Hoogstraat street 110, steps 200, Quai Nord street 300, Pont Neuf bridge 200, Zuidkaai street 200",
	} {
		town := open(t, data.Options{Feeds: []string{townFeed(t, nil)}, Streets: []string{m.Write(t, "town")}, Language: language})
		g, err := graph.New(t.Context(), town, town.DefaultWalking(), false)
		must(t, err)
		tell := func(from, to geo.Point) string {
			walker := g.NewWalker()
			walk, _ := walker.WalkBetween(from, to, 2000)
			var parts []string
			for _, s := range walker.PathOf(from, to, walk).Stretches {
				parts = append(parts, strings.TrimSpace(fmt.Sprintf("%s %s %.0f", s.Name, s.Kind, s.Length.Metres())))
			}
			return strings.Join(parts, ", ")
		}
		if got := tell(m.At(100, 310), m.At(500, -100)); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
		if got := tell(m.At(1100, -115), m.At(1400, -115)); got != "Zuidkaai pavement 300" {
			t.Errorf("got %q", got)
		}
	}
}

func TestHowAMapIsFiledChangesNoWalk(t *testing.T) {
	feed := townFeed(t, nil)
	want := footpaths(t, onStreets(t, feed, maptest.Town()), 2000)
	unsorted := maptest.Town()
	unsorted.Unsorted = true
	elsewhere := maptest.New(geo.Point{Lat: 40, Lon: 0}).Way("highway=path", 0, 0, 1000, 0, 2000, 0, 3000, 0) // with the same ids
	for name, maps := range map[string][]*maptest.Map{
		"unsorted":   {unsorted},
		"twice":      {maptest.Town(), maptest.Town()},
		"in halves":  {maptest.Town().Omit(300, 100), maptest.Town().Omit(300, -100)},
		"renumbered": {elsewhere, maptest.Town()},
	} {
		town := onStreets(t, feed, maps...)
		if got := footpaths(t, town, 2000); !slices.Equal(got, want) {
			t.Errorf("%s:\n got %q\nwant %q", name, got, want)
		}
		if m := town.StreetMap(); slices.Contains(m.Idle, "part0") != (name == "renumbered") || m.Addresses != 6 {
			t.Errorf("%s: got %+v", name, m)
		}
	}
	if cut := footpaths(t, onStreets(t, feed, maptest.Town().Omit(300, -100)), 2000); strings.Contains(fmt.Sprint(cut), "head isle") == slices.Equal(cut, want) {
		t.Errorf("without the end of the bridge, got %q", cut)
	}
}

func TestAMapThatCoversNoStopIsNotUsed(t *testing.T) {
	feed := cleanFeed().folder(t)
	timetable := onStreets(t, feed, maptest.Town())
	m := timetable.StreetMap()
	if m.Joined != 0 || !slices.Equal(m.Idle, []string{"part0"}) || timetable.DefaultWalking() != data.DefaultWalking() || len(timetable.Search("quai nord", 1)) > 0 {
		t.Errorf("got %+v", m)
	}
	if dump(t, timetable) != dump(t, load(t, feed)) {
		t.Error("the timetable has changed")
	}
}

func TestABadMapIsRefusedWithItsCause(t *testing.T) {
	sound, feed := string(maptest.Town().Bytes()), townFeed(t, nil)
	refusal := func(content string) string {
		path := filepath.Join(files{"m.osm.pbf": content}.writeTo(t, t.TempDir()), "m.osm.pbf")
		_, err := data.Load(t.Context(), data.Options{Feeds: []string{feed}, Streets: []string{path}})
		if !errors.Is(err, data.ErrStreets) {
			return fmt.Sprint("no ErrStreets: ", err)
		}
		return err.Error()
	}
	flipped := []byte(sound)
	flipped[len(flipped)-3] ^= 1
	for content, want := range map[string]string{
		"": "it is empty", "<?xml version": "it is XML", cleanFeed().zipped(t): "a zip", "<html>": "not a map",
		sound[:len(sound)-1]: "cut short", sound[:len(sound)/2]: "cut short", sound + "\x00\x00": "cut short",
		string(flipped): "damaged at byte", sound + strings.Repeat("\x00", 100): "damaged at byte",
		string(maptest.New(geo.Point{Lat: 50}).Way("railway=rail", 0, 0, 9, 9).Bytes()): "no streets",
	} {
		if got := refusal(content); !strings.HasPrefix(got, "cannot read map m: ") || !strings.Contains(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	for _, limit := range []*limits.Limit{&limits.MapBytes, &limits.MapBlock, &limits.MapMembers, &limits.MapObjects, &limits.MapParts, &limits.MapText, &limits.MapLength} {
		usual := *limit
		limit.Most = 3
		got := refusal(sound)
		*limit = usual
		if !strings.Contains(got, "the limit of 3 "+limit.What) {
			t.Errorf("%s: got %q", limit.What, got)
		}
	}
}

func TestAMapAndItsWalksAreWorkedOutOnce(t *testing.T) {
	var doings []string
	o := data.Options{Feeds: []string{townFeed(t, nil)}, Streets: []string{maptest.Town().Write(t, "town")}, CacheDir: t.TempDir()}
	o.Progress = func(_ float64, doing string) { doings = append(doings, doing) }
	check := func(when string, readsMap, findsWalks bool, want string) {
		t.Helper()
		doings = nil
		all, done := footpaths(t, open(t, o), 1000), strings.Join(doings, "\n")
		if strings.Contains(done, "the map") != readsMap || strings.Contains(done, "walks") != findsWalks || !slices.Contains(all, want) {
			t.Errorf("%s: after %q, got %q", when, slices.Compact(doings), all)
		}
	}
	check("at first", true, true, "north south 820")
	check("later", false, false, "north south 820")
	for _, kind := range []string{"*.footpaths", "*.map"} {
		found, _ := filepath.Glob(filepath.Join(o.CacheDir, kind))
		b, err := os.ReadFile(found[0])
		must(t, err)
		b[len(b)-20] ^= 1
		must(t, errors.Join(os.Remove(found[0]), os.WriteFile(found[0], b, 0o600)))
		check("with a damaged "+kind, kind == "*.map", false, "north south 820")
	}
	must(t, os.WriteFile(o.Streets[0], maptest.Town().Way("highway=path", 0, 100, 0, -100).Bytes(), 0o600))
	check("with a new bridge", true, true, "north south 220")
}

func TestARideFollowsItsShape(t *testing.T) {
	m := maptest.Town()
	point := func(east, north float64) string {
		p := m.At(east, north)
		return fmt.Sprint(p.Lat, ",", p.Lon)
	}
	// The shape goes out and comes back 20 m further north. Its rows are in no order, and one row is bad.
	shapes := "shape_pt_sequence,shape_id,shape_pt_lat,shape_pt_lon\n30,round," + point(1000, 20) + "\n5,round," + point(0, 0) +
		"\n40,round," + point(500, 120) + "\n7,round,north,east\n50,round," + point(0, 20) + "\n20,round," + point(1000, 0) + "\n"
	o := data.Options{Feeds: []string{townFeed(t, files{"shapes.txt": shapes})}, CacheDir: t.TempDir()}
	for range 2 {
		read, err := open(t, o).Shapes(t.Context())
		must(t, err)
		for _, c := range []struct {
			trip   string
			stops  []geo.Point
			metres float64
		}{
			{"2", []geo.Point{m.At(0, 15), m.At(900, 10)}, 900},
			{"2", []geo.Point{m.At(1000, 20), m.At(0, 5)}, 1020},
			{"2", []geo.Point{m.At(0, 10), m.At(1000, 10), m.At(0, 10)}, 2040},
			{"2", []geo.Point{m.At(0, 0), m.At(500, -900)}, 0},
			{"1", []geo.Point{m.At(0, 0), m.At(900, 0)}, 0},
		} {
			course, metres := read.Along("town", c.trip, c.stops), 0.0
			for i := 1; i < len(course); i++ {
				metres += geo.Distance(course[i-1], course[i])
			}
			if math.Abs(metres-c.metres) > 5 {
				t.Errorf("%+v: got %.0f m", c, metres)
			}
		}
	}
	files{"shapes.txt": "shape_id\nround\n"}.writeTo(t, o.Feeds[0])
	if _, err := open(t, o).Shapes(t.Context()); !errors.Is(err, data.ErrFeed) || !strings.Contains(err.Error(), "shapes.txt") {
		t.Errorf("got %v", err)
	}
}
