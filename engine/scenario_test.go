package engine_test

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"perron/data"
	"perron/engine"
	"perron/engine/journey"
	"perron/engine/pareto"
)

// scenario is a feed in a few lines. Stops lie on one meridian, each far from all others unless its
// distance from another stop is given in metres: "B=A+300". A trip is its name, its mode and its calls:
// "1 bus A 8:00 B 8:10". After a stop, < forbids boarding and > alighting. A time of - is blank. A
// block follows the mode: "train#b".
type scenario struct {
	stops string
	trips []string
	files map[string]string // further files, or replacements for the generated files
}

var offsetStop = regexp.MustCompile(`^(\w+)=(\w+)\+(\d+)$`)

func (s scenario) load(t testing.TB) *data.Timetable {
	t.Helper()
	return load(t, s.feed())
}

func (s scenario) feed() map[string]string {
	files := map[string]string{
		"stops": "stop_id,stop_lat,stop_lon\n", "routes": "route_id,route_type\n", "trips": "trip_id,route_id,service_id,block_id\n",
		"stop_times": "trip_id,stop_sequence,stop_id,departure_time,pickup_type,drop_off_type\n",
	}
	north := map[string]float64{}
	place := func(stop string, metres float64) {
		north[stop] = metres
		files["stops"] += fmt.Sprintf("%s,%.8f,4\n", stop, 50+metres/111_194.93)
	}
	for stop := range strings.FieldsSeq(s.stops) {
		if m := offsetStop.FindStringSubmatch(stop); m != nil {
			metres, _ := strconv.ParseFloat(m[3], 64)
			place(m[1], north[m[2]]+metres-0.01)
		} else {
			place(stop, 10_000*float64(len(north)))
		}
	}
	for _, trip := range s.trips {
		words := strings.Fields(trip)
		mode, block, _ := strings.Cut(words[1], "#")
		files["routes"] += words[0] + "," + mode + "\n"
		files["trips"] += fmt.Sprintf("%s,%[1]s,%[1]s,%s\n", words[0], block)
		for i := 2; i < len(words); i += 2 {
			stop := strings.TrimRight(words[i], "<>")
			if _, placed := north[stop]; !placed {
				place(stop, 10_000*float64(len(north)))
			}
			files["stop_times"] += fmt.Sprintf("%s,%d,%s,%s,%d,%d\n", words[0], i, stop, strings.Trim(words[i+1], "-"), strings.Count(words[i], "<"), strings.Count(words[i], ">"))
		}
	}
	maps.Copy(files, s.files)
	return files
}

// ask reads "A B 2027-01-13 08:00", in which the date may be left out.
func ask(t testing.TB, timetable *data.Timetable, text string) journey.Query {
	t.Helper()
	words := strings.SplitN(text, " ", 3)
	from, fromErr := timetable.Resolve("id:" + words[0])
	to, toErr := timetable.Resolve("id:" + words[1])
	at, err := time.ParseInLocation("2006-01-02 15:04", ("2027-01-13 " + words[2])[max(0, len(words[2])-len("15:04")):], timetable.Zone(from))
	if err = cmp.Or(fromErr, toErr, err); err != nil {
		t.Fatal(err)
	}
	return journey.Query{From: from, To: to, At: at}
}

// line returns journeys as text: "A 08:00 ~1~ B 08:10 ~walk~ C 08:14 | …", and staying seated as "=2=".
func line(journeys ...journey.Journey) string {
	var all []string
	for _, j := range journeys {
		text := j.Legs[0].From.ID + " " + j.Depart().Format("15:04")
		for _, leg := range j.Legs {
			way := map[bool]string{false: "~", true: "="}[leg.StaySeated]
			text += fmt.Sprintf(" %s%s%[1]s %[3]s %[4]s", way, cmp.Or(leg.Trip.Line.Name, "walk"), leg.To.ID, leg.Arrive.Format("15:04"))
		}
		all = append(all, text)
	}
	return cmp.Or(strings.Join(all, " | "), "none")
}

