package engine_test

import (
	"cmp"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"perron/data"
	"perron/engine"
	"perron/engine/journey"
	"perron/engine/pareto"
	"perron/geo"
)

var worlds = flag.Int("worlds", 30, "how many random networks each property test tries; the tests of other random cases scale with it")

// trial is one random question on one random network.
type trial struct {
	*testing.T
	naive
	random    *rand.Rand
	timetable *data.Timetable
	planner   *engine.Planner
	query     journey.Query
}

// eachTrial asks several questions of each network, on one planner, so that stale state would show.
// A third of the questions are on live times, each with a new message. A network's later questions have conditions.
// check returns how many cases it has compared, and the test fails if the average per network is below leastPerWorld.
func eachTrial(t *testing.T, stream uint64, leastPerWorld float64, check func(tr trial) (answers int)) {
	t.Parallel()
	answers, question := 0, func() {}
	t.Cleanup(func() {
		if t.Failed() {
			question()
		}
	})
	for seed := range uint64(*worlds) {
		r := rand.New(rand.NewPCG(seed, stream))
		w := randomWorld(r)
		var timetable *data.Timetable
		if seed%3 == 2 {
			timetable = loadOnStreets(t, &w, randomStreets(r))
		} else {
			timetable = load(t, w.files())
		}
		planner := engine.NewPlanner(timetable)
		for k := range 10 {
			planner.SetLargeSearch([]int{math.MaxInt, 0, 2}[k%3])
			asked, live, message := w, (*data.Live)(nil), ""
			if seed%2 == 1 && k%4 > 0 {
				updates := w.randomUpdates(r)
				asked, message = w.updated(updates), w.message(updates)
				live = liveOf(t, timetable, message)
			}
			tr, needs := trial{T: t, naive: randomQuestion(r, asked), random: r, timetable: timetable, planner: planner}, worldNeeds{}
			if k >= 4 {
				needs = w.randomNeeds(r)
			}
			tr.naive = tr.needing(needs)
			tr.query = journey.Query{
				From: tr.end(tr.from), To: tr.end(tr.to), ArriveBy: r.IntN(3) == 0, Without: tr.without, Walking: tr.walking,
				Access: tr.access, Horizon: time.Duration(tr.horizon) * time.Second, Live: live, Needs: tr.needs(),
				At: instant(w.trips[0].calls[0].depart + 60*(r.IntN(50)-35) + r.IntN(2)),
			}
			if tr.query.ArriveBy {
				tr.query.At = tr.query.At.Add(40 * time.Minute)
			}
			question = func() { t.Logf("seed %d: %+v\n%+v\n%v\n%s", seed, tr.worldNeeds, tr.query, w.files(), message) }
			if answers += check(tr); t.Failed() {
				return
			}
		}
	}
	if float64(answers) < leastPerWorld*float64(*worlds) {
		t.Errorf("only %d cases were compared", answers)
	}
}

func randomQuestion(r *rand.Rand, w world) naive {
	n := naive{world: w, byHops: r.IntN(2) == 0, walking: data.Walking{
		Radius: []float64{0, 300, 500}[r.IntN(3)], Speed: []float64{5, 5, 3.5}[r.IntN(3)], Change: time.Duration(r.IntN(3)) * time.Minute,
	}}
	if w.ruler != nil {
		n.walking.Radius = []float64{500, 700, 700, 900}[r.IntN(4)]
	}
	if r.IntN(4) == 0 {
		n.without = n.without.With(data.Mode(r.IntN(int(data.Walk))))
	}
	if r.IntN(4) == 0 {
		n.access = journey.Access{Metres: []float64{0, 250, 900}[r.IntN(3)], Given: true}
	}
	n.horizon = []int{day, day, day, 2400, 50 * 3600, 5 * day}[r.IntN(6)]
	stops := r.Perm(len(w.stops))
	for i, end := range []*worldEnd{&n.from, &n.to} {
		if end.stops = stops[2*i:][:[]int{0, 1, 1, 1, 2}[r.IntN(5)]]; len(end.stops) == 0 {
			end.point = randomPoint(r)
			end.point.Lat += 0.0003*float64(i) - []float64{0, 0, 0, 0.008, 0.025}[r.IntN(5)]
		}
	}
	return n
}

