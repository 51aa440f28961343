package engine_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"perron/data"
	"perron/engine"
	"perron/engine/journey"
	"perron/engine/pareto"
)

func endOf(t *testing.T, timetable *data.Timetable, id string) data.End {
	t.Helper()
	end, err := timetable.Resolve("id:" + id)
	if err != nil {
		t.Fatal(err)
	}
	return end
}

// A traveller who walks back to the via to board is not told to board at the origin, which the bus passes later.
func TestAWalkBackToTheViaIsKept(t *testing.T) {
	t.Parallel()
	timetable := scenario{stops: "V A=V+300", trips: []string{"1 bus V 8:00 A 8:02 Z 8:30"}}.load(t)
	q := ask(t, timetable, "A Z 07:00")
	q.Needs.Via.Place = endOf(t, timetable, "V")
	journeys, err := engine.NewPlanner(timetable).Journeys(t.Context(), q, 1)
	if got, want := line(journeys...), "A 07:56 ~walk~ V 08:00 ~1~ Z 08:30"; got != want || err != nil {
		t.Errorf("got %s (%v), want %s", got, err, want)
	}
}

func TestADelayThatCutsAStayShortFailsItsReview(t *testing.T) {
	t.Parallel()
	timetable := scenario{trips: []string{"1 bus A 8:00 V 8:10", "2 bus V 8:40 Z 9:00"}}.load(t)
	planner, q := engine.NewPlanner(timetable), ask(t, timetable, "A Z 07:00")
	q.Needs.Via = journey.Via{Place: endOf(t, timetable, "V"), Stay: 30 * time.Minute}
	journeys, err := planner.Journeys(t.Context(), q, 1)
	if err != nil || len(journeys) != 1 {
		t.Fatal(journeys, err)
	}
	q.Live = liveOf(t, timetable, `{"header": {"gtfsRealtimeVersion": "2.0", "timestamp": 1799820000},
		"entity": [{"id": "1", "tripUpdate": {"trip": {"tripId": "1", "startDate": "20270113"}, "delay": 300}}]}`)
	if review, err := planner.Review(t.Context(), q, journeys[0]); err != nil || review.Failure == nil || review.Failure.Cause != journey.ViaLost {
		t.Errorf("got %+v (%v)", review.Failure, err)
	}
}

func TestABoardToAPlaceFollowsItsVehicles(t *testing.T) {
	t.Parallel()
	timetable := scenario{trips: []string{
		"1 train#b A 8:00 M 8:10", "2 train#b M 8:12 Z 8:30", "3 bus A 8:05 Z> 8:15 N 8:20", "4 bus Z 7:50 A 8:07 N 8:20", "5 bus A 8:09 Z 8:40 N 8:50",
	}}.load(t)
	for board, want := range map[*engine.Board][]string{
		{To: endOf(t, timetable, "Z")}: {"1", "5"}, {To: endOf(t, timetable, "N"), Line: "3"}: {"3"}, {To: endOf(t, timetable, "N"), Arrivals: true}: {"4"},
	} {
		q := ask(t, timetable, "A Z 07:00")
		reply := engine.NewPlanner(timetable).Answer(t.Context(), engine.Request{Kind: engine.Departures, Query: q, Board: *board, Count: 9}, nil)
		var got []string
		for _, ride := range reply.Departures {
			got = append(got, ride.Trip.Line.Name)
		}
		if !slices.Equal(got, want) || reply.Err != nil {
			t.Errorf("%+v: got %v (%v), want %v", *board, got, reply.Err, want)
		}
	}
}

func TestAWindowAndADayKeepToTheBudget(t *testing.T) {
	t.Parallel()
	timetable, err := data.Load(t.Context(), data.Options{})
	if err != nil {
		t.Fatal(err)
	}
	planner, q := engine.NewPlanner(timetable), ask(t, timetable, "flagey brugge 08:00")
	for limit, o := range map[pareto.Limit]pareto.Options{pareto.TimeLimit: {Time: 1}, pareto.MemoryLimit: {Memory: 1}} {
		o.Criteria, o.Slack, o.Window = pareto.EachMode, time.Hour, 2*time.Hour
		if set, err := planner.TradeOffs(t.Context(), q, o, nil); err != nil || set.Stopped != limit || len(set.Journeys) != 1 {
			t.Errorf("got %d journeys and %q (%v), want one and %q", len(set.Journeys), set.Stopped, err, limit)
		}
	}
	reply := planner.Answer(t.Context(), engine.Request{Kind: engine.Day, Query: q, Within: 24 * time.Hour, Pareto: pareto.Options{Time: 1}}, nil)
	if reply.Err != nil || reply.Stopped != pareto.TimeLimit {
		t.Errorf("got %q (%v)", reply.Stopped, reply.Err)
	}
}

