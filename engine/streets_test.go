package engine_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"testing"
	"time"

	"perron/data"
	"perron/data/graph"
	"perron/data/maptest"
	"perron/engine"
	"perron/engine/journey"
	"perron/geo"
)

// randomStreets is a lattice with gaps, over most of where randomPoint lies.
func randomStreets(r *rand.Rand) *maptest.Map {
	const side = 170.0
	m := maptest.New(geo.Point{Lat: 49.9997, Lon: 3.9996})
	for i := range 6 * 8 {
		east, north := side*float64(i%6), side*float64(i/6)
		for _, to := range [][2]float64{{east + side, north}, {east, north + side}} {
			if r.IntN(3) > 0 {
				m.Way([]string{"highway=steps", "highway=path;wheelchair=no", "highway=path"}[min(2, r.IntN(20))], east, north, to[0], to[1])
			}
		}
	}
	return m
}

// loadOnStreets loads a world with a map, and gives the world its rulers. A ruler measures one walk at a time with the
// street search, which its own package tests against a naive search.
func loadOnStreets(t *testing.T, w *world, m *maptest.Map) *data.Timetable {
	t.Helper()
	timetable, err := data.Load(t.Context(), data.Options{Feeds: []string{write(t, w.files())}, Streets: []string{m.Write(t, "streets")}})
	if err != nil {
		t.Fatal(err)
	}
	for stepFree, ruler := range map[bool]*func(a, b geo.Point) (float64, bool){false: &w.ruler, true: &w.stepFreeRuler} {
		g, err := graph.New(t.Context(), timetable, timetable.DefaultWalking(), stepFree)
		if err != nil {
			t.Fatal(err)
		}
		if walker := g.NewWalker(); g.HasStreets() {
			*ruler = func(a, b geo.Point) (float64, bool) {
				walk, ok := walker.WalkBetween(a, b, 5000)
				return float64(walk.Metres), ok
			}
		}
	}
	return timetable
}

// inTown returns the town's timetable, with its map or without.
func inTown(t *testing.T, withMap bool) *data.Timetable {
	t.Helper()
	o := data.Options{Feeds: []string{t.TempDir()}}
	if withMap {
		o.Streets = []string{maptest.Town().Write(t, "town")}
	}
	if err := os.CopyFS(o.Feeds[0], maptest.TownFeed()); err != nil {
		t.Fatal(err)
	}
	timetable, err := data.Load(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	return timetable
}

func townQuery(t *testing.T, town *data.Timetable, from, to string) journey.Query {
	t.Helper()
	q := journey.Query{At: time.Date(2027, 1, 13, 8, 0, 0, 0, town.Zone(data.End{}))}
	for end, text := range map[*data.End]string{&q.From: from, &q.To: to} {
		var err error
		if *end, err = town.Resolve(text); err != nil {
			t.Fatal(err)
		}
	}
	return q
}

func TestTheRiverCostsAConnectionThatAStraightLineMakes(t *testing.T) {
	// The tram is at North Bank at 08:03, and the bus leaves from just across the river at 08:08.
	for withMap, want := range map[bool]string{false: "08:19 220 m tight:true, 0 streets", true: "08:29 245 m tight:false, 1 streets"} {
		town := inTown(t, withMap)
		q := townQuery(t, town, "westgate", "dorp kerk")
		q.Walking = town.DefaultWalking()
		q.Walking.Radius, q.Walking.Speed = 300, 3
		journeys, err := engine.NewPlanner(town).Journeys(t.Context(), q, 1)
		if err != nil {
			t.Fatal(err)
		}
		walk := journeys[0].Legs[1]
		got := fmt.Sprintf("%s %.0f m tight:%t, %d streets", journeys[0].Arrive().Format("15:04"), walk.Metres, walk.Tight, len(walk.Streets))
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestAWalkHasItsPathOrSaysThatItIsStraight(t *testing.T) {
	town := inTown(t, true)
	planner := engine.NewPlanner(town)
	for range 2 { // the second round shows that editing a result has not changed the planner's copy
		q := townQuery(t, town, "rue haute 12", "north bank")
		journeys, err := planner.Journeys(t.Context(), q, 1)
		if err != nil {
			t.Fatal(err)
		}
		walk := journeys[0].Legs[0]
		if walk.Straight || walk.Path[0] != q.From.Point || walk.Path[len(walk.Path)-1] != walk.To.Point || walk.Streets[1].Kind != "steps" {
			t.Fatalf("got %+v", walk)
		}
		clear(walk.Path)
		clear(walk.Streets)
	}
	q := townQuery(t, town, "south bank", "field")
	journeys, err := planner.Journeys(t.Context(), q, 1)
	if walk := journeys[0].Legs[0]; err != nil || !walk.Straight || walk.Path != nil || !slices.Equal(walk.Course(nil), []geo.Point{q.From.Point, q.To.Point}) {
		t.Errorf("got %+v (%v)", walk, err)
	}
}

func TestTheAreaTakesInTheLastWalk(t *testing.T) {
	m := maptest.Town()
	for _, c := range []struct {
		withMap     bool
		east, north float64
		minutes     float64 // or 0 if it is out of reach
	}{
		{true, -600, 100, 3.7},   // on foot from the origin
		{true, 100, 300, 6.7},    // by tram, and up the steps
		{true, 500, -100, 11.1},  // by tram, and over the bridge
		{true, -900, -100, 0},    // just across the river
		{false, -900, -100, 2.5}, // a straight line ignores the river
		{true, 0, 600, 0},        // far from any street
		{false, 0, 500, 7.7},
		{false, 0, 700, 0}, // beyond the longest walk
	} {
		town := inTown(t, c.withMap)
		request := engine.Request{Kind: engine.Reach, Query: townQuery(t, town, "westgate", "field"), Within: 12 * time.Minute, WithArea: true}
		var steps []engine.Reply
		reply := engine.NewPlanner(town).Answer(t.Context(), request, func(step engine.Reply) { steps = append(steps, step) })
		if reply.Err != nil || len(steps) != 1 || !slices.Equal(steps[0].Reached, reply.Reached) {
			t.Fatalf("got %+v after %+v", reply, steps)
		}
		after, ok := reply.Area.At(m.At(c.east, c.north), 0)
		if off := after.Minutes() - c.minutes; ok != (c.minutes > 0) || ok && max(off, -off) > 0.6 {
			t.Errorf("%+v: got %v, %t", c, after, ok)
		}
		if coarse, _ := reply.Area.At(m.At(c.east, c.north), 1e5); coarse != 0 {
			t.Errorf("%+v: the whole area is reached after %v", c, coarse)
		}
	}
}
