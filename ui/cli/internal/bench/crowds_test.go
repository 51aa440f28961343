package bench

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"perron/data"
	"perron/data/maptest"
	"perron/engine"
	"perron/engine/journey"
	"perron/geo"
	"perron/ui/internal/drawing/theme"
	"perron/ui/internal/wording/itinerary"
)

var crowdsLeave = time.Date(2027, 1, 13, 8, 0, 0, 0, time.UTC)

// writeCrowd writes a feed with so many lines, which all leave the stop A within a minute.
func writeCrowd(b *testing.B, lines int) string {
	var routes, trips, times strings.Builder
	for i := range lines {
		fmt.Fprintf(&routes, "%d,Regional express %[1]d,3\n", i)
		fmt.Fprintf(&trips, "%d,%[1]d\n", i)
		fmt.Fprintf(&times, "%d,1,A,8:00:%02d\n%[1]d,2,B,8:20\n", i, i%60)
	}
	dir := filepath.Join(b.TempDir(), "crowd")
	err := os.CopyFS(dir, fstest.MapFS{
		"agency.txt":     {Data: []byte("agency_timezone\nUTC\n")},
		"stops.txt":      {Data: []byte("stop_id,stop_lat,stop_lon\nA,50,4\nB,50,4.004\n")},
		"routes.txt":     {Data: []byte("route_id,route_short_name,route_type\n" + routes.String())},
		"trips.txt":      {Data: []byte("trip_id,route_id\n" + trips.String())},
		"stop_times.txt": {Data: []byte("trip_id,stop_sequence,stop_id,departure_time\n" + times.String())},
	})
	if err != nil {
		b.Fatal(err)
	}
	return dir
}

// BenchmarkCrowds loads a feed and makes a whole board, where far too much lies in one minute or on one spot. Each case
// takes many seconds if some step is quadratic.
func BenchmarkCrowds(b *testing.B) {
	const runs, ways = 30_000, 100_000
	var extras []string
	for i := range runs {
		extras = append(extras, fmt.Sprintf(`{"tripUpdate": {"trip": {"tripId": "x%d", "scheduleRelationship": "NEW"}, "stopTimeUpdate": [
			{"stopId": "A", "departure": {"time": %d}}, {"stopId": "B", "arrival": {"time": %d}}]}}`, i, crowdsLeave.Unix()+int64(i%60), crowdsLeave.Unix()+900))
	}
	bundle := maptest.New(geo.Point{Lat: 50, Lon: 4})
	for range ways {
		bundle.Way("highway=path", 0, 0, 300, 0)
	}
	for _, c := range []struct {
		name, updates string
		options       data.Options
	}{
		{"lines", "", data.Options{Feeds: []string{writeCrowd(b, runs)}}},
		{"extra runs", strings.Join(extras, ","), data.Options{Feeds: []string{writeCrowd(b, 1)}}},
		{"parallel ways", "", data.Options{Feeds: []string{writeCrowd(b, 1)}, Streets: []string{bundle.Write(b, "bundle")}}},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				t, err := data.Load(b.Context(), c.options)
				message, messageErr := data.ReadMessage([]byte(`{"header": {}, "entity": [` + c.updates + "]}"))
				if err != nil || messageErr != nil {
					b.Fatal(err, messageErr)
				}
				from, _ := t.Resolve("id:A")
				rides, err := engine.NewPlanner(t).Departures(b.Context(), journey.Query{From: from, At: crowdsLeave, Live: t.Live(message)}, runs)
				if err != nil || len(itinerary.Badges(theme.Plain(), rides, theme.LongestBadge)) == 0 {
					b.Fatal(err)
				}
			}
		})
	}
}