const weekly = "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\n"

func TestScenarios(t *testing.T) {
	for name, c := range map[string]struct {
		scenario
		want map[string]string
	}{
		"an early arrival on foot does not hide a ride from which one can walk on": {
			scenario{stops: "X Y=X+400 Z=X+800", trips: []string{"1 bus A 8:00 X 8:10", "2 bus A 8:01 Y 8:20", "3 tram Z 8:30 D 8:40"}},
			map[string]string{"A D 07:55": "A 08:01 ~2~ Y 08:20 ~walk~ Z 08:24 ~3~ D 08:40"},
		},
		"a walk never follows a walk": {
			scenario{stops: "A B=A+400 C=A+800", trips: []string{"1 bus B 9:00 C 9:05"}},
			map[string]string{"A B 07:00": "A 07:00 ~walk~ B 07:04", "A C 07:00": "A 08:55 ~walk~ B 09:00 ~1~ C 09:05"},
		},
		"no needless ride, and the last feeder": {
			scenario{trips: []string{"1 bus A 8:00 B 8:05", "2 bus A 8:20 B 8:25", "3 train B 8:30 C 8:40 D 9:30", "4 metro C 8:45 D 9:30"}},
			map[string]string{"A D 07:00": "A 08:20 ~2~ B 08:25 ~3~ D 09:30"},
		},
		"of equal journeys, the one that changes without a walk": {
			scenario{stops: "B C N=C+100", trips: []string{"1 bus A 8:00 B 8:10 C 8:20", "2 bus B 8:30 N 8:40 D 9:00"}},
			map[string]string{"A D 07:00": "A 08:00 ~1~ B 08:10 ~2~ D 09:00"},
		},
		"riders pass through where they may not board or alight": {
			scenario{trips: []string{"1 train A 8:00 B<> 8:10 C< 8:20 D 8:30"}},
			map[string]string{"A D 07:00": "A 08:00 ~1~ D 08:30", "A B 07:00": "none", "C D 07:00": "none", "A C 07:00": "A 08:00 ~1~ C 08:20"},
		},
		"blank times are shared out by distance": {
			scenario{stops: "A B=A+1000 C=A+4000", trips: []string{"1 bus A 8:00 B - C 8:20"}},
			map[string]string{"B C 07:00": "B 08:05 ~1~ C 08:20"},
		},
		"times wrap past midnight, and a small step back is lifted": {
			scenario{trips: []string{"1 bus A 23:50 B 0:10 C 0:08 D 0:30"}},
			map[string]string{"A C 23:00": "A 23:50 ~1~ C 00:10", "B D 00:00": "B 00:10 ~1~ D 00:30"},
		},
		"a run of two days ago is still under way": {
			scenario{trips: []string{"1 train A 22:00 B 50:00 C 51:00"}, files: map[string]string{"calendar_dates": "service_id,date,exception_type\n1,20270111,1"}},
			map[string]string{"B C 01:00": "B 02:00 ~1~ C 03:00", "B C 2027-01-14 01:00": "none", "A C 2027-01-11 21:00": "none"},
		},
		"today's run and yesterday's are different vehicles": {
			scenario{trips: []string{"1 train A 8:00 B 9:00 C 32:30 D 33:30"}},
			map[string]string{"A D 07:00": "none", "A B 07:00": "A 08:00 ~1~ B 09:00"},
		},
		"calendars and their exceptions": {
			scenario{trips: []string{"1 bus A 8:00 B 8:10"}, files: map[string]string{
				"calendar": weekly + "1,1,1,1,1,1,0,0,20270101,99991231", "calendar_dates": "service_id,date,exception_type\n1,20270113,2\n1,20270117,1",
			}},
			map[string]string{"A B 07:00": "none", "A B 2027-01-16 07:00": "none", "A B 2027-01-17 07:00": "A 08:00 ~1~ B 08:10", "A B 9999-12-30 07:00": "A 08:00 ~1~ B 08:10"},
		},
		"when the clocks change, times count from noon less twelve hours": {
			scenario{trips: []string{"1 bus A 0:30 B 0:45", "2 bus C 25:50 D 26:30"}},
			map[string]string{"A B 2027-03-27 23:00": "A 23:30 ~1~ B 23:45", "C D 2027-03-28 01:00": "C 01:50 ~2~ D 03:30", "A B 2027-10-31 00:00": "A 01:30 ~1~ B 01:45"},
		},
		"frequencies run up to their end, and the template does not": {
			scenario{trips: []string{"1 metro A 5:00 B 5:10"}, files: map[string]string{"frequencies": "trip_id,start_time,end_time,headway_secs\n1,8:00,9:00,1200"}},
			map[string]string{"A B 04:00": "A 08:00 ~1~ B 08:10", "A B 08:21": "A 08:40 ~1~ B 08:50", "A B 08:41": "A 08:00 ~1~ B 08:10"},
		},
		"a stop whose id and a platform make a sibling's carries its station's change time": {
			scenario{trips: []string{"1 train A 8:00 N_1 8:10", "2 train Q 8:13 B 8:30", "3 train Q 8:15 B 8:40"}, files: map[string]string{
				"stops":     "stop_id,stop_lat,stop_lon,location_type,parent_station\nA,50,4\nB,52,4\nN_1,51,4,0,S\nQ,51,4,0,S\nN,51,4,0,S\nS,51,4,1",
				"transfers": "from_stop_id,to_stop_id,transfer_type,min_transfer_time\nN,N,2,300",
			}},
			map[string]string{"A B 07:00": "A 08:00 ~1~ N_1 08:10 ~walk~ Q 08:10 ~3~ B 08:40", "S B 08:12": "Q 08:13 ~2~ B 08:30"},
		},
		"riders sit through 20 minutes between two runs of a block, and no more": {
			scenario{trips: []string{"1 bus#x A 8:00 B 8:10", "2 bus#x B 8:30 C 8:40", "3 bus#x C 9:00:01 D 9:10"}},
			map[string]string{"A D 07:00": "A 08:00 ~1~ B 08:10 =2= C 08:40 ~3~ D 09:10"},
		},
		"any other stop's change time is its own": {
			scenario{trips: []string{"1 train A 8:00 P 8:10", "2 train P 8:13 B 8:30"}, files: map[string]string{
				"stops":     "stop_id,stop_lat,stop_lon,location_type,parent_station,platform_code\nA,50,4\nB,52,4\nP,51,4,0,S,1\nN,51,4,0,S,\nS,51,4,1\nN_1,53,4",
				"transfers": "from_stop_id,to_stop_id,transfer_type,min_transfer_time\nN,N,2,300",
			}},
			map[string]string{"A B 07:00": "A 08:00 ~1~ P 08:10 ~2~ B 08:30"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			timetable := c.load(t)
			planner := engine.NewPlanner(timetable)
			for text, want := range c.want {
				q := ask(t, timetable, text)
				journeys, err := planner.Journeys(t.Context(), q, 1)
				if got := line(journeys...); got != want || err != nil {
					t.Errorf("%s: got %s (%v), want %s", text, got, err, want)
				}
				// With nothing but rides to count, the first trade-off is the earliest journey.
				set, err := planner.TradeOffs(t.Context(), q, pareto.Options{Criteria: pareto.Criteria(0).With(pareto.Rides)}, nil)
				if got := line(set.Journeys...); got != want || err != nil {
					t.Errorf("%s: the trade-offs are %s (%v), want %s", text, got, err, want)
				}
			}
		})
	}
}

