package engine_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"perron/data"
	"perron/engine"
	"perron/engine/journey"
	"perron/engine/pareto"
)

const linkColumns = "transfer_type,from_trip_id,to_trip_id\n"

// coast is a train that splits at B. One part goes on over a border, where it becomes another train.
var coast = scenario{
	trips: []string{"1 train#b A 8:00 B 8:25", "2 train#b B 8:30 K 8:50 X<> 8:54", "3 train#b B 8:33 L 8:47", "4 tram X<> 8:54 S 9:00 T> 9:10"},
	files: map[string]string{"transfers": linkColumns + "4,2,4"},
}

func first(t *testing.T, timetable *data.Timetable, text string) journey.Journey {
	t.Helper()
	journeys, err := engine.NewPlanner(timetable).Journeys(t.Context(), ask(t, timetable, text), 1)
	if err != nil || len(journeys) == 0 {
		t.Fatalf("%s: %v, %v", text, journeys, err)
	}
	return journeys[0]
}

func TestAThroughJourneySaysWhereItSplitsAndWhereItOnlyPasses(t *testing.T) {
	j := first(t, coast.load(t), "A S 07:00")
	if got, want := line(j), "A 08:00 ~1~ B 08:25 =2= X 08:54 =4= S 09:00"; got != want || j.Rides() != 1 {
		t.Fatalf("got %s with %d rides, want %s", got, j.Rides(), want)
	}
	split, border := j.Legs[1], j.Legs[2]
	if len(split.OtherParts) != 1 || split.OtherParts[0].ID != "3" || !split.Junction.Alight || split.Junction.Depart.Sub(split.Junction.Arrive) != 5*time.Minute {
		t.Errorf("the split is %+v", split)
	}
	if len(border.OtherParts) > 0 || border.Junction.Alight || border.Junction.Board {
		t.Errorf("the border is %+v", border)
	}
	if split.Trip.Headsign != "T" {
		t.Errorf("the train to the border is signed for %q", split.Trip.Headsign)
	}
	if ride := j.ByVehicle(); line(ride) != "A 08:00 ~1~ S 09:00" || len(ride.Legs[0].Via) != 3 || len(j.Legs[0].Via) != 0 {
		t.Errorf("by vehicle it is %+v", ride)
	}
}

func TestARideCountsForTheModeThatIsBoardedAlsoWhenArrivingBy(t *testing.T) {
	timetable := coast.load(t)
	for _, text := range []string{"A S 07:00", "A S 10:00"} {
		q := ask(t, timetable, text)
		q.ArriveBy = q.At.Hour() > 8
		set, err := engine.NewPlanner(timetable).TradeOffs(t.Context(), q, pareto.DefaultOptions(), nil)
		if err != nil || len(set.Journeys) != 1 || pareto.Train.Count(set.Journeys[0], false) != 1 || pareto.Tram.Count(set.Journeys[0], false) != 0 {
			t.Errorf("%s: got %s (%v)", text, line(set.Journeys...), err)
		}
	}
}

func TestADepartureIsFollowedToWhereItReallyEnds(t *testing.T) {
	ring := scenario{trips: []string{
		"1 tram#r A 8:00 B 8:05 C 8:10 D 8:15 A 8:20", "2 tram#r A 8:20 B 8:25 C 8:30 D 8:35 A 8:40", "3 tram#r A 8:40 B 8:45 C 8:50 D 8:55 A 9:00",
	}}
	for _, c := range []struct {
		scenario
		query, want string
		without     data.Modes
	}{
		{coast, "A S 07:00", "A 08:00 ~1~ S 09:00: A 08:00 ~1~ B 08:25 =2= X 08:54 =4= S 09:00 | A 08:00 ~1~ B 08:25 =3= L 08:47", 0},
		{coast, "K S 07:00", "K 08:50 ~2~ S 09:00: K 08:50 ~2~ X 08:54 =4= S 09:00", 0},
		{coast, "B S 07:00", "B 08:30 ~2~ K 08:50: none", data.Modes(0).With(data.Tram)},
		{ring, "D A 08:00", "D 08:15 ~1~ C 08:30: D 08:15 ~1~ A 08:20 =2= C 08:30", 0},
		{ring, "A D 08:00", "A 08:00 ~1~ A 08:20: none", 0},
	} {
		timetable := c.load(t)
		q := ask(t, timetable, c.query)
		q.Without = c.without
		rides, err := engine.NewPlanner(timetable).Departures(t.Context(), q, 1)
		if err != nil || len(rides) != 1 {
			t.Fatalf("%s: %v, %v", c.query, rides, err)
		}
		if got := line(journey.Journey{Legs: rides}) + ": " + line(rides[0].Through...); got != c.want {
			t.Errorf("%s: got %s, want %s", c.query, got, c.want)
		}
	}
}

