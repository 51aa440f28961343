package bench

import (
	"slices"
	"testing"
	"time"

	"perron/data"
	"perron/engine"
	"perron/engine/journey"
)

// BenchmarkNeeds times the earliest journey under each condition, beside the plain search of the same queries. The
// "ratio" compares the two medians, and "none" is the share of queries that have no journey under the condition. As in
// "perron bench", hours are laid out beforehand. The "fresh" times are on a planner that has only the plain search's hours.
func BenchmarkNeeds(b *testing.B) {
	state, queries := setUp(b)
	t := state.timetable
	hub := t.Place(0)
	via := func(stay time.Duration, place func(i int) data.End) func(int) journey.Needs {
		return func(i int) journey.Needs { return journey.Needs{Via: journey.Via{Place: place(i), Stay: stay}} }
	}
	always := func(needs journey.Needs) func(int) journey.Needs { return func(int) journey.Needs { return needs } }
	anywhere := func(i int) data.End { return queries[(i+1)%len(queries)].From }
	nearTheWay := func(i int) data.End { return busiestBetween(t, queries[i]) }
	for _, c := range []struct {
		name  string
		needs func(query int) journey.Needs
	}{
		{"via-near-the-way", via(0, nearTheWay)}, {"via-hub", via(0, func(int) data.End { return hub.End })}, {"via-anywhere", via(0, anywhere)},
		{"stay-near-the-way", via(30*time.Minute, nearTheWay)}, {"stay-hub", via(30*time.Minute, func(int) data.End { return hub.End })},
		{"avoid", always(journey.Needs{Avoid: []data.End{hub.End}})},
		{"without-line", always(journey.Needs{WithoutLines: []string{hub.Lines[0].Name}})},
		{"without-operator", always(journey.Needs{WithoutOperators: []string{t.Feeds()[len(t.Feeds())-1].Name}})},
		{"step-free", always(journey.Needs{StepFree: true})}, {"bike", always(journey.Needs{Bike: true})},
		{"changes-1", always(journey.Needs{MostRides: 2})}, {"changes-2", always(journey.Needs{MostRides: 3})},
		{"changes-3", always(journey.Needs{MostRides: 4})}, {"changes-4", always(journey.Needs{MostRides: 5})},
		{"changes-5", always(journey.Needs{MostRides: 6})}, {"changes-6", always(journey.Needs{MostRides: 7})},
	} {
		b.Run(c.name, func(b *testing.B) {
			conditional := slices.Clone(queries)
			for i := range conditional {
				conditional[i].Needs = c.needs(i)
			}
			for b.Loop() {
				compareNeeds(b, t, queries, conditional)
			}
		})
	}
}

func compareNeeds(b *testing.B, t *data.Timetable, plain, conditional []journey.Query) {
	var (
		planners = [...]*engine.Planner{engine.NewPlanner(t), engine.NewPlanner(t)}
		took     [2][]time.Duration
		fresh    []time.Duration
		none     float64
	)
	for round := range 2 { // the first round warms up
		took, none = [2][]time.Duration{}, 0
		for i := range plain {
			for k, q := range [...]journey.Query{plain[i], conditional[i]} {
				reply := planners[k].Answer(b.Context(), engine.Request{Query: q, Count: 1}, nil)
				if reply.Err != nil {
					b.Fatal(reply.Err)
				}
				took[k], none = append(took[k], reply.Took), none+float64(k*(1-len(reply.Journeys)))
			}
			if round == 0 && i%20 == 0 {
				fresh = append(fresh, firstWith(b, t, plain[i], conditional[i]))
			}
		}
	}
	b.ReportMetric(float64(report(b, "", took[1]))/float64(report(b, "plain-", took[0])), "ratio")
	report(b, "fresh-", fresh)
	b.ReportMetric(none/float64(len(plain)), "none")
}

// firstWith returns all the time that a query takes on a planner that has just answered another query.
func firstWith(b *testing.B, t *data.Timetable, before, q journey.Query) time.Duration {
	planner := engine.NewPlanner(t)
	planner.Answer(b.Context(), engine.Request{Query: before, Count: 1}, nil)
	start := time.Now()
	planner.Answer(b.Context(), engine.Request{Query: q, Count: 1}, nil)
	return time.Since(start)
}

// busiestBetween returns the busiest place within 15 km of the middle of a query's ends, or else the busiest place of all.
func busiestBetween(t *data.Timetable, q journey.Query) data.End {
	middle, to := t.Stop(q.From.Stops[0]).Point, t.Stop(q.To.Stops[0]).Point
	middle.Lat, middle.Lon = (middle.Lat+to.Lat)/2, (middle.Lon+to.Lon)/2
	busiest := data.PlaceIndex(t.NumPlaces())
	for stop := range t.StopsNear(middle, 15_000) {
		if place, ok := t.PlaceOf(stop); ok {
			busiest = min(busiest, place)
		}
	}
	return t.Place(busiest % data.PlaceIndex(t.NumPlaces())).End
}