func TestALaterButCheaperWayDoesNotReplaceTheOneThatConnects(t *testing.T) {
	timetable := scenario{trips: []string{"T tram X 8:00 Y 8:10", "1 bus Y 8:15 Z 8:30", "2 bus X 8:16 Y 8:40", "3 bus Y 8:50 Z 9:30"}}.load(t)
	planner, o := engine.NewPlanner(timetable), pareto.DefaultOptions()
	const fast, noTram = "X 08:00 ~T~ Y 08:10 ~1~ Z 08:30", "X 08:16 ~2~ Y 08:40 ~3~ Z 09:30"
	for slack, want := range map[time.Duration]string{time.Hour: fast + " | " + noTram, time.Hour - time.Second: fast} {
		o.Slack = slack
		set, err := planner.TradeOffs(t.Context(), ask(t, timetable, "X Z 07:50"), o, nil)
		if got := line(set.Journeys...); got != want || err != nil || !set.CompleteUntil.Equal(set.Journeys[0].Arrive().Add(slack)) {
			t.Errorf("slack %v: got %s until %v (%v), want %s", slack, got, set.CompleteUntil, err, want)
		}
	}
}

// longRide is a bus of some hops from S0 to Z, beside a slower way that uses every other mode.
func longRide(hops int) scenario {
	long := "1 bus"
	for i := range hops {
		long += fmt.Sprintf(" S%d %s", i, clock(8*3600+i))
	}
	return scenario{trips: []string{long + " Z 9:00", "2 tram S0 8:00 B 8:10", "3 train B 8:20 C 8:30", "4 metro C 8:40 D 8:50", "5 other D 9:00 Z 9:10"}}
}

