package engine_test

import (
	"context"
	"errors"
	"testing"
	"time"

	"perron/data"
	"perron/engine"
	"perron/engine/journey"
	"perron/engine/pareto"
)

func demoQuery(t testing.TB) (*data.Timetable, journey.Query) {
	t.Helper()
	timetable, err := data.Load(t.Context(), data.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return timetable, ask(t, timetable, "gare-du-nord ulb 08:00")
}

func TestTheNewestRequestWins(t *testing.T) {
	timetable, q := demoQuery(t)
	e := engine.Start(timetable)
	defer e.Close()
	// Nobody reads the replies meanwhile, and yet Submit must not wait.
	newest := 0
	for range 200 {
		q.At = q.At.Add(time.Minute)
		newest = e.Submit(engine.Request{Kind: engine.Journeys, Query: q, Count: 2})
	}
	stale := 0
	for reply := range e.Replies() {
		if reply.Number == newest {
			if !reply.Done || reply.Err != nil || len(reply.Journeys) != 2 || reply.Journeys[0].Depart().Before(q.At) {
				t.Errorf("got %+v", reply)
			}
			break
		}
		stale++
	}
	if stale > 1 {
		t.Errorf("%d replies to older requests came", stale)
	}
}

func TestEachStepIsSentAndWidensTheLast(t *testing.T) {
	timetable, q := demoQuery(t)
	e := engine.Start(timetable)
	defer e.Close()
	e.Submit(engine.Request{Kind: engine.TradeOffs, Query: q, Pareto: pareto.Options{Criteria: pareto.EachMode, ByHops: true, Slack: time.Hour}})
	first := <-e.Replies()
	last := first
	for !last.Done {
		next := <-e.Replies()
		if !next.TradeOffs.CompleteUntil.After(last.TradeOffs.CompleteUntil) || line(next.TradeOffs.Journeys[:len(last.TradeOffs.Journeys)]...) != line(last.TradeOffs.Journeys...) {
			t.Fatalf("%+v does not widen %+v", next.TradeOffs, last.TradeOffs)
		}
		last = next
	}
	if first.Done || len(last.TradeOffs.Journeys) <= len(first.TradeOffs.Journeys) {
		t.Errorf("the first step has %d journeys, and the last %d", len(first.TradeOffs.Journeys), len(last.TradeOffs.Journeys))
	}
}

func TestCancellingEndsASearchAndLeavesThePlannerSound(t *testing.T) {
	timetable, q := demoQuery(t)
	planner, o := engine.NewPlanner(timetable), pareto.Options{Criteria: pareto.EachMode, ByHops: true, Slack: time.Hour}
	want, _ := engine.NewPlanner(timetable).TradeOffs(t.Context(), q, o, nil)
	ctx, cancel := context.WithCancel(t.Context())
	if _, err := planner.TradeOffs(ctx, q, o, func(pareto.Set) { cancel() }); !errors.Is(err, context.Canceled) {
		t.Errorf("after the first step: got %v", err)
	}
	for kind := range engine.Reach + 1 {
		if reply := planner.Answer(ctx, engine.Request{Kind: kind, Query: q, Count: 1, Pareto: o, Within: time.Hour}, nil); !errors.Is(reply.Err, context.Canceled) {
			t.Errorf("kind %d: got %v", kind, reply.Err)
		}
	}
	if got, err := planner.TradeOffs(t.Context(), q, o, nil); err != nil || line(got.Journeys...) != line(want.Journeys...) {
		t.Errorf("afterwards: got %s (%v)", line(got.Journeys...), err)
	}
}

func TestAFaultyRequestGetsAnErrorAndTheEngineGoesOn(t *testing.T) {
	timetable, q := demoQuery(t)
	e := engine.Start(timetable)
	same, foreign := q, q
	same.To, foreign.To = q.From, data.End{Stops: []data.StopIndex{1 << 20}}
	for _, c := range []struct {
		query journey.Query
		fails bool
	}{{same, true}, {foreign, true}, {q, false}} {
		e.Submit(engine.Request{Query: c.query, Count: 1})
		if reply := <-e.Replies(); (reply.Err != nil) != c.fails {
			t.Errorf("got %v for %+v", reply.Err, c.query)
		}
	}
	e.Close()
	e.Submit(engine.Request{})
	e.Close()
	if reply, open := <-e.Replies(); open {
		t.Errorf("got %+v after Close", reply)
	}
}

// After a long wait, the forward scan counts the fewest rides before it chooses a journey. The Pareto scan has no
// such pass, so it serves as the reference.
func TestJourneysWithALongWaitAgreeWithTheParetoScan(t *testing.T) {
	timetable, _ := demoQuery(t)
	planner := engine.NewPlanner(timetable)
	ridesAndNothing := pareto.Criteria(0).With(pareto.Rides).With(pareto.Other) // rides alone would be answered by the forward scan
	for _, to := range []string{"gent-gravensteen", "liège-saint-lambert", "hasselt", "antwerpen-meir", "huy"} {
		for _, at := range []string{"23:20", "23:59", "00:40"} {
			q := ask(t, timetable, "stockel "+to+" "+at)
			journeys, err := planner.Journeys(t.Context(), q, 1)
			set, setErr := planner.TradeOffs(t.Context(), q, pareto.Options{Criteria: ridesAndNothing}, nil)
			if err != nil || setErr != nil {
				t.Fatal(err, setErr)
			}
			if a, b := journeys[0], set.Journeys[0]; !a.Depart().Equal(b.Depart()) || !a.Arrive().Equal(b.Arrive()) || a.Rides() != b.Rides() {
				t.Errorf("got %s, and %s", line(a), line(b))
			}
		}
	}
}