func TestAVehicleThatNeverEndsIsNotFollowedForEver(t *testing.T) {
	timetable := scenario{
		trips: []string{"1 bus A 8:00 B 8:10", "2 bus B 8:10 C 8:10", "3 bus C 8:10 B 8:10"},
		files: map[string]string{"transfers": linkColumns + "4,1,2\n4,2,3\n4,3,2\n4,2,2"},
	}.load(t)
	rides, err := engine.NewPlanner(timetable).Departures(t.Context(), ask(t, timetable, "A C 07:00"), 1)
	if err != nil || len(rides) != 1 || len(rides[0].Through) != 1 {
		t.Errorf("got %+v (%v)", rides, err)
	}
	if got, want := line(first(t, timetable, "A C 07:00")), "A 08:00 ~1~ B 08:10 =2= C 08:10"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestALinkIntoTheNextServiceDayGoesByTheClocks(t *testing.T) {
	timetable := scenario{
		trips: []string{"1 train A 23:00 B> 27:30", "2 train B< 4:00 C 5:00"}, files: map[string]string{"transfers": linkColumns + "4,1,2"},
	}.load(t)
	planner := engine.NewPlanner(timetable)
	for text, want := range map[string]string{
		"A C 22:00":            "A 23:00 ~1~ B 03:30 =2= C 05:00",
		"A C 2027-03-27 22:00": "none", // the night is an hour short
		"A C 2027-10-30 22:00": "A 23:00 ~1~ B 02:30 =2= C 05:00",
	} {
		if journeys, err := planner.Journeys(t.Context(), ask(t, timetable, text), 1); line(journeys...) != want || err != nil {
			t.Errorf("%s: got %s (%v), want %s", text, line(journeys...), err, want)
		}
	}
}

// platforms has a different platform on each of two days, and a change that would be too slow between those platforms.
var platforms = scenario{trips: []string{"1 train A 8:00 P 8:10", "2 train P 8:13 B 8:30"}, files: map[string]string{
	"stops":               "stop_id,stop_lat,stop_lon,location_type,parent_station,platform_code\nA,50,4\nB,52,4\nP,51,4,0,S\nP4,51,4,0,S,4\nP9,51.01,4,0,S,9\nS,51,4,1",
	"calendar":            weekly + "1,1,1,1,1,1,1,1,20270101,20270131\n2,1,1,1,1,1,1,1,20270101,20270131",
	"calendar_dates":      "service_id,date,exception_type\nwed,20270113,1\nthu,20270114,1\nthu,20270601,1",
	"stop_time_overrides": "trip_id,stop_sequence,service_id,stop_id\n2,2,wed,P4\n2,2,thu,P9",
}}

func TestPlatformsGoByTheDayAndAreForDisplayOnly(t *testing.T) {
	timetable := platforms.load(t)
	for day, want := range map[string]string{"13": "4", "14": "9", "15": ""} {
		j := first(t, timetable, "A B 2027-01-"+day+" 07:00")
		if line(j) != "A 08:00 ~1~ P 08:10 ~2~ B 08:30" || j.Legs[1].From.Platform != want || j.Legs[0].To.Platform != "" {
			t.Errorf("on the %sth: got %s, from %+v", day, line(j), j.Legs[1].From)
		}
	}
	if last := timetable.Feeds()[0].Last; last.Month() != time.January {
		t.Errorf("the days of a platform have become days of service, until %v", last)
	}
}

func TestEachFeedKeepsItsOwnRulesLinksAndPlatforms(t *testing.T) {
	ruled := scenario{trips: []string{"1 bus E 8:00 F 8:10", "2 bus F 8:20 G 8:30", "3 bus F 8:25 G 8:35", "4 bus F 8:30 G 8:40"}, files: map[string]string{
		"transfers": "from_stop_id,to_stop_id,transfer_type,to_trip_id,to_route_id\nF,F,3,2\nF,F,3,,3",
	}}
	// Beside a decoy feed, each feed's stops and trips have other indices than when the feed is loaded alone.
	decoy := write(t, scenario{
		trips: []string{"7 bus#d U 1:00 V 1:10", "8 bus#d V 1:10 W 1:20"},
		files: map[string]string{"stops": "stop_id,stop_lat,stop_lon\nU,10,4\nV,11,4\nW,12,4", "calendar_dates": "service_id,date,exception_type\n7,20270113,1\n8,20270113,1"},
	}.feed())
	for text, s := range map[string]scenario{"A S 07:00": coast, "E G 07:00": ruled, "A B 07:00": platforms} {
		both, err := data.Load(t.Context(), data.Options{Feeds: []string{decoy, write(t, s.feed())}})
		if err != nil {
			t.Fatal(err)
		}
		got, want := first(t, both, text), first(t, s.load(t), text)
		if line(got) != line(want) || got.Legs[1].From.Platform != want.Legs[1].From.Platform {
			t.Errorf("%s: got %+v, want %+v", text, got, want)
		}
	}
}

// The hub has so many departures that its tree of inner stops needs three levels.
func TestEachArrivalAtAHubCatchesJustTheDeparturesThatItMay(t *testing.T) {
	const arrivals, departures = 6, 150
	r, hub := rand.New(rand.NewPCG(1, 5)), scenario{}
	rules, allowed := "from_stop_id,to_stop_id,transfer_type,from_trip_id,to_trip_id\n", map[int][]string{}
	for d := range departures {
		hub.trips = append(hub.trips, fmt.Sprintf("d%d bus H %s Z%[1]d 12:00", d, clock(9*3600+r.IntN(3600))))
	}
	for a := range arrivals {
		hub.trips = append(hub.trips, fmt.Sprintf("a%d bus A%[1]d 8:00 H 8:10", a))
		for d := range departures {
			if r.IntN(1+a*a*a) == 0 {
				rules += fmt.Sprintf("H,H,3,a%d,d%d\n", a, d)
			} else {
				allowed[a] = append(allowed[a], fmt.Sprint("Z", d))
			}
		}
	}
	hub.files = map[string]string{"transfers": rules}
	timetable := hub.load(t)
	for a := range arrivals {
		reached, err := engine.NewPlanner(timetable).Reach(t.Context(), ask(t, timetable, fmt.Sprintf("A%d H 07:00", a)), 6*time.Hour)
		var got []string
		for _, place := range reached[1:] { // the first place is H itself
			got = append(got, timetable.Place(place.Place).Name)
		}
		if slices.Sort(got); !slices.Equal(got, slices.Sorted(slices.Values(allowed[a]))) || err != nil {
			t.Errorf("arrival %d reaches %v (%v), and may reach %v", a, got, err, allowed[a])
		}
	}
}

func TestEditingTheEndsOfADepartureInAStepChangesNoLaterReply(t *testing.T) {
	timetable := coast.load(t)
	q := ask(t, timetable, "A S 06:00")
	q.Horizon, q.Without = time.Hour, data.Modes(0).With(data.Bus)
	request, steps := engine.Request{Kind: engine.Departures, Query: q, Count: 1, LookOn: true, Explain: true}, 0
	last := engine.NewPlanner(timetable).Answer(t.Context(), request, func(step engine.Reply) {
		clear(step.Departures[0].Through)
		steps++
	})
	if last.Err != nil || steps != 1 || len(last.Departures[0].Through[0].Legs) == 0 {
		t.Errorf("after %d steps, the last reply has %v (%v)", steps, last.Departures, last.Err)
	}
}