// needing returns the question with some conditions, and with the rides that those conditions allow.
func (n naive) needing(needs worldNeeds) naive {
	if n.worldNeeds = needs; needs.stepFree {
		n.ruler = n.stepFreeRuler
	}
	n.ridesFrom = n.ridesByStop()
	return n
}

func (tr trial) randomOptions() pareto.Options {
	o := pareto.Options{Criteria: pareto.EachMode, ByHops: tr.byHops, Slack: []time.Duration{0, 10 * time.Minute, time.Hour, journey.LongestHorizon}[tr.random.IntN(4)]}
	if tr.random.IntN(3) > 0 {
		o.Criteria = pareto.Criteria(tr.random.IntN(2 << pareto.Foot))
	}
	if tr.random.IntN(5) == 0 { // rides alone take a separate search
		o.Criteria = pareto.Criteria(0).With(pareto.Rides)
	}
	return o
}

func (tr trial) end(e worldEnd) data.End {
	end := data.End{Point: e.point}
	for _, stop := range e.stops {
		one, err := tr.timetable.Resolve("id:" + nodeID(stop))
		if err != nil {
			tr.Fatal(err)
		}
		end.Stops = append(end.Stops, one.Stops...)
	}
	return end
}

func (tr trial) expect(what string, got, want []string) {
	tr.Helper()
	if !slices.Equal(got, want) {
		tr.Errorf("%s:\n got %q\nwant %q", what, got, want)
	}
}

func TestEarliestAgreesWithTheNaiveRouter(t *testing.T) {
	eachTrial(t, 1, 3, func(tr trial) (answers int) {
		lists := tr.lists(tr.query.ArriveBy, 3)
		if tr.horizon == day && tr.random.IntN(2) == 0 {
			tr.query.Horizon = 0
		}
		// The later times are answered from the planner's memo where they can be.
		for _, shift := range []time.Duration{0, 5 * time.Minute, -7 * time.Minute} {
			tr.query.At = tr.query.At.Add(shift)
			got, err := tr.planner.Journeys(tr.Context(), tr.query, 3)
			if err != nil {
				tr.Fatal(err)
			}
			at := secondsOf(tr.query.At)
			if list := describe(tr.travel(got), 0); !lists.askedBy(tr.query).allows(list, nil, at) {
				tr.Errorf("the rules do not allow %q, where the best answers are %q", list, describe(lists.answers(tr.directWalks(), at), 0))
			}
			answers += len(got)
		}
		return answers
	})
}

func TestLookingOnAgreesWithTheNaiveRouter(t *testing.T) {
	eachTrial(t, 4, 3, func(tr trial) int {
		tr.query.At, tr.query.ArriveBy, tr.query.Horizon, tr.horizon = tr.query.At.Add(-30*time.Hour), false, 0, 8*day
		reply := tr.planner.Answer(tr.Context(), engine.Request{Query: tr.query, Count: 1, LookOn: true}, nil)
		all := tr.open(tr.quickestRides(), tr.directWalks(), secondsOf(tr.query.At))
		switch got := tr.travel(reply.Journeys); {
		case reply.Err != nil, len(got) != min(1, len(all)), reply.Unconnected && len(all) > 0:
			tr.Errorf("got %+v, want %q", reply, describe(all, 0))
		case len(got) > 0 && (got[0].arrive != all[0].arrive || reply.LookedOn != (got[0].arrive > secondsOf(tr.query.At)+day)):
			tr.Errorf("got %q, looked on: %t, want %q", describe(got, 0), reply.LookedOn, describe(all[:1], 0))
		}
		return len(reply.Journeys)
	})
}

