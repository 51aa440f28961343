package bench

import (
	"slices"
	"testing"
	"time"

	"perron/data"
	"perron/engine"
	"perron/engine/journey"
)

// BenchmarkNeeds times the earliest journey under each condition, beside the plain search of the same queries. Its
// "ratio" is that of the two medians, and "none" the share of queries that the condition leaves no journey. As in
// "perron bench", hours are laid out beforehand; "fresh-ms" is the median on a planner that has only the plain ones.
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
			needy := slices.Clone(queries)
			for i := range needy {
				needy[i].Needs = c.needs(i)
			}
			for b.Loop() {
				compareNeeds(b, t, queries, needy)
			}
		})
	}
}

func compareNeeds(b *testing.B, t *data.Timetable, plain, needy []journey.Query) {
	var (
		planners = [...]*engine.Planner{engine.NewPlanner(t), engine.NewPlanner(t)}
		took     [2][]time.Duration
		fresh    []time.Duration
		none     float64
	)
	for round := range 2 { // the first warms up
		took, none = [2][]time.Duration{}, 0
		for i := range plain {
			for k, q := range [...]journey.Query{plain[i], needy[i]} {
				reply := planners[k].Answer(b.Context(), engine.Request{Query: q, Count: 1}, nil)
				if reply.Err != nil {
					b.Fatal(reply.Err)
				}
				took[k], none = append(took[k], reply.Took), none+float64(k*(1-len(reply.Journeys)))
			}
			if round == 0 && i%20 == 0 {
				fresh = append(fresh, firstWith(b, t, plain[i], needy[i]))
			}
		}
	}
	for _, times := range [][]time.Duration{took[0], took[1], fresh} {
		slices.Sort(times)
	}
	half := len(plain) / 2
	b.ReportMetric(took[1][half].Seconds()*1000, "median-ms")
	b.ReportMetric(took[1][len(plain)*95/100].Seconds()*1000, "p95-ms")
	b.ReportMetric(float64(took[1][half])/float64(took[0][half]), "ratio")
	b.ReportMetric(fresh[len(fresh)/2].Seconds()*1000, "fresh-ms")
	b.ReportMetric(none/float64(len(plain)), "none")
}

// firstWith returns all the time that a query takes on a planner that has just answered another.
func firstWith(b *testing.B, t *data.Timetable, before, q journey.Query) time.Duration {
	planner := engine.NewPlanner(t)
	planner.Answer(b.Context(), engine.Request{Query: before, Count: 1}, nil)
	start := time.Now()
	planner.Answer(b.Context(), engine.Request{Query: q, Count: 1}, nil)
	return time.Since(start)
}

// busiestBetween returns the busiest place within 15 km of the middle of a query's ends, or else the busiest of all.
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
