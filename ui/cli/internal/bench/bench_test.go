package bench

import (
	"flag"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"testing/fstest"
	"time"

	"perron/data"
	"perron/data/graph"
	"perron/engine"
	"perron/engine/journey"
)

var (
	feed = flag.String("feed", "", "the feeds to benchmark, in place of the demo")
	date = flag.String("date", "2019-03-13", "a date on which the feeds run")
)

func setUp(t testing.TB) (*bench, []journey.Query) {
	t.Helper()
	timetable, err := data.Load(t.Context(), data.Options{Feeds: filepath.SplitList(*feed)})
	if err != nil {
		t.Fatal(err)
	}
	day, err := time.ParseInLocation(time.DateOnly, *date, timetable.Zone(data.End{}))
	if err != nil {
		t.Fatal(err)
	}
	return newBench(t.Context(), timetable), draw(timetable, Options{Query: journey.Query{At: day}, Queries: 200, Seed: 1})
}

// The baseline must really search: its arrival may seldom be later than the best, and never earlier.
func TestTheTextbookScanFindsTheArrival(t *testing.T) {
	b, queries := setUp(t)
	exact := 0
	for _, q := range queries {
		journeys, err := b.planner.Journeys(t.Context(), q, 1)
		arrival, _, baselineErr := b.baseline.Arrival(t.Context(), q)
		if err != nil || baselineErr != nil || len(journeys) == 0 {
			t.Fatal(q, err, baselineErr)
		}
		if arrival.Before(journeys[0].Arrive()) {
			t.Errorf("%+v: the baseline arrives at %v, before %v", q, arrival, journeys[0].Arrive())
		} else if arrival.Equal(journeys[0].Arrive()) {
			exact++
		}
	}
	if exact < len(queries)*9/10 {
		t.Errorf("the baseline is exact on only %d of %d queries", exact, len(queries))
	}
}

// The figure "timed" must really have timed transfers: changes that take no time let some journeys arrive earlier,
// and no journey later.
func TestTimedTransfersAreMade(t *testing.T) {
	b, queries := setUp(t)
	timed, err := graph.WithTimedTransfers(t.Context(), b.timetable, 2)
	if err != nil {
		t.Fatal(err)
	}
	planner, earlier := engine.NewPlanner(timed), 0
	for _, q := range queries {
		usual, usualErr := b.planner.Journeys(t.Context(), q, 1)
		quick, err := planner.Journeys(t.Context(), q, 1)
		if err != nil || usualErr != nil || quick[0].Arrive().After(usual[0].Arrive()) {
			t.Fatalf("%+v: got %v (%v), and without timed transfers %v (%v)", q, quick, err, usual, usualErr)
		}
		if quick[0].Arrive().Before(usual[0].Arrive()) {
			earlier++
		}
	}
	if earlier == 0 {
		t.Error("no journey gains by the timed transfers")
	}
}

// report reports the median and the 95th percentile of some times, with a prefix before their units. It returns the median.
func report(b *testing.B, prefix string, times []time.Duration) time.Duration {
	slices.Sort(times)
	b.ReportMetric(times[len(times)/2].Seconds()*1000, prefix+"median-ms")
	b.ReportMetric(times[len(times)*95/100].Seconds()*1000, prefix+"p95-ms")
	return times[len(times)/2]
}

// Benchmark has a part for each figure of "perron bench". Its ns/op is a mean.
func Benchmark(b *testing.B) {
	state, queries := setUp(b)
	for _, task := range tasks {
		b.Run(task.name, func(b *testing.B) {
			state.times = nil
			for i := 0; b.Loop(); i++ {
				if err := task.run(state, queries[i%len(queries)]); err != nil {
					b.Fatal(err)
				}
			}
			report(b, "", state.times)
		})
	}
}

// BenchmarkLoad times a load from the feeds and a load from the cache, and reports the size of the compiled timetable.
func BenchmarkLoad(b *testing.B) {
	for name, cache := range map[string]string{"first": "", "later": b.TempDir()} {
		b.Run(name, func(b *testing.B) {
			load := func() {
				timetable, err := data.Load(b.Context(), data.Options{Feeds: filepath.SplitList(*feed), CacheDir: cache})
				if err != nil || timetable.Close() != nil {
					b.Fatal(err)
				}
			}
			for load(); b.Loop(); {
				load()
			}
			if files, _ := os.ReadDir(cache); len(files) > 0 {
				info, err := files[0].Info()
				if err != nil {
					b.Fatal(err)
				}
				b.ReportMetric(float64(info.Size())/1e6, "compiled-MB")
			}
		})
	}
}

// BenchmarkUnconnected is a whole "perron route" to an island that nothing connects: loading from the cache,
// finding the ends, searching, and looking beyond the horizon.
func BenchmarkUnconnected(b *testing.B) {
	island := b.TempDir()
	err := os.CopyFS(island, fstest.MapFS{
		"stops.txt":      {Data: []byte("stop_id,stop_name,stop_lat,stop_lon\nport,Isle Port,51.6,2.5\ntop,Isle Top,51.62,2.5\n")},
		"routes.txt":     {Data: []byte("route_id,route_type\n1,3\n")},
		"trips.txt":      {Data: []byte("route_id,trip_id\n1,1\n")},
		"stop_times.txt": {Data: []byte("trip_id,stop_id,stop_sequence,departure_time\n1,port,1,8:00\n1,top,2,8:10\n")},
	})
	if err != nil || *feed == "" {
		b.Skip("it needs -feed", err)
	}
	options := data.Options{Feeds: append(filepath.SplitList(*feed), island), CacheDir: b.TempDir()}
	route := func() {
		timetable, err := data.Load(b.Context(), options)
		if err != nil {
			b.Fatal(err)
		}
		defer timetable.Close()
		to, toErr := timetable.Resolve("Isle Top")
		at, atErr := time.ParseInLocation(time.DateTime, *date+" 08:00:00", timetable.Zone(to))
		q := journey.Query{From: timetable.Place(0).End, To: to, At: at}
		reply := engine.NewPlanner(timetable).Answer(b.Context(), engine.Request{Query: q, Count: 3, LookOn: true}, nil)
		if !reply.Unconnected {
			b.Fatal(toErr, atErr, reply.Err)
		}
	}
	for route(); b.Loop(); {
		route()
	}
}