func TestTradeOffsAgreeWithTheNaiveRouter(t *testing.T) {
	eachTrial(t, 2, 3, func(tr trial) int {
		o := tr.randomOptions()
		at, rides, walks := secondsOf(tr.query.At), tr.allRides(), tr.directWalks()
		first := tr.paretoSet(rides, walks, at, tr.query.ArriveBy, 0, 0)
		check := func(set pareto.Set, slack int) {
			got := describe(tr.travel(set.Journeys), o.Criteria)
			want := describe(tr.paretoSet(rides, walks, at, tr.query.ArriveBy, o.Criteria, max(0, slack)), o.Criteria)
			if slack < 0 && len(got) > 0 { // the extremes, which are only some journeys of the first step
				want = slices.DeleteFunc(want, func(j string) bool { return !slices.Contains(got, j) })
			}
			tr.expect(fmt.Sprintf("set for %+v to a slack of %d s", o, slack), slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(want)))
		}
		set, err := tr.planner.TradeOffs(tr.Context(), tr.query, o, func(step pareto.Set) {
			until := secondsOf(step.CompleteUntil)
			check(step, map[bool]int{false: until - first[0].arrive, true: first[0].depart - until}[tr.query.ArriveBy])
		})
		if err != nil || set.Stopped != "" {
			tr.Fatal(err, set.Stopped)
		}
		check(set, int(o.Slack/time.Second))
		for _, j := range set.Journeys {
			tr.checkNoDoublingBack(j, o.Criteria)
		}

		earliest, _ := tr.planner.Journeys(tr.Context(), tr.query, 1)
		if len(earliest) > 0 && !tr.query.ArriveBy && !tr.Failed() && !earliest[0].Arrive().Equal(set.Journeys[0].Arrive()) {
			tr.Errorf("the set starts at %v, and the forward scan arrives at %v", set.Journeys[0].Arrive(), earliest[0].Arrive())
		}
		return len(set.Journeys)
	})
}

func TestReachAgreesWithTheNaiveRouter(t *testing.T) {
	eachTrial(t, 3, 3, func(tr trial) int {
		const within = 25 * time.Minute
		reached, err := tr.planner.Reach(tr.Context(), tr.query, within)
		if err != nil {
			tr.Fatal(err)
		}
		got, want, at := map[data.PlaceIndex]int{}, map[data.PlaceIndex]int{}, secondsOf(tr.query.At)
		for _, r := range reached {
			got[r.Place] = int(r.After / time.Second)
		}
		beginnings := tr.beginnings(outline.isNoSlowerThan)
		for place := range data.PlaceIndex(tr.timetable.NumPlaces()) {
			tr.to = worldEnd{}
			for _, stop := range tr.timetable.Place(place).Stops {
				tr.to.stops = append(tr.to.stops, indexOf(tr.timetable.Stop(stop)))
			}
			if !slices.ContainsFunc(tr.to.stops, func(s int) bool { return s < 0 || slices.Contains(tr.from.stops, s) }) {
				if all := tr.open(tr.finish(beginnings), tr.directWalks(), at); len(all) > 0 && all[0].arrive-at <= int(within/time.Second) {
					want[place] = all[0].arrive - at
				}
			}
		}
		tr.expect("reach", []string{fmt.Sprint(got)}, []string{fmt.Sprint(want)})
		return len(got)
	})
}

// Each case has one change inside a station, and a few rules of any rank that all apply to that change.
func TestTheMostSpecificRuleDecides(t *testing.T) {
	t.Parallel()
	const arrival = 8 * 3600
	arriving := []worldCall{{stop: 2, arrive: arrival - 60, depart: arrival - 60}, {stop: 0, arrive: arrival, depart: arrival}}
	w := world{trips: []worldTrip{{route: 1, days: []int{0}, calls: arriving}}}
	for i := range 4 {
		w.stops = append(w.stops, worldStop{point: geo.Point{Lat: 50 + 0.1*float64(max(i, 1)), Lon: 4}})
	}
	w.stops[0].parent, w.stops[0].station, w.stops[1].parent, w.stops[1].station = 1, 1, 1, 1
	for seed := range uint64(4 * *worlds) {
		r := rand.New(rand.NewPCG(seed, 6))
		gap := []int{0, 119, 120, 399, 400}[r.IntN(5)]
		leaving := []worldCall{{stop: 1, arrive: arrival + gap, depart: arrival + gap}, {stop: 3, arrive: arrival + 600, depart: arrival + 600}}
		w.trips, w.rules = append(w.trips[:1], worldTrip{route: 2, days: []int{0}, calls: leaving}), nil
		side := func(stop, number int) worldSide {
			return worldSide{[]int{stop, -1}[r.IntN(2)], number * r.IntN(2), number * (r.IntN(3) / 2)}
		}
		for range 1 + r.IntN(4) {
			w.rules = append(w.rules, randomRule(r, side(0, 1), side(1, 2)))
		}
		timetable := load(t, w.files())
		journeys, err := engine.NewPlanner(timetable).Journeys(t.Context(), ask(t, timetable, "S2 S3 07:00"), 1)
		takes, possible := w.change(worldVisit{0, 0}, worldVisit{1, 1}, data.DefaultWalking())
		if want := possible && takes <= gap; want != (len(journeys) > 0) || err != nil {
			t.Fatalf("seed %d: with %d s to change, got %s (%v)\n%s", seed, gap, line(journeys...), err, w.files()["transfers"])
		}
	}
}

