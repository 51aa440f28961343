package data_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"testing"
	"testing/fstest"

	"perron/data"
	"perron/data/maptest"
	"perron/geo"
)

// Step-free walks equal the walks on a map that never had the barriers, with its own islands and joins.
func TestStepFreeWalksEqualTheWalksOnAMapWithoutBarriers(t *testing.T) {
	t.Parallel()
	const side, size = 90.0, 10
	changed := 0
	for seed := range uint64(8) {
		r, origin := rand.New(rand.NewPCG(seed, 0)), geo.Point{Lat: 50, Lon: 4}
		whole, without := maptest.New(origin), maptest.New(origin)
		stops, times := "stop_id,stop_lat,stop_lon\n", "trip_id,stop_id,stop_sequence,departure_time\n"
		for i := range size * size {
			east, north := side*float64(i%size), side*float64(i/size)
			for _, to := range [][2]float64{{east + side, north}, {east, north + side}} {
				kind := r.IntN(5)
				whole.Way([]string{"highway=steps", "highway=path;wheelchair=no", "highway=path"}[min(kind, 2)], east, north, to[0], to[1])
				if kind >= 2 {
					without.Way("highway=path", east, north, to[0], to[1])
				}
			}
			if r.IntN(3) == 0 {
				at := whole.At(east+side*r.Float64(), north+side*r.Float64())
				stops, times = stops+fmt.Sprintf("%d,%v,%v\n", i, at.Lat, at.Lon), times+fmt.Sprintf("1,%d,%[1]d,8:00\n", i)
			}
		}
		feed := t.TempDir()
		err := os.CopyFS(feed, fstest.MapFS{
			"stops.txt": {Data: []byte(stops)}, "stop_times.txt": {Data: []byte(times)},
			"routes.txt": {Data: []byte("route_id,route_type\n1,3\n")}, "trips.txt": {Data: []byte("route_id,trip_id\n1,1\n")},
		})
		actual, actualErr := data.Load(t.Context(), data.Options{Feeds: []string{feed}, Streets: []string{whole.Write(t, "whole")}, CacheDir: t.TempDir()})
		ideal, idealErr := data.Load(t.Context(), data.Options{Feeds: []string{feed}, Streets: []string{without.Write(t, "without")}})
		if err = errors.Join(err, actualErr, idealErr); err != nil {
			t.Fatal(err)
		}
		usual, usualErr := actual.Walks(t.Context(), actual.DefaultWalking())
		want, wantErr := ideal.Walks(t.Context(), actual.DefaultWalking())
		for range 2 { // the second time, from the cache
			got, err := actual.StepFreeWalks(t.Context(), actual.DefaultWalking())
			if err = errors.Join(err, usualErr, wantErr); err != nil {
				t.Fatal(err)
			}
			for stop := range data.StopIndex(actual.NumStops()) {
				if !slices.Equal(got.Footpaths(stop), want.Footpaths(stop)) {
					t.Fatalf("seed %d, stop %d:\n got %v\nwant %v", seed, stop, got.Footpaths(stop), want.Footpaths(stop))
				}
				if !slices.Equal(got.Footpaths(stop), usual.Footpaths(stop)) {
					changed++
				}
			}
		}
	}
	if changed < 100 {
		t.Errorf("the barriers changed the walks of only %d stops", changed)
	}
}
