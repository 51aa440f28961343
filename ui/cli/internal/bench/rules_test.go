package bench

import (
	"cmp"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"perron/data"
)

var keep = flag.String("keep", "", "a folder in which the benchmarks leave the feeds that they make")

// ruleRows are the rows of transfers.txt, by feed.
type ruleRows map[string][]string

// BenchmarkRules times loading and searching with generated transfers. It needs -feed to be a folder of feeds,
// and gives rules to the feeds that are folders themselves.
func BenchmarkRules(b *testing.B) {
	if *feed == "" {
		b.Skip("it needs -feed")
	}
	plain, queries := setUp(b)
	calls := callsOfWeek(plain.timetable, queries[0].At)
	busiest := slices.SortedFunc(maps.Keys(calls), func(x, y data.StopIndex) int { return cmp.Or(len(calls[y])-len(calls[x]), int(x-y)) })
	for _, set := range []struct {
		name string
		rows ruleRows
	}{
		{"none", nil},
		{"timed", timedAtOneInFifty(plain.timetable)},
		{"trips", rowsByTrip(plain.timetable, calls, busiest)},
		{"hubs", rowsByTrip(plain.timetable, calls, busiest[:min(100, len(busiest))])},
	} {
		options := data.Options{Feeds: []string{writeRules(b, filepath.Join(cmp.Or(*keep, b.TempDir()), set.name), set.rows)}}
		var ruled *data.Timetable
		b.Run(set.name+"/load", func(b *testing.B) {
			for b.Loop() {
				var err error
				if ruled, err = data.Load(b.Context(), options); err != nil {
					b.Fatal(err)
				}
			}
		})
		b.Run(set.name+"/search", func(b *testing.B) {
			for ruled != nil && b.Loop() {
				o := Options{Query: queries[0], Queries: len(queries), Seed: 1, Only: []string{"earliest", "rides"}}
				if err := Run(b.Context(), ruled, o, func(f Figure) { b.ReportMetric(float64(f.Median), f.Name+"-median-ns") }); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func timedAtOneInFifty(t *data.Timetable) ruleRows {
	rows := ruleRows{}
	for i := data.StopIndex(0); int(i) < t.NumStops(); i += 50 {
		stop := t.Stop(i)
		rows[stop.Feed] = append(rows[stop.Feed], fmt.Sprintf("%s,%[1]s,1,,,", stop.ID))
	}
	return rows
}

// runCall is a run's call at some stop.
type runCall struct {
	run data.RunIndex
	at  int64
}

// callsOfWeek returns the calls of seven days at each stop that may get rules, in the order of time.
func callsOfWeek(t *data.Timetable, first time.Time) map[data.StopIndex][]runCall {
	byStop := make([][]runCall, t.NumStops())
	for run, start := range t.RunsBetween(first.Unix(), first.AddDate(0, 0, 7).Unix()) {
		s := t.Schedule(run)
		for i, call := range s.Calls {
			byStop[call.Stop] = append(byStop[call.Stop], runCall{run, start + int64(s.Times[i].Depart)})
		}
	}
	calls := map[data.StopIndex][]runCall{}
	for stop, list := range byStop {
		if info, err := os.Stat(filepath.Join(*feed, t.Stop(data.StopIndex(stop)).Feed)); len(list) > 1 && err == nil && info.IsDir() {
			slices.SortStableFunc(list, func(x, y runCall) int { return cmp.Compare(x.at, y.at) })
			calls[data.StopIndex(stop)] = list
		}
	}
	return calls
}

// rowsByTrip makes 200,000 rows, each from a random call at one of some stops to one of the next
// four calls at that stop. A third are timed, a third have a least time, and a third forbid the change.
func rowsByTrip(t *data.Timetable, calls map[data.StopIndex][]runCall, stops []data.StopIndex) ruleRows {
	rows, random := ruleRows{}, rand.New(rand.NewPCG(1, 11))
	for i := range 200_000 {
		stop := t.Stop(stops[random.IntN(len(stops))])
		list := calls[stop.Index]
		from := random.IntN(len(list) - 1)
		to := min(from+1+random.IntN(4), len(list)-1)
		kind := []string{"1,", "2,300", "3,"}[i%3]
		rows[stop.Feed] = append(rows[stop.Feed], fmt.Sprintf("%s,%[1]s,%s,%s,%s", stop.ID, kind, t.Trip(list[from].run, 0).ID, t.Trip(list[to].run, 0).ID))
	}
	return rows
}

// writeRules makes a folder of links to the files of the feeds, with a transfers.txt for each feed that has rows.
func writeRules(b *testing.B, dir string, rows ruleRows) string {
	b.Helper()
	source, err := filepath.Abs(*feed)
	if err != nil {
		b.Fatal(err)
	}
	err = filepath.WalkDir(source, func(path string, entry os.DirEntry, err error) error {
		link := filepath.Join(dir, strings.TrimPrefix(path, source))
		switch {
		case err != nil:
			return err
		case entry.IsDir():
			return os.MkdirAll(link, 0o755)
		case entry.Name() == "transfers.txt" && len(rows[filepath.Base(filepath.Dir(path))]) > 0:
			return nil
		}
		return os.Symlink(path, link)
	})
	for name, lines := range rows {
		if info, statErr := os.Stat(filepath.Join(dir, name)); err == nil && statErr == nil && info.IsDir() {
			text := "from_stop_id,to_stop_id,transfer_type,min_transfer_time,from_trip_id,to_trip_id\n" + strings.Join(lines, "\n")
			err = os.WriteFile(filepath.Join(dir, name, "transfers.txt"), []byte(text), 0o644)
		}
	}
	if err != nil {
		b.Fatal(err)
	}
	return dir
}