func indexOf(stop data.Stop) int {
	i, err := strconv.Atoi(strings.TrimPrefix(stop.ID, "S"))
	if err != nil {
		return -1
	}
	return i
}

// travel checks that each journey can be made in the world, and returns the journeys' outlines as the naive router counts them.
func (tr trial) travel(journeys []journey.Journey) (all []outline) {
	for _, j := range journeys {
		o := outline{depart: secondsOf(j.Depart()), arrive: secondsOf(j.Arrive())}
		for i, leg := range j.Legs {
			if i > 0 && (leg.From != j.Legs[i-1].To && !leg.StaySeated || leg.Depart.Before(j.Legs[i-1].Arrive)) {
				tr.Errorf("leg %d does not follow the previous leg: %+v", i, j)
			}
			if !leg.IsRide() {
				o = o.after(tr.walk(j, i))
			} else {
				o.counts[leg.Mode] += tr.ride(j, i)
				o.counts[pareto.Rides] += map[bool]int{false: 1}[leg.StaySeated]
			}
		}
		for c, n := range o.counts {
			if claimed := pareto.Criterion(c).Count(j, tr.byHops); claimed != n {
				tr.Errorf("the journey claims %d of %s, and has %d", claimed, pareto.Criterion(c), n)
			}
		}
		for end, stop := range map[*worldEnd]data.Stop{&tr.from: j.Legs[0].From, &tr.to: j.Legs[len(j.Legs)-1].To} {
			if !slices.Contains(end.stops, indexOf(stop)) && (len(end.stops) > 0 || stop.Point != end.point) {
				tr.Errorf("%+v is not at the end %+v", stop, *end)
			}
		}
		tr.checkNeeds(j)
		all = append(all, o)
	}
	return all
}

// walk checks a walk, and returns what the walk adds to the counts.
func (tr trial) walk(j journey.Journey, i int) move {
	leg := j.Legs[i]
	in := func(stop data.Stop) worldStop {
		if indexOf(stop) < 0 {
			return worldStop{point: stop.Point}
		}
		return tr.stops[indexOf(stop)]
	}
	seconds, counted, fromStart := tr.footpath(in(leg.From), in(leg.To), tr.walkingAt(tr.from))
	_, _, toEnd := tr.footpath(in(leg.From), in(leg.To), tr.walkingAt(tr.to))
	end, first, last := leg.Depart.Add(time.Duration(seconds)*time.Second), i == 0, i == len(j.Legs)-1
	ok := first && fromStart || last && toEnd
	if !first && !last && end.After(j.Legs[i+1].Depart) {
		end = j.Legs[i+1].Depart
	}
	switch {
	case (first || last) && !ok, !leg.Arrive.Equal(end):
		tr.Errorf("there is no such walk: %+v", leg)
	case !first && (!j.Legs[i-1].IsRide() || !leg.Depart.Equal(j.Legs[i-1].Arrive)):
		tr.Errorf("the walk does not start on alighting: %+v", j)
	case first && !last && !leg.Arrive.Equal(j.Legs[1].Depart):
		tr.Errorf("the first walk does not end as the vehicle leaves: %+v", j)
	case leg.Path == nil && leg.From.Point.Known() && leg.To.Point.Known() && math.Abs(leg.Metres-geo.Distance(leg.From.Point, leg.To.Point)) > 0.01:
		tr.Errorf("the walk is not straight, and has no path: %+v", leg)
	case leg.Tight != tr.isTight(j, i), leg.Straight != (tr.ruler != nil && leg.Path == nil):
		tr.Errorf("walk %d is marked wrongly: %+v", i, j)
	}
	return move{seconds, map[bool]int{true: 1}[counted]}
}

