package engine_test

import (
	"cmp"
	"fmt"
	"slices"
	"testing"
	"time"

	"perron/engine"
	"perron/engine/journey"
	"perron/engine/pareto"
)

// windowSet returns the journeys of a window as the routing rules define them: by asking at each departure, and a second later.
func (n naive) windowSet(rides []outline, walks []move, at int, arriveBy bool, o pareto.Options) (set []outline) {
	if arriveBy {
		return mirror(n.windowSet(mirror(rides), walks, -at, false, o))
	}
	last, limit := at+int(o.Window/time.Second), at+n.horizon
	askedAt := func(t int) []outline {
		n.horizon = limit - t
		return n.paretoSet(rides, walks, t, false, o.Criteria, int(o.Slack/time.Second))
	}
	times := []int{at}
	for _, ride := range rides {
		times = append(times, ride.depart, ride.depart+1)
	}
	slices.Sort(times)
	walked := false
	for _, t := range slices.Compact(times) {
		if t < at || t > last {
			continue
		}
		now, later := askedAt(t), askedAt(t+1)
		for _, j := range now {
			isLater := slices.ContainsFunc(later, func(other outline) bool { return vectorOf(other, o.Criteria) == vectorOf(j, o.Criteria) })
			if j.depart == t && !isLater && (j.rides() > 0 || !walked) {
				set = append(set, j)
			}
		}
		walked = walked || slices.ContainsFunc(now, func(j outline) bool { return j.rides() == 0 })
	}
	return set
}

func vectorOf(o outline, criteria pareto.Criteria) string {
	text := fmt.Sprint(o.arrive)
	for c := range criteria.All() {
		text += fmt.Sprint(" ", o.counts[c])
	}
	return text
}

func TestAWindowAgreesWithTheNaiveRouter(t *testing.T) {
	eachTrial(t, 10, 3, func(tr trial) int {
		o := tr.randomOptions()
		o.Window = []time.Duration{time.Second, 4 * time.Minute, 20 * time.Minute, time.Hour, 25 * time.Hour}[tr.random.IntN(5)]
		tr.planner.SetWindowPart(o.Window / time.Duration(1+tr.random.IntN(5)))
		want := tr.windowSet(tr.allRides(), tr.directWalks(), secondsOf(tr.query.At), tr.query.ArriveBy, o)
		set, err := tr.planner.TradeOffs(tr.Context(), tr.query, o, func(step pareto.Set) {
			isLater := func(j outline) bool {
				return map[bool]int{false: j.arrive - secondsOf(step.CompleteUntil), true: secondsOf(step.CompleteUntil) - j.depart}[tr.query.ArriveBy] > 0
			}
			exact := func(all []outline) []string {
				return slices.Sorted(slices.Values(describe(slices.DeleteFunc(slices.Clone(all), isLater), o.Criteria)))
			}
			tr.expect(fmt.Sprintf("step to %v for %+v", step.CompleteUntil, o), exact(tr.travel(step.Journeys)), exact(want))
		})
		if err != nil || set.Stopped != "" {
			tr.Fatal(err, set.Stopped)
		}
		got := tr.travel(set.Journeys)
		tr.expect(fmt.Sprintf("window for %+v", o), slices.Sorted(slices.Values(describe(got, o.Criteria))), slices.Sorted(slices.Values(describe(want, o.Criteria))))
		if tr.query.ArriveBy {
			got = mirror(got)
		}
		if !slices.IsSortedFunc(got, func(a, b outline) int { return cmp.Compare(a.depart, b.depart) }) {
			tr.Errorf("%q is not in order", describe(got, 0))
		}
		return len(got)
	})
}

// For every time of setting out, the day's plot must have a journey that arrives as early as possible.
func TestADayAgreesWithTheNaiveRouter(t *testing.T) {
	eachTrial(t, 11, 3, func(tr trial) int {
		const within = 50 * 60
		if tr.horizon == day {
			tr.query.Horizon = 0
		}
		reply := tr.planner.Answer(tr.Context(), engine.Request{Kind: engine.Day, Query: tr.query, Within: within * time.Second}, nil)
		if reply.Err != nil || (len(reply.Walk.Legs) > 0) != (len(tr.directWalks()) > 0) {
			tr.Fatal(reply.Err, reply.Walk)
		}
		lists, at := tr.lists(false, 0).askedBy(tr.query), secondsOf(tr.query.At)
		if list := describe(tr.travel(reply.Journeys), 0); !lists.allowsDay(list, nil, at, at+within) {
			tr.Errorf("the rules do not allow %q, where the first answers are %q", list, describe(lists.answers(nil, at), 0))
		}
		return len(reply.Journeys)
	})
}