// The demo's hours of connections grow towards the morning, so a budget that suffices for the night is too small for the day.
func TestAWindowThatIsStoppedKeepsItsFinishedDepartures(t *testing.T) {
	t.Parallel()
	timetable, err := data.Load(t.Context(), data.Options{})
	if err != nil {
		t.Fatal(err)
	}
	q, o := ask(t, timetable, "flagey brugge 04:00"), pareto.Options{Criteria: pareto.EachMode, Slack: time.Hour, Window: 12 * time.Hour}
	whole, err := engine.NewPlanner(timetable).TradeOffs(t.Context(), q, o, nil)
	if err != nil || whole.Stopped != "" {
		t.Fatal(err, whole.Stopped)
	}
	partial := 0
	for o.Memory = 1 << 20; o.Memory < 4<<20; o.Memory += 64 << 10 {
		set, err := engine.NewPlanner(timetable).TradeOffs(t.Context(), q, o, nil)
		if err != nil || len(set.Journeys) > 1 && line(set.Journeys...) != line(whole.Journeys[:len(set.Journeys)]...) {
			t.Fatalf("with %d bytes: got %s (%v)", o.Memory, line(set.Journeys...), err)
		}
		if set.Stopped == "" {
			break
		} else if len(set.Journeys) > 1 {
			partial++
		}
	}
	if partial == 0 {
		t.Error("no budget left a part of the window")
	}
}

func TestTheHoursCountAgainstTheBudget(t *testing.T) {
	t.Parallel()
	crowded := scenario{
		trips: []string{"1 bus A 8:00 B 8:10", "2 bus" + strings.Repeat(" X 0:00 Y 0:00", 20)},
		files: map[string]string{"frequencies": "trip_id,start_time,end_time,headway_secs\n2,7:00,10:00,1\n"},
	}.load(t)
	crowd := ask(t, crowded, "A B 07:55")
	for memory, want := range map[int64]pareto.Limit{4 << 20: pareto.MemoryLimit, 40 << 20: ""} {
		o := pareto.Options{Criteria: pareto.Criteria(0).With(pareto.Rides).With(pareto.Bus), Slack: time.Hour, Memory: memory}
		if set, err := engine.NewPlanner(crowded).TradeOffs(t.Context(), crowd, o, nil); err != nil || set.Stopped != want || len(set.Journeys) != 1 {
			t.Errorf("with %d bytes: got %s and %q (%v)", memory, line(set.Journeys...), set.Stopped, err)
		}
	}
}

// With every criterion and every mode, the minutes on foot have seven bits.
func TestTooManyMinutesOnFootStopAtTheCounterLimit(t *testing.T) {
	t.Parallel()
	timetable := scenario{stops: "B C=B+450", trips: []string{
		"1 bus A 8:00 B 8:10", "2 tram C 14:00 Z 14:10", "3 train X 8:00 Y 9:00", "4 metro X 8:00 Y 9:00", "5 4 X 8:00 Y 9:00",
	}}.load(t)
	q := ask(t, timetable, "A Z 07:59")
	q.Walking = data.Walking{Radius: 500, Speed: 0.1}
	for _, window := range []time.Duration{0, time.Hour} {
		for criteria, want := range map[pareto.Criteria]pareto.Limit{2<<pareto.Foot - 1: pareto.CounterLimit, 1 << pareto.Foot: ""} {
			set, err := engine.NewPlanner(timetable).TradeOffs(t.Context(), q, pareto.Options{Criteria: criteria, Window: window}, nil)
			if err != nil || set.Stopped != want || len(set.Journeys) != 1 || pareto.Foot.Count(set.Journeys[0], false) != 270 {
				t.Errorf("with a window of %v: got %s and %q (%v)", window, line(set.Journeys...), set.Stopped, err)
			}
		}
	}
}
