package engine_test

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"perron/data"
	"perron/engine"
	"perron/engine/journey"
	"perron/engine/pareto"
)

// nearStops are 480 m apart, which is a walk of 5:46.
const nearStops = "A N=A+480"

func TestListsHaveNothingSilly(t *testing.T) {
	for name, c := range map[string]struct {
		scenario
		ask  string
		n    int
		want string
	}{
		"nobody runs after their own bus, and it is listed once": {
			scenario{stops: nearStops, trips: []string{"1 bus A 8:00 N 8:06 B 8:30", "2 bus A 9:00 N 9:20 B 9:40"}},
			"A B 07:30", 2, "A 08:00 ~1~ B 08:30 | A 09:14 ~walk~ N 09:20 ~2~ B 09:40",
		},
		"one walks after the bus if it has left the origin": {
			scenario{stops: nearStops, trips: []string{"1 bus A 8:00 N 8:08 B 8:30"}},
			"A B 08:01", 1, "A 08:02 ~walk~ N 08:08 ~1~ B 08:30",
		},
		"one walks after the bus if it takes nobody on at the origin": {
			scenario{stops: nearStops, trips: []string{"1 bus X 7:50 A< 8:00 N 8:06 B 8:30"}},
			"A B 07:30", 1, "A 08:00 ~walk~ N 08:06 ~1~ B 08:30",
		},
		"nobody runs after a bus that changes its number on the way": {
			scenario{stops: nearStops, trips: []string{"1 bus#b A 8:00 N 8:03", "2 bus#b N 8:06 B 8:30"}},
			"A B 07:30", 1, "A 08:00 ~1~ N 08:03 =2= B 08:30",
		},
		"no ride is as slow as walking, and the list ends two hours after the walk": {
			scenario{stops: nearStops, trips: []string{"1 bus A 8:00 F 8:03 N 8:06", "2 bus A 9:30 N 9:32", "3 bus A 9:31 N 9:33"}},
			"A N 07:30", 5, "A 07:30 ~walk~ N 07:35 | A 09:30 ~2~ N 09:32",
		},
	} {
		t.Run(name, func(t *testing.T) {
			timetable := c.load(t)
			journeys, err := engine.NewPlanner(timetable).Journeys(t.Context(), ask(t, timetable, c.ask), c.n)
			if got := line(journeys...); got != c.want || err != nil {
				t.Errorf("got %s (%v), want %s", got, err, c.want)
			}
		})
	}
}

func TestALegSaysWhereStayingAboardIsNearlyAsGood(t *testing.T) {
	// The walk from N ends at 08:22:46.
	for trips, want := range map[string]string{
		"1 bus A 8:00 N 8:20 B 8:23":                      "B 08:23",
		"1 bus A 8:00 N 8:20 B 8:25:45":                   "B 08:25",
		"1 bus A 8:00 N 8:20 B 8:25:46":                   "",
		"1 bus A 8:00 N 8:20 B> 8:23 C 8:40":              "",
		"1 bus#b A 8:00 N 8:20,2 bus#b N 8:21 B 8:24":     "B 08:24",
		"1 bus#b A 8:00 N 8:20,2 bus#other N 8:21 B 8:24": "",
	} {
		timetable := scenario{stops: "N B=N+230", trips: strings.Split(trips, ",")}.load(t)
		for _, kind := range []engine.Kind{engine.Journeys, engine.TradeOffs} {
			r := engine.Request{Kind: kind, Query: ask(t, timetable, "A B 07:30"), Count: 1, Pareto: pareto.DefaultOptions()}
			reply, got := engine.NewPlanner(timetable).Answer(t.Context(), r, nil), ""
			if call := append(reply.Journeys, reply.TradeOffs.Journeys...)[0].Legs[0].StayAboard; call != nil {
				got = call.Stop.ID + call.Arrive.Format(" 15:04")
			}
			if got != want {
				t.Errorf("%s: got %q, want %q", trips, got, want)
			}
		}
	}
}

// With a daily feed, run indices and seats would be reused within the journey.
func TestAJourneyOfDaysTakesEachDaysOwnRun(t *testing.T) {
	timetable := scenario{trips: []string{
		"1 bus#b X 6:00 A 6:30 Y 7:00", "2 bus#b Y 7:05 Z 7:30", "3 bus A 12:00 P 13:00", "4 bus P 11:00 Q 11:30", "5 bus Q 10:00 R 10:30", "6 bus R 9:00 X 9:30",
	}}.load(t)
	q := ask(t, timetable, "Y A 06:00")
	q.Horizon = journey.LongestHorizon
	if journeys, err := engine.NewPlanner(timetable).Journeys(t.Context(), q, 1); len(journeys) > 0 || err != nil {
		t.Errorf("nothing leads back to A, but got %s (%v)", line(journeys...), err)
	}
	q = ask(t, timetable, "A X 06:00")
	q.Horizon = journey.LongestHorizon
	journeys, err := engine.NewPlanner(timetable).Journeys(t.Context(), q, 1)
	if err != nil || len(journeys) != 1 || journeys[0].Arrive().Format(time.DateTime) != "2027-01-16 09:30:00" {
		t.Errorf("got %s (%v)", line(journeys...), err)
	}
}