// allowsDay reports whether the rules allow the list of a day to go on from a time. Unlike the list that allows checks,
// a day has no walk, and ends at the time end.
func (l naiveList) allowsDay(list []string, listed []outline, at, end int) bool {
	answers, rest := l.answers(nil, at), list[len(listed):]
	if len(answers) == 0 || answers[0].depart >= end {
		return len(rest) == 0
	}
	for _, found := range answers {
		for _, o := range l.boardingAtHome(found, at) {
			next := listed
			if !l.isPassedOver(o, listed) {
				next = append(slices.Clip(listed), o)
			}
			isListed := len(next) == len(listed) || len(rest) > 0 && rest[0] == describe([]outline{o}, 0)[0]
			if isListed && l.allowsDay(list, next, found.depart+1, end) {
				return true
			}
		}
	}
	return false
}

// Dropping the conditions that an empty answer blames must give a journey, and dropping fewer must not.
func TestAnEmptyAnswerBlamesTheRightConditions(t *testing.T) {
	eachTrial(t, 12, 1, func(tr trial) int {
		answer := func(without ...journey.Condition) engine.Reply {
			return tr.planner.Answer(tr.Context(), engine.Request{Query: tr.query.Dropping(without...), Count: 1, Explain: true}, nil)
		}
		isAnswered := func(without ...journey.Condition) bool { return len(answer(without...).Journeys) > 0 }
		reply, all := answer(), tr.query.Conditions()
		if want := len(reply.Journeys) == 0 && isAnswered(all...); reply.Err != nil || want != (len(reply.Causes) > 0) {
			tr.Errorf("the causes are %v (%v)", reply.Causes, reply.Err)
		}
		for i, cause := range reply.Causes {
			others := slices.Delete(slices.Clone(reply.Causes), i, i+1)
			if isAnswered(cause) == reply.Jointly || reply.Jointly && (isAnswered(others...) || !isAnswered(reply.Causes...)) {
				tr.Errorf("%v is no cause among %v", cause, reply.Causes)
			}
		}
		return len(reply.Causes)
	})
}

func TestArrivalsAgreeWithTheNaiveRouter(t *testing.T) {
	eachTrial(t, 13, 3, func(tr trial) int {
		if len(tr.from.stops) == 0 {
			return 0
		}
		var got, want []string
		board, at := engine.Board{Arrivals: true}, secondsOf(tr.query.At)
		line := tr.random.IntN(2) * lineOf(tr.trips[0].route)
		if line > 0 {
			board.Line = fmt.Sprint("L", line)
		}
		reply := tr.planner.Answer(tr.Context(), engine.Request{Kind: engine.Departures, Query: tr.query, Board: board, Count: 1000}, nil)
		for _, ride := range reply.Departures {
			if !ride.Cancelled {
				got = append(got, fmt.Sprint(secondsOf(ride.Arrive), indexOf(ride.To), ride.Mode))
			}
		}
		for _, run := range tr.runs() {
			trip := tr.trips[run.trip]
			for _, c := range trip.calls[1:] {
				arrive, isHere := run.offset+c.arrive, slices.Contains(tr.from.stops, c.stop) && !tr.isClosed(c.stop) && !c.noAlight
				if isHere && tr.takes(trip) && (line == 0 || line == lineOf(trip.route)) && arrive >= at && arrive <= at+tr.horizon {
					want = append(want, fmt.Sprint(arrive, c.stop, trip.mode))
				}
			}
		}
		if reply.Err != nil || !slices.IsSortedFunc(reply.Departures, func(a, b journey.Leg) int { return a.Arrive.Compare(b.Arrive) }) {
			tr.Errorf("%q is not in order (%v)", got, reply.Err)
		}
		tr.expect("arrivals", slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(want)))
		return len(got)
	})
}