func TestLongRidesAreCountedOrOwnedUpTo(t *testing.T) {
	timetable := longRide(700).load(t)
	q, o := ask(t, timetable, "S0 Z 07:00"), pareto.Options{Criteria: pareto.EachMode, ByHops: true, Slack: time.Hour}
	set, err := engine.NewPlanner(timetable).TradeOffs(t.Context(), q, o, nil)
	if err != nil || set.Stopped != "" || len(set.Journeys) != 2 || pareto.Bus.Count(set.Journeys[0], true) != 700 {
		t.Errorf("got %s, stopped by %q (%v)", line(set.Journeys...), set.Stopped, err)
	}
	// With all seven criteria, a counter holds 255.
	o.Criteria = o.Criteria.With(pareto.Rides)
	set, err = engine.NewPlanner(timetable).TradeOffs(t.Context(), q, o, nil)
	if err != nil || set.Stopped != pareto.CounterLimit || len(set.Journeys) != 1 || !set.CompleteUntil.Before(set.Journeys[0].Arrive()) {
		t.Errorf("got %s until %v, stopped by %q (%v)", line(set.Journeys...), set.CompleteUntil, set.Stopped, err)
	}
}

func TestASpentBudgetGivesTheEarliestJourneyAndSaysSo(t *testing.T) {
	timetable := longRide(5).load(t)
	for limit, o := range map[pareto.Limit]pareto.Options{pareto.TimeLimit: {Time: -1}, pareto.MemoryLimit: {Memory: 1}} {
		set, err := engine.NewPlanner(timetable).TradeOffs(t.Context(), ask(t, timetable, "S0 Z 07:00"), o, nil)
		if err != nil || set.Stopped != limit || line(set.Journeys...) != "S0 08:00 ~1~ Z 09:00" || !set.CompleteUntil.Before(set.Journeys[0].Arrive()) {
			t.Errorf("%s: got %s until %v, stopped by %q (%v)", limit, line(set.Journeys...), set.CompleteUntil, set.Stopped, err)
		}
	}
}

func TestDeparturesLeaveOutWhatPassesThroughOrEnds(t *testing.T) {
	timetable := scenario{trips: []string{
		"1 bus A 8:00 H 8:10", "2 train A 8:00 H<> 8:12 B 8:30", "3 tram A 8:00 H 8:15 B 8:20 C 8:25 D> 8:30", "4 bus H 7:00 B 7:10", "5 bus H 8:20 B> 8:30",
	}}.load(t)
	rides, err := engine.NewPlanner(timetable).Departures(t.Context(), ask(t, timetable, "H A 08:00"), 10)
	var got []string
	for _, ride := range rides {
		got = append(got, line(journey.Journey{Legs: []journey.Leg{ride}}))
	}
	if want := []string{"H 08:15 ~3~ C 08:25", "H 07:00 ~4~ B 07:10"}; !slices.Equal(got, want) || err != nil {
		t.Errorf("got %q (%v), want %q", got, err, want)
	}
}

