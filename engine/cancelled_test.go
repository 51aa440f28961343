package engine_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"perron/engine"
	"perron/engine/journey"
	"perron/engine/pareto"
)

func TestACancelledJourneyThatWouldHaveLedTheListIsReported(t *testing.T) {
	buses := scenario{trips: []string{"1 bus A 8:00 B 8:10 D 8:30", "2 bus A 8:30 B 8:40 D 9:00", "3 bus A 9:00 B 9:10 D 9:30"}}
	gone := func(trip string) string { return "trip: {id: '" + trip + "', is: 3}" }
	for _, c := range []struct {
		query   string
		updates []string
		want    string
	}{
		{"A D 07:55", []string{gone("1")}, "08:00 1"},
		{"A D 07:55", []string{gone("1"), gone("2")}, "08:00 1, 08:30 1"},
		{"A D 07:55", []string{gone("2")}, ""},
		{"A D 08:05", []string{gone("1")}, ""},
		{"A D 07:55", []string{"trip: {id: '1'}, delay: 5000", gone("2")}, "08:30 1"},
		{"A D 07:55", []string{"trip: {id: '1', is: 'DELETED'}", gone("3")}, ""},
		{"B D 07:55", []string{"trip: {id: '1'}, stops: [{seq: 4, is: 1}]"}, "08:10 2"},
		{"A B 07:55", []string{"trip: {id: '1'}, stops: [{seq: 4, is: 1}]"}, "08:00 3"},
		{"A D 09:35 by", []string{gone("1"), gone("3")}, "09:00 1"},
	} {
		timetable := buses.load(t)
		query, arriveBy := strings.CutSuffix(c.query, " by")
		q := ask(t, timetable, query)
		q.ArriveBy, q.Live = arriveBy, liveOf(t, timetable, updates(c.updates...))
		for _, kind := range []engine.Kind{engine.Journeys, engine.TradeOffs} {
			reply := engine.NewPlanner(timetable).Answer(t.Context(), engine.Request{Kind: kind, Query: q, Count: 3, Pareto: pareto.DefaultOptions()}, nil)
			var got []string
			for _, failure := range reply.Cancelled {
				got = append(got, fmt.Sprint(failure.Ride.Depart.Format("15:04 "), failure.Cause))
			}
			if strings.Join(got, ", ") != c.want || reply.Err != nil {
				t.Errorf("%s with %q: got %q (%v)", c.query, c.updates, got, reply.Err)
			}
		}
	}
}

// If the timetable's best journey fails by a cancellation, and the live times have no journey as early, the reply says so.
// The reply names no ride that can still be taken.
func TestCancellationsAgreeWithTheNaiveRouter(t *testing.T) {
	eachTrial(t, 14, 0.1, func(tr trial) int {
		tr.query.ArriveBy = false
		reply := tr.planner.Answer(tr.Context(), engine.Request{Query: tr.query, Count: 1}, nil)
		if reply.Err != nil {
			tr.Fatal(reply.Err)
		}
		for _, failure := range reply.Cancelled {
			if ride := failure.Ride; !ride.Cancelled || failure.Cause == journey.Cancelled && !tr.isGone(ride) {
				tr.Errorf("%+v is not cancelled", ride)
			}
		}
		planned := tr.query
		planned.Live = nil
		best, err := tr.planner.Journeys(tr.Context(), planned, 1)
		if err != nil || len(best) == 0 || len(reply.Journeys) > 0 && !reply.Journeys[0].Arrive().After(best[0].Arrive()) {
			return len(reply.Cancelled)
		}
		if rides := tr.passagesOf(best[0]); len(rides) > 0 && tr.isCancelled(*rides[0][0].leg) && len(reply.Cancelled) == 0 {
			tr.Errorf("%s is cancelled, and the reply does not say so", line(best[0]))
		}
		return len(reply.Cancelled)
	})
}

// plannedRunsOf returns the runs of the timetable that make a ride at its times.
func (tr trial) plannedRunsOf(ride journey.Leg) []worldRun {
	tr.world = *tr.planned
	tr.stepFree = false
	return slices.Concat(tr.runsOf(ride, false), tr.runsOf(ride, true))
}

func (tr trial) isGone(ride journey.Leg) bool {
	return slices.ContainsFunc(tr.plannedRunsOf(ride), func(run worldRun) bool { return tr.gone[run] })
}

func (tr trial) isCancelled(ride journey.Leg) bool {
	return tr.planned != nil && !slices.ContainsFunc(tr.plannedRunsOf(ride), func(run worldRun) bool { return !tr.cancelled[run] })
}

func TestABrokenJourneyIsOnTheNewTimes(t *testing.T) {
	timetable := scenario{stops: "C N=C+100", trips: []string{"1 bus A 8:00 C 8:20", "2 tram N 8:25 Z 8:40"}}.load(t)
	planner, q := engine.NewPlanner(timetable), ask(t, timetable, "A Z 07:58")
	q.Live, q.Needs.StepFree = liveOf(t, timetable, updates("trip: {id: '2'}, delay: 60")), true
	found, err := planner.Journeys(t.Context(), q, 1)
	if err != nil {
		t.Fatal(err)
	}
	for update, want := range map[string]string{
		"trip: {id: '1'}, delay: 600":                             "4: A 08:10 ~1~ C 08:30 ~walk~ N 08:31 ~2~ Z 08:40",
		"trip: {id: '2', is: 3}":                                  "1: A 08:00 ~1~ C 08:20 ~walk~ N 08:21 ~2~ Z 08:40 cancelled",
		"trip: {id: '1'}, 'vehicle': {'wheelchairAccessible': 3}": "9: A 08:00 ~1~ C 08:20 ~walk~ N 08:21 ~2~ Z 08:40",
	} {
		q.Live = liveOf(t, timetable, updates(update))
		review, err := planner.Review(t.Context(), q, found[0])
		if err != nil || review.Failure == nil || line(review.Journey) != line(found[0]) {
			t.Fatalf("%s: got %+v (%v)", update, review, err)
		}
		if got := fmt.Sprint(review.Failure.Cause, ": ", line(review.Broken), map[bool]string{true: " cancelled"}[review.Broken.Legs[2].Cancelled]); got != want {
			t.Errorf("%s: got %s", update, got)
		}
	}
}

func TestAHeldUpRunShowsItsDelay(t *testing.T) {
	through := scenario{trips: []string{"1 train#b A 8:00 B 8:10", "2 train#b B 8:12 C 8:30"}}
	ride := through.onLive(t, engine.Request{}, "B C 08:00", updates("trip: {id: '1'}, delay: 600")).Journeys[0].Legs[0]
	if depart, arrive := ride.Scheduled(); ride.Depart.Sub(depart) != 8*time.Minute || ride.Arrive.Sub(arrive) != 8*time.Minute {
		t.Errorf("got %+v", ride)
	}
}
