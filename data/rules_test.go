package data_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"perron/data"
	"perron/data/graph"
	"perron/data/internal/limits"
)

const ruleColumns = "from_stop_id,to_stop_id,transfer_type,min_transfer_time,from_route_id,to_route_id,from_trip_id,to_trip_id\n"

// ruledFeed is the clean feed with a block, a link, rules by route and by trip, and a platform by day.
func ruledFeed() files {
	return plus(files{"stop_times.txt": "d,08:55:00,08:55:00,40,1\nd,09:30:00,09:30:00,é,2\nd,09:40:00,09:40:00,12,3\ne,8:51,8:51,40,1\ne,9:20,9:20,é,2\n"}).with(files{
		"trips.txt":               "trip_id,route_id,service_id,trip_headsign,block_id\na,1,week,Namur,x\nb,2,extra,Huy,\nc,1,week,Liège,\nd,1,week,Liège,\ne,1,week,Église,x\n",
		"transfers.txt":           ruleColumns + "12,11,2,300\n40,40,3,,,,a,d\né,é,1,,1,2\n,,4,,,,e,b\n",
		"stop_time_overrides.txt": "trip_id,stop_sequence,service_id,stop_id\na,1,week,12\n",
	})
}

// settled lists the inner stops with their changes, and the ports and first platforms of a day's runs.
func settled(t testing.TB, timetable *data.Timetable) string {
	t.Helper()
	g, err := graph.New(t.Context(), timetable, data.DefaultWalking(), false)
	if err != nil {
		t.Fatal(err)
	}
	var b strings.Builder
	changes, _ := g.Changes()
	for inner, stop := range g.Positions() {
		fmt.Fprintln(&b, stop, changes.Arcs(graph.Stop(inner)))
	}
	day := time.Date(2019, 3, 6, 0, 0, 0, 0, time.UTC)
	for index, start := range g.RunsBetween(day.Unix(), day.AddDate(0, 0, 1).Unix()) {
		run := graph.Run{Index: index, Start: start}
		fmt.Fprintln(&b, g.AppendPorts(nil, run), g.CallAt(run, 0).Platform, g.TripOf(run, 0))
	}
	return b.String()
}

func TestABadRuleCostsThatRow(t *testing.T) {
	good := load(t, ruledFeed().folder(t))
	if findings := good.Feeds()[0].Findings; len(findings) > 0 {
		t.Fatalf("the good rows give %+v", findings)
	}
	for finding, row := range map[string]string{
		"transfers.txt:6 skipped unknown trip_id":                          "40,40,3,,,,a,nope",
		"transfers.txt:6 skipped unknown route_id":                         "40,40,3,,nope",
		"transfers.txt:6 skipped the trip does not call at that stop":      "30,30,3,,,,a,d",
		"transfers.txt:6 skipped not a stop":                               ",,3,,,,a,d",
		"transfers.txt:6 skipped a row of type 4 or 5 needs both trips":    "40,40,4,,,,a",
		"transfers.txt:6 skipped the link leads back in time":              ",,4,,,,d,a",
		"transfers.txt:6 skipped the link leads back in time, or to a":     ",,4,,,,a,c",
		"transfers.txt:6 mended binds the same changes as an earlier row":  "12,11,2,60",
		"stop_time_overrides.txt:3 skipped unknown trip_id":                "nope,1,week,12",
		"stop_time_overrides.txt:3 skipped unknown service_id":             "a,1,nope,12",
		"stop_time_overrides.txt:3 skipped stop_sequence is not":           "a,x,week,12",
		"stop_time_overrides.txt:3 skipped not a stop":                     "a,1,week,10",
		"stop_time_overrides.txt:3 skipped the trip has no call with that": "a,7,week,12",
		"stop_time_overrides.txt:3 skipped not a platform of the call's":   "d,1,week,12",
	} {
		feed := ruledFeed()
		feed[strings.Split(finding, ":")[0]] += row
		timetable := load(t, feed.folder(t))
		expectFinding(t, timetable, finding)
		if settled(t, timetable) != settled(t, good) {
			t.Errorf("%s: the other rules have changed", finding)
		}
	}
	noColumns := load(t, ruledFeed().with(files{"stop_time_overrides.txt": "trip_id;stop_sequence;service_id;stop_id\na;1;week;12"}).folder(t))
	expectFinding(t, noColumns, "stop_time_overrides.txt:2 skipped the first line must name")
}

func TestNoInnerStopShowsThroughTheTimetable(t *testing.T) {
	ruled := load(t, ruledFeed().folder(t))
	plain := load(t, ruledFeed().with(files{
		"transfers.txt": cleanFeed()["transfers.txt"], "stop_time_overrides.txt": "", "trips.txt": strings.ReplaceAll(ruledFeed()["trips.txt"], ",x\n", ",\n"),
	}).folder(t))
	if settled(t, ruled) == settled(t, plain) {
		t.Fatal("the rules make no difference to the scans")
	}
	if got, want := dump(t, ruled), dump(t, plain); got != want || ruled.NumStops() != plain.NumStops() || ruled.NumRuns() != plain.NumRuns() {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestRulesThatWouldMultiplyStopsOrRunsAreRefused(t *testing.T) {
	path := ruledFeed().folder(t)
	for _, limit := range []*limits.Limit{&limits.RuledCalls, &limits.BlockPairs, &limits.Links, &limits.InnerStops, &limits.RuledChanges, &limits.Ports} {
		usual := limit.Most
		limit.Most = 0
		expectRefusal(t, path, limits.Error{Limit: *limit}.Error())
		limit.Most = usual
	}
}
