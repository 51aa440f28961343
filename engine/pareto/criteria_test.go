package pareto_test

import (
	"slices"
	"testing"
	"time"

	"perron/data"
	"perron/engine"
	"perron/engine/journey"
	"perron/engine/pareto"
)

// demoSearch returns a function that finds the trade-offs from the demo network's Gare du Nord to some place.
func demoSearch(t *testing.T) func(string, ...pareto.Criterion) pareto.Set {
	timetable, err := data.Load(t.Context(), data.Options{})
	if err != nil {
		t.Fatal(err)
	}
	from, _ := timetable.Resolve("gare du nord")
	planner := engine.NewPlanner(timetable)
	return func(destination string, criteria ...pareto.Criterion) pareto.Set {
		to, _ := timetable.Resolve(destination)
		q := journey.Query{From: from, To: to, At: time.Date(2027, 1, 13, 8, 0, 0, 0, timetable.Zone(from))}
		o := pareto.Options{ByHops: true, Slack: time.Hour}
		for _, c := range criteria {
			o.Criteria = o.Criteria.With(c)
		}
		set, err := planner.TradeOffs(t.Context(), q, o, nil)
		if err != nil {
			t.Fatal(err)
		}
		return set
	}
}

// staircase returns the arrival and the count of each journey that has less of a criterion than all journeys
// that arrive as early.
func staircase(set pareto.Set, c pareto.Criterion) (steps [][2]int64) {
	for _, j := range set.Journeys {
		arrival, count := j.Arrive().Unix(), int64(c.Count(j, true))
		if last := len(steps) - 1; last < 0 || count < steps[last][1] {
			steps = append(slices.DeleteFunc(steps, func(step [2]int64) bool { return step[0] == arrival }), [2]int64{arrival, count})
		}
	}
	return steps
}

func TestAFurtherCriterionNeedsOnlyItsDeclaration(t *testing.T) {
	further, search := pareto.DeclareFurther(t), demoSearch(t)
	for c, usual := range map[pareto.Criterion][]pareto.Criterion{
		further.RailHops:  {pareto.Tram, pareto.Metro},
		further.Strolling: {pareto.Foot},
	} {
		longest := 0
		for _, destination := range []string{"ulb", "schuman", "sablon", "royale"} {
			// The criterion is a sum of the usual criteria, so their set holds its whole staircase.
			set, want := search(destination, c), staircase(search(destination, usual...), c)
			if got := staircase(set, c); len(set.Journeys) != len(want) || !slices.Equal(got, want) {
				t.Errorf("to %s, criterion %d gives %d journeys with the steps %v, want %v", destination, c, len(set.Journeys), got, want)
			}
			longest = max(longest, len(want))
		}
		if longest < 2 {
			t.Errorf("criterion %d leads to no trade-off at all", c)
		}
	}
}

func TestCriteriaThatDoNotFitStopAtTheCounterLimit(t *testing.T) {
	further, search := pareto.DeclareFurther(t), demoSearch(t)
	if set := search("ulb", further.Wide, pareto.Bus); set.Stopped != "" {
		t.Errorf("two criteria that fit stop at the %s limit", set.Stopped)
	}
	for _, criteria := range [][]pareto.Criterion{slices.Collect(pareto.AllCriteria().All()), {further.Wide, pareto.Walk, pareto.Bus}} {
		set := search("ulb", criteria...)
		if set.Stopped != pareto.CounterLimit || len(set.Journeys) != 1 || !set.CompleteUntil.Before(set.Journeys[0].Arrive()) {
			t.Errorf("%d criteria give %d journeys and the limit %q, want only the earliest journey and the counter limit", len(criteria), len(set.Journeys), set.Stopped)
		}
	}
}
