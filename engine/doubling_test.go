package engine_test

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"perron/data"
	"perron/engine"
	"perron/engine/journey"
	"perron/engine/pareto"
)

func TestAChangeIsMadeWhereTheLinesFirstMeet(t *testing.T) {
	const out, back = "1 bus A 8:00 B 8:10 C 8:20 D 8:30", "2 bus D 8:40 C 8:50 B 9:00 X 9:10"
	const atB, atC, atD = "A 08:00 ~1~ B 08:10 ~2~ X 09:10", "A 08:00 ~1~ C 08:20 ~2~ X 09:10", "A 08:00 ~1~ D 08:30 ~2~ X 09:10"
	plain := scenario{trips: []string{out, back}}
	for name, c := range map[string]struct {
		scenario
		via, avoid string
		stay       time.Duration
		want       string
	}{
		"at the junction":              {scenario: plain, want: atB},
		"not where one may not alight": {scenario: scenario{trips: []string{"1 bus A 8:00 B> 8:10 C 8:20 D 8:30", back}}, want: atC},
		"not against a rule":           {scenario: plain.with(map[string]string{"transfers": "from_stop_id,to_stop_id,transfer_type\nB,B,3\n"}), want: atC},
		"not at a place to avoid":      {scenario: plain, avoid: "B", want: atC},
		"not short of the via":         {scenario: plain, via: "C", want: atC},
		"not away from a stay":         {scenario: plain, via: "D", stay: time.Minute, want: atD},
		"not with one more walk":       {scenario: scenario{stops: "B N=B+50", trips: []string{out, "2 bus D 8:40 C 8:50 N 9:00 X 9:10"}}, want: atC},
		"past where riders stay seated": {
			scenario: scenario{trips: []string{"1 bus#a A 8:00 B 8:10", "3 bus#a B 8:10 C 8:20 D 8:30", "4 bus#b D 8:40 C 8:50", "2 bus#b C 8:50 B 9:00 X 9:10"}}, want: atB,
		},
	} {
		timetable := c.load(t)
		for _, query := range []string{"A X 07:55", "A X 09:15"} {
			q := ask(t, timetable, query)
			if q.ArriveBy = query == "A X 09:15"; c.via != "" {
				q.Needs.Via = journey.Via{Place: ask(t, timetable, c.via+" X 07:55").From, Stay: c.stay}
			}
			if c.avoid != "" {
				q.Needs.Avoid = []data.End{ask(t, timetable, c.avoid+" X 07:55").From}
			}
			journeys, set := answers(t, engine.NewPlanner(timetable), q, pareto.DefaultOptions())
			if line(journeys[0]) != c.want || line(set.Journeys...) != c.want {
				t.Errorf("%s, %s: got %s, and the trade-offs %s", name, query, line(journeys[0]), line(set.Journeys...))
			}
		}
	}
}

func TestALongerWalkBetweenPolesIsTakenUnlessItsMinutesCount(t *testing.T) {
	poles := scenario{trips: []string{"1 bus A 8:00 B1 8:10 C1 8:20", "2 bus C2 8:30 B2 8:40 X 8:50"}, files: map[string]string{
		"stops": "stop_id,stop_name,stop_lat,stop_lon\nA,A,50,4\nB1,B,50.1,4\nB2,B,50.101,4\nC1,C,50.2,4\nC2,C,50.2002,4\nX,X,50.1,4.2\n",
	}}.load(t)
	for criteria, want := range map[pareto.Criteria]string{pareto.EachMode: "B1", pareto.EachMode.With(pareto.Foot): "C1"} {
		set, err := engine.NewPlanner(poles).TradeOffs(t.Context(), ask(t, poles, "A X 07:55"), pareto.Options{Criteria: criteria}, nil)
		if err != nil || len(set.Journeys) != 1 || set.Journeys[0].Legs[0].To.ID != want {
			t.Errorf("got %s (%v), want a change at %s", line(set.Journeys...), err, want)
		}
	}
}

// passage is a call that riders make or pass, on one of a journey's legs.
type passage struct {
	journey.Call
	leg *journey.Leg
}

