package earliest_test

import (
	"cmp"
	"context"
	"fmt"
	"log"
	"os"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"perron/data"
	"perron/engine/earliest"
	"perron/engine/internal/network"
	"perron/engine/journey"
)

// The scan needs a network, which lays the connections out, and one query's view of that network.
// With no feeds in the options, this loads the demo network, whose times are invented.
func Example() {
	ctx := context.Background()
	timetable, err := data.Load(ctx, data.Options{})
	if err != nil {
		log.Fatal(err)
	}
	from, _ := timetable.Resolve("gare du nord")
	to, _ := timetable.Resolve("ulb")
	zone := timetable.Zone(from)
	n := network.New(timetable)
	v, err := n.View(ctx, journey.Query{From: from, To: to, At: time.Date(2027, 1, 13, 8, 0, 0, 0, zone)})
	if err != nil {
		log.Fatal(err)
	}

	var scan earliest.Scan
	scan.Start(n, v)
	arrival, _, _ := scan.Arrival(ctx, 0)
	fmt.Println("the earliest arrival is at", v.Moment(arrival).In(zone).Format("15:04"))

	plan, _, _ := scan.Journey(ctx)
	for _, leg := range plan.Journey().Legs {
		fmt.Println(leg.Depart.Format("15:04"), leg.Mode, leg.Trip.Line.Name, "to", leg.To.Name)
	}
	// Output:
	// the earliest arrival is at 08:34
	// 08:02 tram 4 to Rogier
	// 08:10 metro 2 to Louise
	// 08:19 tram 8 to ULB
}

// load returns a timetable of some trips, each written as its name and then its calls: "bus A 8:00 B 8:10".
// The stops are A to E, and P and Q. Only P lies a walk from Q, and Q a walk from D. Changes at B and C take no time.
func load(t *testing.T, trips []string) *data.Timetable {
	t.Helper()
	names, calls := "route_id,trip_id\n", "trip_id,stop_sequence,stop_id,departure_time\n"
	for _, trip := range trips {
		words := strings.Fields(trip)
		names += "1," + words[0] + "\n"
		for i := 1; i < len(words); i += 2 {
			calls += fmt.Sprintf("%s,%d,%s,%s\n", words[0], i, words[i], words[i+1])
		}
	}
	dir := t.TempDir()
	err := os.CopyFS(dir, fstest.MapFS{
		"agency.txt":     {Data: []byte("agency_timezone\nUTC\n")},
		"stops.txt":      {Data: []byte("stop_id,stop_lat,stop_lon\nA,50,4\nB,50.1,4\nC,50.2,4\nD,50.3,4\nE,50.4,4\nQ,50.303,4\nP,50.306,4\n")},
		"routes.txt":     {Data: []byte("route_id,route_type\n1,3\n")},
		"transfers.txt":  {Data: []byte("from_stop_id,to_stop_id,transfer_type\nB,B,1\nC,C,1\n")},
		"trips.txt":      {Data: []byte(names)},
		"stop_times.txt": {Data: []byte(calls)},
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

func TestTheScanFindsTheBestJourneyFromAToE(t *testing.T) {
	for _, c := range []struct {
		name, want string
		trips      []string
	}{
		{"a vehicle that has left is not taken", "late", []string{"gone A 7:59 E 8:10", "late A 8:00 E 8:30"}},
		{"the scan goes on after its first arrival", "quick", []string{"slow A 8:00 E 9:00", "quick A 8:30 E 8:50"}},
		{"a change needs its time", "in safe", []string{"in A 8:00 D 8:10", "tight D 8:10 E 8:20", "safe D 8:20 E 8:30"}},
		{"staying aboard needs no time", "through", []string{"through A 8:00 D 8:10 E 8:20"}},
		{"fewer rides win a tie", "direct", []string{"direct A 8:00 E 9:00", "in A 8:20 B 8:30", "on B 8:40 E 9:00"}},
		{"a later start wins a tie", "second on", []string{"first A 8:00 B 8:10", "second A 8:20 B 8:30", "on B 8:40 E 9:00"}},
		{"walks do not chain", "", []string{"in A 8:00 P 8:10", "on D 8:50 E 9:00"}},
		{"an arrival on foot hides no later vehicle", "late walk on", []string{"early A 8:00 P 8:05", "late A 8:00 Q 8:30", "on D 8:50 E 9:00"}},
		{"hops of no time lead to each other in any order", "z y x", []string{"x C 8:00 E 8:00", "y B 8:00 C 8:00", "z A 8:00 B 8:00"}},
		{"nobody rides the hops before the hop that they board", "", []string{"in A 8:00 C 8:00", "past D 8:00 E 8:00 C 8:00 B 8:00 P 8:10"}},
	} {
		t.Run(c.name, func(t *testing.T) {
			timetable := load(t, c.trips)
			for _, largeSearch := range []int{0, 1000} { // with the guide, and without
				if got := tripsTaken(t, timetable, largeSearch); got != c.want {
					t.Errorf("with a large search of %d: got %q, want %q", largeSearch, got, c.want)
				}
			}
		})
	}
}

// tripsTaken returns the trips and walks of the best journey from A to E, between 8:00 and 10:00.
func tripsTaken(t *testing.T, timetable *data.Timetable, largeSearch int) string {
	t.Helper()
	from, _ := timetable.Resolve("id:A")
	to, _ := timetable.Resolve("id:E")
	n := network.New(timetable)
	n.LargeSearch = largeSearch
	v, err := n.View(t.Context(), journey.Query{From: from, To: to, At: time.Date(2027, 1, 13, 8, 0, 0, 0, time.UTC), Horizon: 2 * time.Hour})
	if err != nil {
		t.Fatal(err)
	}
	var scan earliest.Scan
	scan.Start(n, v)
	plan, found, err := scan.Journey(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	if !found {
		return ""
	}
	var taken []string
	for _, leg := range plan.Journey().Legs {
		taken = append(taken, cmp.Or(leg.Trip.ID, "walk"))
	}
	return strings.Join(taken, " ")
}