func TestOfTwoRunsThatArriveTogetherTheLaterOneIsTaken(t *testing.T) {
	timetable := scenario{trips: []string{"1 bus A 8:00 B 8:30", "2 bus A 8:10 B 8:30", "3 tram A 7:55 C 8:00", "4 tram C 8:20 B 8:25"}}.load(t)
	q := ask(t, timetable, "A B 09:00")
	q.ArriveBy = true
	set, err := engine.NewPlanner(timetable).TradeOffs(t.Context(), q, pareto.DefaultOptions(), nil)
	if got, want := line(set.Journeys...), "A 08:10 ~2~ B 08:30 | A 07:55 ~3~ C 08:00 ~4~ B 08:25"; got != want || err != nil {
		t.Errorf("got %s (%v), want %s", got, err, want)
	}
}

func TestHopsOfNoTimeChainInAnyOrderAlsoAfterALongWait(t *testing.T) {
	timetable := scenario{trips: []string{
		"3 bus C 18:00 D 18:00", "2 bus B 18:00 C 18:00", "1 bus A 18:00 B 18:00",
		"4 bus A 9:00 P 9:10", "5 bus P 9:20 Q 9:30", "6 bus Q 9:40 R 9:50", "7 bus R 10:00 D 18:00",
	}}.load(t)
	q := ask(t, timetable, "A D 08:00")
	q.Walking = data.Walking{Speed: 5}
	journeys, err := engine.NewPlanner(timetable).Journeys(t.Context(), q, 1)
	if got, want := line(journeys...), "A 18:00 ~1~ B 18:00 ~2~ C 18:00 ~3~ D 18:00"; got != want || err != nil {
		t.Errorf("got %s (%v), want %s", got, err, want)
	}
}

// Line 1 runs every second, so that the scan reaches much before the rides are counted.
func TestTheFewestRidesWinOverALaterStartAlsoOnABusyNetwork(t *testing.T) {
	timetable := scenario{
		trips: []string{"1 bus A 8:00 B 8:01 C 8:02 D 8:03 E 8:04", "2 train E 15:00 Z 15:30", "3 tram A 14:30 P 14:35", "4 tram P 14:40 E 14:50"},
		files: map[string]string{"frequencies": "trip_id,start_time,end_time,headway_secs\n1,8:00,14:00,1\n"},
	}.load(t)
	journeys, err := engine.NewPlanner(timetable).Journeys(t.Context(), ask(t, timetable, "A Z 08:00"), 2)
	want := "A 13:59 ~1~ E 14:03 ~2~ Z 15:30 | A 14:30 ~3~ P 14:35 ~4~ E 14:50 ~2~ Z 15:30"
	if got := line(journeys...); got != want || err != nil {
		t.Errorf("got %s (%v), want %s", got, err, want)
	}
}

func TestAHorizonThatIsGivenBindsTheWholeList(t *testing.T) {
	timetable := scenario{trips: []string{"1 bus A 8:00 B 8:20", "2 bus A 8:10 B 8:30", "3 bus A 8:30 B 8:50"}}.load(t)
	for query, want := range map[string]string{"A B 07:55": "A 08:00 ~1~ B 08:20 | A 08:10 ~2~ B 08:30", "A B 08:55": "A 08:30 ~3~ B 08:50 | A 08:10 ~2~ B 08:30"} {
		q := ask(t, timetable, query)
		q.Horizon, q.ArriveBy = 45*time.Minute, query == "A B 08:55"
		if journeys, err := engine.NewPlanner(timetable).Journeys(t.Context(), q, 3); line(journeys...) != want || err != nil {
			t.Errorf("%s: got %s (%v)", query, line(journeys...), err)
		}
	}
}