// isTight reports whether a walk is a straight line between two rides, and the change would fail if the walk were 40%
// longer. If a rule names both trips, or several rules apply, either answer is accepted.
func (tr trial) isTight(j journey.Journey, i int) bool {
	if i == 0 || i == len(j.Legs)-1 || j.Legs[i].Path != nil {
		return false
	}
	before, after := j.Legs[i-1], j.Legs[i+1]
	from, to := worldVisit{tr.tripOf(before), indexOf(before.To)}, worldVisit{tr.tripOf(after), indexOf(after.From)}
	binding := slices.DeleteFunc(slices.Clone(tr.rules), func(r worldRule) bool { return !tr.binds(r.from, from) || !tr.binds(r.to, to) })
	if len(binding) > 1 || len(binding) == 1 && binding[0].from.trip > 0 && binding[0].to.trip > 0 {
		return j.Legs[i].Tight
	}
	slower := tr.walking
	slower.Speed /= 1.4
	takes, _ := tr.change(from, to, slower)
	return secondsOf(before.Arrive)+takes > secondsOf(after.Depart)
}

// ride checks a ride and how it is entered, by a change or by staying seated. It returns what the ride adds to
// the count of its mode.
func (tr trial) ride(j journey.Journey, i int) int {
	leg := j.Legs[i]
	runs := tr.runsOf(leg, i+1 < len(j.Legs) && j.Legs[i+1].StaySeated)
	if len(runs) == 0 {
		tr.Fatalf("there is no such ride: %+v", leg)
	}
	for _, before := range slices.Backward(j.Legs[:i]) {
		if !before.IsRide() {
			continue
		}
		from, to := worldVisit{tr.tripOf(before), indexOf(before.To)}, worldVisit{tr.tripOf(leg), indexOf(leg.From)}
		takes, possible := tr.change(from, to, tr.walking)
		possible = possible && secondsOf(before.Arrive)+takes <= secondsOf(leg.Depart)
		if leg.StaySeated {
			possible = j.Legs[i-1].IsRide() && slices.ContainsFunc(tr.runsOf(before, true), func(a worldRun) bool {
				return slices.ContainsFunc(runs, func(b worldRun) bool { return tr.leadsInto(a, b) })
			})
		}
		if !possible {
			tr.Errorf("leg %d cannot follow the ride before it: %+v", i, j)
		}
		break
	}
	if tr.byHops {
		return len(leg.Via) + 1
	}
	return map[bool]int{false: 1}[leg.StaySeated]
}

// makes reports whether a leg may be on a trip.
func (w world) makes(trip int, leg journey.Leg) bool {
	return cmp.Or(w.trips[trip].name, strconv.Itoa(trip)) == leg.Trip.ID && w.trips[trip].isExtra == leg.Extra
}

// tripOf returns the index of a trip that the rules treat like the leg's trip.
func (w world) tripOf(leg journey.Leg) (trip int) {
	for !w.makes(trip, leg) {
		trip++
	}
	return trip
}

// runsOf returns the runs that fit a leg's stops and times. With seatedOn, riders stay seated at the leg's end.
func (tr trial) runsOf(leg journey.Leg, seatedOn bool) (runs []worldRun) {
	for _, run := range tr.runs() {
		trip := tr.trips[run.trip]
		for from := 0; tr.makes(run.trip, leg) && from+len(leg.Via)+1 < len(trip.calls); from++ {
			to := from + len(leg.Via) + 1
			first, last := trip.calls[from], trip.calls[to]
			mayStart := leg.StaySeated && from == 0 || !leg.StaySeated && !first.noBoard
			mayEnd := seatedOn && to == len(trip.calls)-1 || !seatedOn && !last.noAlight
			atStops := first.stop == indexOf(leg.From) && last.stop == indexOf(leg.To)
			onTime := run.offset+first.depart == secondsOf(leg.Depart) && run.offset+last.arrive == secondsOf(leg.Arrive)
			if mayStart && mayEnd && atStops && onTime && trip.mode == leg.Mode && tr.takes(trip) {
				runs = append(runs, run)
			}
		}
	}
	return runs
}