// passagesOf returns the calls of each of a journey's rides. Riders can get on at no leg's last call, and off at no
// leg's first.
func (tr trial) passagesOf(j journey.Journey) (rides [][]passage) {
	for i := range j.Legs {
		leg := &j.Legs[i]
		if !leg.IsRide() {
			continue
		}
		if !leg.StaySeated {
			rides = append(rides, nil)
		}
		seatedOn := i+1 < len(j.Legs) && j.Legs[i+1].StaySeated
		first := journey.Call{Stop: leg.From, Depart: leg.Depart, Board: !leg.StaySeated || leg.Junction.Board}
		last := journey.Call{Stop: leg.To, Arrive: leg.Arrive, Alight: !seatedOn || j.Legs[i+1].Junction.Alight}
		for _, call := range slices.Concat([]journey.Call{first}, leg.Via, []journey.Call{last}) {
			rides[len(rides)-1] = append(rides[len(rides)-1], passage{call, leg})
		}
	}
	return rides
}

// siteOf names the place of a stop, or else its station, or else the stop.
func (tr trial) siteOf(stop data.Stop) string {
	if place, ok := tr.timetable.PlaceOf(stop.Index); ok {
		return fmt.Sprint("place ", place)
	}
	if station := tr.stops[indexOf(stop)].station; station > 0 {
		return fmt.Sprint("station ", station)
	}
	return fmt.Sprint("stop ", stop.Index)
}

// repeats counts how often some rides come back to a site that they have left.
func (tr trial) repeats(rides [][]passage) (count int) {
	seen, last := map[string]bool{}, ""
	for _, p := range slices.Concat(rides...) {
		site := tr.siteOf(p.Stop)
		if seen[site] && site != last {
			count++
		}
		seen[site], last = true, site
	}
	return count
}

// mayChange reports whether the rules let riders change between two calls, and what the walk adds to the counts.
func (tr trial) mayChange(off, on passage) (counts outline, ok bool) {
	from, to := worldVisit{tr.tripOf(*off.leg), indexOf(off.Stop)}, worldVisit{tr.tripOf(*on.leg), indexOf(on.Stop)}
	takes, possible := tr.change(from, to, tr.walking)
	if seconds, counted, _ := tr.footpath(tr.stops[from.stop], tr.stops[to.stop], tr.walking); counted && from.stop != to.stop {
		counts = counts.after(move{seconds, 1})
	}
	isOpen := off.Alight && on.Board && !tr.isClosed(from.stop) && !tr.isClosed(to.stop)
	return counts, isOpen && possible && secondsOf(off.Arrive)+takes <= secondsOf(on.Depart)
}

// meetsVia reports whether some rides do what the via asks.
func (tr trial) meetsVia(rides [][]passage) bool {
	var taken []*worldRide
	for _, ride := range rides {
		first, last := ride[0], ride[len(ride)-1]
		meets := slices.ContainsFunc(ride, func(p passage) bool {
			return slices.Contains(tr.via, indexOf(p.Stop)) && (p.Board || p.Alight) && !tr.isClosed(indexOf(p.Stop))
		})
		times := outline{depart: secondsOf(first.Depart), arrive: secondsOf(last.Arrive)}
		taken = append(taken, &worldRide{from: worldVisit{stop: indexOf(first.Stop)}, to: worldVisit{stop: indexOf(last.Stop)}, meets: meets, outline: times})
	}
	return tr.hasMet(taken)
}

// checkNoDoublingBack tries every earlier alighting with every later boarding, at each of a journey's changes.
func (tr trial) checkNoDoublingBack(j journey.Journey, criteria pareto.Criteria) {
	rides := tr.passagesOf(j)
	for k := 1; k < len(rides); k++ {
		before, after := rides[k-1], rides[k]
		walked, _ := tr.mayChange(before[len(before)-1], after[0])
		for off := 1; off < len(before); off++ {
			for on := range len(after) - 1 {
				other := slices.Concat(rides[:k-1], [][]passage{before[:off+1], after[on:]}, rides[k+1:])
				walks, ok := tr.mayChange(before[off], after[on])
				if !criteria.Has(pareto.Foot) && tr.siteOf(before[off].Stop) == tr.siteOf(after[on].Stop) {
					walks.counts[pareto.Foot] = 0
				}
				if ok && walks.noWorseThan(walked) && after[on].leg.Mode == after[0].leg.Mode && tr.meetsVia(other) && tr.repeats(other) < tr.repeats(rides) {
					tr.Errorf("%s doubles back, but could change from %s to %s", line(j), before[off].Stop.ID, after[on].Stop.ID)
				}
			}
		}
	}
}