func TestLookingOn(t *testing.T) {
	timetable := scenario{
		trips: []string{"1 bus A 6:00 B 6:30", "2 bus C 6:00 D 6:30"},
		files: map[string]string{"calendar": weekly + "1,1,1,1,0,0,0,0,20270101,20271231\n2,1,1,1,1,1,1,1,20270601,20270831\n"},
	}.load(t)
	for _, kind := range []engine.Kind{engine.Journeys, engine.TradeOffs, engine.Departures} {
		for question, want := range map[string]string{
			"A B 05:00": "Wed", "A B 2027-01-14 08:00": "beyond: Mon", "B A 08:00": "beyond: unconnected", "C D 08:00": "beyond: unconnected",
		} {
			r := engine.Request{Kind: kind, Query: ask(t, timetable, question), Count: 1, Pareto: pareto.DefaultOptions(), LookOn: true}
			reply := engine.NewPlanner(timetable).Answer(t.Context(), r, nil)
			got := map[bool]string{true: "beyond: "}[reply.LookedOn] + map[bool]string{true: "unconnected"}[reply.Unconnected]
			for _, j := range append(reply.Journeys, reply.TradeOffs.Journeys...) {
				got += j.Depart().Format("Mon")
			}
			for _, ride := range reply.Departures {
				got += ride.Depart.Format("Mon")
			}
			if got != want || reply.Err != nil {
				t.Errorf("kind %d, %s: got %q (%v), want %q", kind, question, got, reply.Err, want)
			}
		}
	}
}

func TestWalkingIsAdvisedOnlyWhereItWins(t *testing.T) {
	timetable := scenario{stops: "A B=A+1000 C=A+2001", trips: []string{"1 bus A 8:00 B 8:05 C 8:10"}}.load(t)
	for question, want := range map[string]string{"A B 07:30": "A 07:30 ~walk~ B 07:42", "A B 07:55": "", "A C 06:00": "", "B A 07:00": "B 07:00 ~walk~ A 07:12"} {
		reply, got := engine.NewPlanner(timetable).Answer(t.Context(), engine.Request{Query: ask(t, timetable, question), Count: 1}, nil), ""
		if len(reply.Walk.Legs) > 0 {
			got = line(reply.Walk)
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", question, got, want)
		}
	}
}

func TestAVehicleOfTwoFeedsIsListedOnce(t *testing.T) {
	const stops = "A B C"
	north := scenario{stops: stops, trips: []string{"IC train A 8:00 B 8:20", "1 bus A 9:00 B 9:30", "S train A 10:00 B 10:20"}}
	south := scenario{stops: stops, trips: []string{"Intercity train A 8:00:30 B 8:20 C 8:40", "2 bus A 9:00 B 9:30", "L train A 10:00 C 10:20"}}
	timetable, err := data.Load(t.Context(), data.Options{Feeds: []string{write(t, north.feed()), write(t, south.feed())}})
	if err != nil {
		t.Fatal(err)
	}
	from, err := timetable.Resolve("A")
	if err != nil {
		t.Fatal(err)
	}
	rides, err := engine.NewPlanner(timetable).Departures(t.Context(), journey.Query{From: from, At: instant(6 * 3600)}, 5)
	var names []string
	for _, ride := range rides {
		names = append(names, ride.Trip.Line.Name)
	}
	slices.Sort(names)
	if got, want := strings.Join(names, " "), "1 2 Intercity L S"; got != want || err != nil {
		t.Errorf("got %s (%v), want %s", got, err, want)
	}
}

func TestSettingsOutOfBoundsAreErrors(t *testing.T) {
	timetable := scenario{trips: []string{"1 bus A 8:00 B 8:10"}}.load(t)
	for cause, change := range map[string]func(*journey.Query){
		"horizon must be more": func(q *journey.Query) { q.Horizon = -time.Hour },
		"at most 8 days":       func(q *journey.Query) { q.Horizon = journey.LongestHorizon + 1 },
		"access must be":       func(q *journey.Query) { q.Access = journey.Access{Metres: math.NaN(), Given: true} },
	} {
		q := ask(t, timetable, "A B 07:00")
		change(&q)
		if _, err := engine.NewPlanner(timetable).Journeys(t.Context(), q, 1); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
}
