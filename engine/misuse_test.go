package engine_test

import (
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"strings"
	"testing"
	"time"

	"perron/data"
	"perron/engine"
	"perron/engine/journey"
	"perron/engine/pareto"
)

// lineFeed returns the options for a cached feed with one bus, which calls at some stops from north to south.
func lineFeed(t *testing.T, ids ...string) data.Options {
	t.Helper()
	stops, calls := "stop_id,stop_lat,stop_lon", "trip_id,stop_sequence,stop_id,departure_time"
	for i, id := range ids {
		digit := string(rune('0' + i))
		stops += "\n" + id + ",5" + digit + ",4"
		calls += "\nt," + digit + "," + id + ",1" + digit + ":00"
	}
	dir := write(t, map[string]string{"stops": stops, "stop_times": calls, "routes": "route_id,route_type\nr,3", "trips": "trip_id,route_id\nt,r"})
	return data.Options{Feeds: []string{dir}, CacheDir: t.TempDir()}
}

// fromAToC loads a timetable, and returns a query on it.
func fromAToC(t *testing.T, o data.Options) (*data.Timetable, journey.Query) {
	t.Helper()
	timetable, err := data.Load(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	from, fromErr := timetable.Resolve("id:A")
	to, toErr := timetable.Resolve("id:C")
	if err := errors.Join(fromErr, toErr); err != nil {
		t.Fatal(err)
	}
	return timetable, journey.Query{From: from, To: to, At: time.Date(2027, 1, 13, 7, 0, 0, 0, time.UTC)}
}

// errorsOf returns the error of each kind of search.
func errorsOf(t *testing.T, p *engine.Planner, q journey.Query) (all []error) {
	for kind := range engine.Reach + 1 {
		all = append(all, p.Answer(t.Context(), engine.Request{Kind: kind, Query: q, Count: 1, Pareto: pareto.DefaultOptions(), Within: time.Hour}, nil).Err)
	}
	return all
}

func TestAQueryThatMeansNothingHereIsAnError(t *testing.T) {
	timetable, sound := fromAToC(t, lineFeed(t, "A", "B", "C"))
	_, foreign := fromAToC(t, lineFeed(t, "B", "A", "C"))
	var kept data.End
	if text, err := json.Marshal(foreign.From); err != nil || json.Unmarshal(text, &kept) != nil {
		t.Fatal(err)
	}
	for name, c := range map[string]struct {
		from  data.End
		at    time.Time
		cause string
	}{
		"no time":                  {sound.From, time.Time{}, "no time"},
		"no origin":                {data.End{Name: "A"}, sound.At, "an end is missing"},
		"another timetable's end":  {foreign.From, sound.At, "another timetable"},
		"the same, kept as JSON":   {kept, sound.At, "another timetable"},
		"a stop that is not there": {data.End{Stops: []data.StopIndex{99}}, sound.At, "another timetable"},
	} {
		for kind, err := range errorsOf(t, engine.NewPlanner(timetable), journey.Query{From: c.from, To: sound.To, At: c.at}) {
			if err == nil || !strings.Contains(err.Error(), c.cause) {
				t.Errorf("%s, kind %d: got %v", name, kind, err)
			}
		}
		if timetable.Zone(c.from) == nil {
			t.Errorf("%s has no zone", name)
		}
	}
	if _, err := engine.NewPlanner(timetable).Journeys(t.Context(), journey.Query{From: sound.From, At: sound.At}, 1); err == nil {
		t.Error("a query with no destination has an answer")
	}
}

func TestEndsFromTheSameFeedsAndAClosedTimetableStillWork(t *testing.T) {
	options := lineFeed(t, "A", "B", "C")
	_, q := fromAToC(t, options)
	timetable, _ := fromAToC(t, options)
	if err := timetable.Close(); err != nil {
		t.Fatal(err)
	}
	runtime.GC()
	if journeys, err := engine.NewPlanner(timetable).Journeys(t.Context(), q, 1); err != nil || len(journeys) != 1 {
		t.Errorf("got %v (%v)", journeys, err)
	}
}

func TestEditingAResultChangesNoOther(t *testing.T) {
	timetable, q := demoQuery(t)
	spoil := func(journeys []journey.Journey) {
		for _, j := range journeys {
			for i := range j.Legs {
				clear(j.Legs[i].Via)
			}
		}
	}
	planner := engine.NewPlanner(timetable)
	want, _ := engine.NewPlanner(timetable).Journeys(t.Context(), q, 2)
	for range 3 {
		got, err := planner.Journeys(t.Context(), q, 2)
		if err != nil || len(got) != 2 || !reflect.DeepEqual(got, want) {
			t.Fatalf("the journeys have changed (%v)", err)
		}
		spoil(got)
	}
	o := pareto.Options{Criteria: pareto.EachMode, ByHops: true, Slack: time.Hour}
	wantSet, _ := planner.TradeOffs(t.Context(), q, o, nil)
	if got, err := planner.TradeOffs(t.Context(), q, o, func(step pareto.Set) { spoil(step.Journeys) }); err != nil || !reflect.DeepEqual(got, wantSet) {
		t.Errorf("editing a step has changed the set (%v)", err)
	}
}

func TestACacheFileThatIsCutShortIsAnError(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the file is not mapped here")
	}
	options := lineFeed(t, "A", "B", "C")
	timetable, q := fromAToC(t, options)
	planner := engine.NewPlanner(timetable)
	if err := errors.Join(errorsOf(t, planner, q)...); err != nil {
		t.Fatal(err)
	}
	files, _ := filepath.Glob(filepath.Join(options.CacheDir, "*"))
	if err := os.Truncate(files[0], 0); err != nil {
		t.Fatal(err)
	}
	q.At = q.At.AddDate(0, 0, 7) // so that both cores lay out an hour
	for kind, err := range errorsOf(t, planner, q) {
		if err == nil || !strings.Contains(err.Error(), "cut short") {
			t.Errorf("kind %d: got %v", kind, err)
		}
	}
}

func TestAPlannerWithNoTimetableGivesAnError(t *testing.T) {
	from := data.End{Stops: []data.StopIndex{0}}
	reply := new(engine.Planner).Answer(t.Context(), engine.Request{Query: journey.Query{From: from, At: instant(0)}}, nil)
	if reply.Err == nil {
		t.Errorf("got %+v", reply)
	}
}
