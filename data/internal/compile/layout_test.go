package compile

import (
	"strings"
	"testing"
	"testing/fstest"

	"perron/data/internal/gtfs"
)

func TestTimesLieByFeedThenHourThenService(t *testing.T) {
	files := fstest.MapFS{
		"stops.txt":          {Data: []byte("stop_id,stop_lat,stop_lon\nA,50,4\nB,50,5\n")},
		"routes.txt":         {Data: []byte("route_id,route_type\nr,3\n")},
		"calendar_dates.txt": {Data: []byte("service_id,date,exception_type\nmon,20190311,1\ntue,20190312,1\n")},
		"trips.txt":          {Data: []byte("trip_id,route_id,service_id\nd,r,mon\nc,r,tue\nb,r,mon\na,r,mon\nlike-c,r,tue\n")},
		"stop_times.txt": {Data: []byte(`trip_id,departure_time,stop_id,stop_sequence
d,9:00,A,1
d,9:04,B,2
c,8:10,A,1
c,8:13,B,2
b,8:50,A,1
b,8:52,B,2
a,8:20,A,1
a,8:21,B,2
like-c,10:00,A,1
like-c,10:03,B,2`)},
	}
	var sources gtfs.Sources
	for _, name := range []string{"one", "two"} {
		source, err := gtfs.FromFS(name, files)
		if err != nil {
			t.Fatal(err)
		}
		sources = append(sources, source)
	}
	merged, err := Feeds(t.Context(), sources, func(float64, string) {})
	if err != nil {
		t.Fatal(err)
	}
	tripsAt := make([]string, len(merged.Times)/2)
	for _, trip := range merged.Trips {
		tripsAt[trip.Times/2] += merged.Text(trip.ID) + ";"
	}
	if got, want := strings.Join(tripsAt, " "), "a; b; c;like-c; d; a; b; c;like-c; d;"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
