package gtfs

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"perron/data/internal/table"
)

const stopTimesHeader = "trip_id,stop_sequence,stop_id,arrival_time,departure_time,pickup_type,drop_off_type,stop_headsign\n"

// readCalls reads a feed that has the given rows in stop_times.txt. Its trips and its four stops are numbered from 0.
func readCalls(t *testing.T, trips int, rows []string) *Part {
	t.Helper()
	var tripRows strings.Builder
	for trip := range trips {
		fmt.Fprintf(&tripRows, "%d,r\n", trip)
	}
	source, err := FromFS("net", fstest.MapFS{
		"stops.txt":      {Data: []byte("stop_id,stop_lat,stop_lon\n0,50,4\n1,50,5\n2,50,6\n3,50,7\n")},
		"routes.txt":     {Data: []byte("route_id,route_type\nr,3\n")},
		"trips.txt":      {Data: []byte("trip_id,route_id\n" + tripRows.String())},
		"stop_times.txt": {Data: []byte(stopTimesHeader + strings.Join(rows, "\n"))},
	})
	if err != nil {
		t.Fatal(err)
	}
	part, err := Read(t.Context(), source, &Repeats{}, func(int) {})
	if err != nil {
		t.Fatal(err)
	}
	return part
}

func clock(s table.Seconds) string { return fmt.Sprintf("%d:%02d:%02d", s/3600, s/60%60, s%60) }

// randomTrip returns the rows of a trip, and the times that they must give. Some gaps are too long for one Step.
func randomTrip(random *rand.Rand, trip int) (rows []string, times []table.Times) {
	gap := func() table.Seconds {
		return []table.Seconds{0, 0, 0, 60, 61, longStep - 1, longStep, 2*longStep + 5}[random.IntN(8)]
	}
	var now, start table.Seconds
	for i := range 2 + random.IntN(6) {
		arrive := now + gap()
		now = arrive + gap()
		if i == 0 {
			start = now
		}
		times = append(times, table.Times{Arrive: max(0, arrive-start), Depart: now - start})
		rows = append(rows, fmt.Sprintf("%d,%d,%d,%s,%s,%d,%d,%s",
			trip, 3*i+random.IntN(3), random.IntN(4), clock(arrive), clock(now), random.IntN(4), random.IntN(4), []string{"", "North"}[random.IntN(2)]))
	}
	times[len(times)-1].Depart = times[len(times)-1].Arrive
	return rows, times
}

func TestATripIsTheSameWhereverItsRowsStand(t *testing.T) {
	const trips = 1000
	random := rand.New(rand.NewPCG(1, 2))
	var (
		pieces [][]string
		want   [][]table.Times
	)
	for trip := range trips {
		rows, times := randomTrip(random, trip)
		pieces, want = slices.AppendSeq(pieces, slices.Chunk(rows, 1+random.IntN(4))), append(want, times)
	}
	together := readCalls(t, trips, slices.Concat(pieces...))
	random.Shuffle(len(pieces), func(i, j int) { pieces[i], pieces[j] = pieces[j], pieces[i] })
	scattered := readCalls(t, trips, slices.Concat(pieces...))

	for i, a := range together.Table.Trips {
		b := scattered.Table.Trips[i]
		for _, steps := range [][]Step{together.Times.Of(a.Times), scattered.Times.Of(b.Times)} {
			if got := AppendTimes(nil, steps); !slices.Equal(got, want[i]) {
				t.Fatalf("trip %d has times %v, want %v", i, got, want[i])
			}
		}
		if x, y := together.Calls.Of(a.Calls), scattered.Calls.Of(b.Calls); !slices.Equal(x, y) {
			t.Fatalf("trip %d has calls %v, and scattered %v", i, x, y)
		}
		if x, y := together.Listings.Of(a.Listings), scattered.Listings.Of(b.Listings); !slices.Equal(x, y) {
			t.Fatalf("trip %d has listings %v, and scattered %v", i, x, y)
		}
	}
	if !slices.Equal(together.Table.Runs, scattered.Table.Runs) {
		t.Error("the runs differ")
	}
	for _, part := range []*Part{together, scattered} {
		if feed := part.Table.Feeds[0]; feed.Trips != trips || feed.StopTimes != len(slices.Concat(want...)) || len(feed.Findings) > 0 {
			t.Errorf("got %+v", feed)
		}
	}
}

func TestALateRowIsCheckedWithTheEarlierRowsOfItsTrip(t *testing.T) {
	const other = " 1,1,0,9:00,9:00 1,2,1,9:10,9:10 "
	for rows, want := range map[string]string{
		"0,2,0,8:00,8:00 0,3,1,8:10,8:10" + other + "0,1,2,8:05,8:05":             "2 the time steps back",
		"0,1,0,8:00,8:00 0,3,1,8:10,8:10" + other + "0,2,2,8:15,8:15":             "3 the time steps back",
		"0,1,0,8:00,8:00 , 0,3,1,8:10,8:10" + other + "0,2,2,8:15,8:15":           "4 the time steps back",
		"0,1,0,7:58,8:00,2,0 0,2,1,8:10,8:10" + other + "0,1,0,7:58,8:00,2,0":     "6 repeats an earlier row",
		"0,1,0,8:00,8:00 0,2,1,8:10,8:12,0,3,Zoo" + other + "0,2,1,8:10,8:12,0,3": "6 the trip has two different calls",
		"0,1,0,8:00,8:00 0,2,1,8:10,8:10" + other + "0,3,2,,":                     "6 the trip's first or last call has no time",
	} {
		findings := readCalls(t, 2, strings.Fields(rows)).Table.Feeds[0].Findings
		if len(findings) != 1 || !strings.HasPrefix(fmt.Sprint(findings[0].Examples[0].Line, " ", findings[0].Reason), want) {
			t.Errorf("%s: got %v, want line %s", rows, findings, want)
		}
	}
}
