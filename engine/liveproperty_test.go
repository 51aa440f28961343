package engine_test

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
	"time"

	"perron/engine"
	"perron/engine/journey"
	"perron/engine/pareto"
)

func TestUpdatesGiveTheAnswersOfARewrittenFeed(t *testing.T) {
	t.Parallel()
	compared := 0
	for seed := range uint64(*worlds) {
		r := rand.New(rand.NewPCG(seed, 7))
		w := randomWorld(r)
		w.crowded = false
		updates := w.randomUpdates(r)
		plain := w.updated(updates).rewritten()
		if len(plain.trips) == 0 {
			continue
		}
		planned, rewritten := load(t, w.files()), load(t, plain.files())
		live := liveOf(t, planned, w.message(updates))
		onLive, onRewritten := engine.NewPlanner(planned), engine.NewPlanner(rewritten)
		for range 4 {
			n, at := randomQuestion(r, w), instant(w.trips[0].calls[0].depart+60*(r.IntN(60)-30))
			// A fixed range for the access keeps the walks independent of which stops the timetable serves.
			q := journey.Query{At: at, ArriveBy: r.IntN(3) == 0, Without: n.without, Walking: n.walking, Access: journey.Access{Metres: 400, Given: true}}
			want := everyAnswer(trial{T: t, naive: n, timetable: rewritten, planner: onRewritten, query: q})
			q.Live = live
			got := everyAnswer(trial{T: t, naive: n, timetable: planned, planner: onLive, query: q})
			if compared += len(got); !slices.Equal(got, want) {
				t.Fatalf("seed %d: %+v\n got %q\nwant %q\n%v\n%s", seed, q, got, want, w.files(), w.message(updates))
			}
		}
	}
	if compared < 10**worlds {
		t.Errorf("only %d results were compared", compared)
	}
}

// everyAnswer returns as text what the rules fix about each search's answer to a trial.
func everyAnswer(tr trial) (lines []string) {
	q := tr.query
	q.From, q.To = tr.end(tr.from), tr.end(tr.to)
	answer := func(r engine.Request) engine.Reply {
		r.Query = q
		reply := tr.planner.Answer(tr.Context(), r, nil)
		if reply.Err != nil {
			tr.Fatal(reply.Err)
		}
		return reply
	}
	for _, j := range answer(engine.Request{Count: 1}).Journeys {
		lines = append(lines, fmt.Sprint("earliest ", secondsOf(j.Arrive()), j.Rides()))
	}
	for _, j := range answer(engine.Request{Kind: engine.TradeOffs, Pareto: pareto.DefaultOptions()}).TradeOffs.Journeys {
		line := fmt.Sprint("trade-off ", secondsOf(j.Depart()), secondsOf(j.Arrive()))
		for c := range pareto.EachMode.All() {
			line += fmt.Sprint(" ", c.Count(j, false))
		}
		lines = append(lines, line)
	}
	for _, ride := range answer(engine.Request{Kind: engine.Departures, Count: 1000}).Departures {
		if !ride.Cancelled {
			lines = append(lines, fmt.Sprint("departure ", ride.From.ID, secondsOf(ride.Depart), ride.Mode))
		}
	}
	slices.Sort(lines)
	return lines
}

func TestFallbacksAgreeWithTheNaiveRouter(t *testing.T) {
	eachTrial(t, 8, 3, func(tr trial) (answers int) {
		o := pareto.Options{Criteria: pareto.EachMode, Slack: time.Hour}
		reply := tr.planner.Answer(tr.Context(), engine.Request{Kind: engine.TradeOffs, Query: tr.query, Pareto: o, Fallbacks: true}, nil)
		if reply.Err != nil {
			tr.Fatal(reply.Err)
		}
		for _, j := range reply.TradeOffs.Journeys {
			rides := slices.DeleteFunc(j.ByVehicle().Legs, func(leg journey.Leg) bool { return !leg.IsRide() })
			for i, ride := range rides {
				if (ride.IfMissed == nil) != (i == 0) {
					tr.Fatalf("ride %d of %s has the fallback %+v", i, line(j), ride.IfMissed)
				}
				if i > 0 && !slices.Contains(tr.to.stops, indexOf(ride.From)) {
					tr.checkFallback(rides[:i], ride)
				}
			}
			review, err := tr.planner.Review(tr.Context(), tr.query, j)
			if err != nil || review.Failure != nil || line(review.Journey) != line(j) || !reflect.DeepEqual(arrivalsIfMissed(review.Journey), arrivalsIfMissed(j)) {
				tr.Errorf("on its own times, %s becomes %s: %+v (%v)", line(j), line(review.Journey), review.Failure, err)
			}
		}
		return len(reply.TradeOffs.Journeys)
	})
}

func arrivalsIfMissed(j journey.Journey) (all []int) {
	for _, leg := range j.Legs {
		if leg.IfMissed != nil && len(leg.IfMissed.Journey.Legs) > 0 {
			all = append(all, secondsOf(leg.IfMissed.Journey.Arrive()))
		}
	}
	return all
}

func (tr trial) checkFallback(before []journey.Leg, ride journey.Leg) {
	rest := tr.worldNeeds
	if rest.mostRides > 0 {
		rest.mostRides -= len(before)
	}
	var taken []*worldRide
	for _, leg := range append(slices.Clip(before), journey.Leg{From: ride.From, To: ride.From, Depart: ride.Depart}) {
		calls := append([]journey.Call{{Stop: leg.From, Board: true}, {Stop: leg.To, Alight: true}}, leg.Via...)
		meets := slices.ContainsFunc(calls, func(c journey.Call) bool {
			return slices.Contains(tr.via, indexOf(c.Stop)) && (c.Board || c.Alight) && !tr.isClosed(indexOf(c.Stop))
		})
		times := outline{depart: secondsOf(leg.Depart), arrive: secondsOf(leg.Arrive)}
		taken = append(taken, &worldRide{from: worldVisit{stop: indexOf(leg.From)}, to: worldVisit{stop: indexOf(leg.To)}, meets: meets, outline: times})
	}
	if tr.hasMet(taken) {
		rest.via = nil
	}
	tr.naive = tr.needing(rest)
	tr.from = worldEnd{stops: []int{indexOf(ride.From)}}
	var want []int
	if all := tr.open(tr.quickestRides(), tr.directWalks(), secondsOf(ride.Depart)+60); len(all) > 0 {
		want = []int{all[0].arrive}
	}
	if got := arrivalsIfMissed(journey.Journey{Legs: []journey.Leg{ride}}); !slices.Equal(got, want) {
		tr.Errorf("if the %v is missed, one arrives at %v, and not %v", ride.Depart, want, got)
	}
}

// If a review finds no failure in a planned journey, the journey must be possible on the live times.
func TestAReviewAgreesWithTheNaiveRouter(t *testing.T) {
	eachTrial(t, 9, 3, func(tr trial) (answers int) {
		planned := tr.query
		planned.Live = nil
		journeys, err := tr.planner.Journeys(tr.Context(), planned, 4)
		for _, j := range journeys {
			review, reviewErr := tr.planner.Review(tr.Context(), tr.query, j)
			switch {
			case reviewErr != nil, review.Failure != nil && tr.query.Live == nil:
				tr.Errorf("%s fails: %+v (%v)", line(j), review.Failure, reviewErr)
			case review.Failure == nil:
				tr.travel([]journey.Journey{review.Journey})
			case len(review.Broken.Legs) != len(j.Legs):
				tr.Errorf("%s is broken into %s", line(j), line(review.Broken))
			}
		}
		if err != nil {
			tr.Fatal(err)
		}
		return len(journeys)
	})
}
