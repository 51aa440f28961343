package engine_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
	"time"

	"perron/data"
	"perron/engine"
	"perron/engine/journey"
	"perron/engine/pareto"
)

// countrySide is the number of stops along each side of the country.
const countrySide = 49

// country is a grid of stops, with a bus or tram along each row and column, and a train along every
// eighth row and column. Some changes are timed, some lines lead into others, and riders pass through some calls.
// The country is too large for the naive router, and large enough for the speed-ups that only long scans use.
func country(r *rand.Rand) map[string]string {
	var stops, trips, times, frequencies, transfers strings.Builder
	for i := range countrySide * countrySide {
		fmt.Fprintf(&stops, "S%d,%v,%v\n", i, 50+0.005*float64(i/countrySide)+0.002*r.Float64(), 4+0.008*float64(i%countrySide))
		if i%3 == 0 {
			fmt.Fprintf(&transfers, "S%d,S%d,2,%d\n", i, (i+2)%(countrySide*countrySide), 60*r.IntN(5)) // one way only
		} else if i%20 == 1 {
			fmt.Fprintf(&transfers, "S%d,S%d,1\n", i, (i+r.IntN(2)*r.IntN(400))%(countrySide*countrySide))
		}
	}
	var ids []string
	addLine := func(mode string, first, stride, calls int) {
		for _, way := range [][2]int{{first, stride}, {first + (calls-1)*stride, -stride}} {
			id, at := fmt.Sprint(mode, way[0], "+", way[1]), 0
			ids = append(ids, id)
			if r.IntN(4) == 0 {
				fmt.Fprintf(&transfers, ",,4,,%s,%s\n", id, ids[r.IntN(len(ids))]) // a link to any trip, wherever the trip starts
			}
			fmt.Fprintf(&trips, "%s,%s,all\n", id, mode)
			fmt.Fprintf(&frequencies, "%s,%s,%s,%d\n", id, clock(6*3600+60*r.IntN(60)), clock(20*3600), 300*(1+r.IntN(4)))
			passing, longestHop := r.IntN(2), 2+r.IntN(8)
			for k := range calls {
				fmt.Fprintf(&times, "%s,%d,S%d,%s,%[4]s,%d,%d\n", id, k, way[0]+k*way[1], clock(at), passing*(r.IntN(7)/5), passing*(r.IntN(7)/5))
				at += 60 * r.IntN(longestHop)
			}
		}
	}
	for i := range countrySide {
		addLine("bus", i*countrySide, 1, countrySide)
		addLine([]string{"bus", "tram"}[i%2], i, countrySide, countrySide)
		if i%8 == 0 {
			addLine("train", i*countrySide, 4, countrySide/4+1)
			addLine("train", i, 4*countrySide, countrySide/4+1)
		}
	}
	return map[string]string{
		"agency":         "agency_timezone\nUTC\n",
		"routes":         "route_id,route_type\nbus,3\ntram,0\ntrain,2\n",
		"calendar_dates": "service_id,date,exception_type\nall,20270113,1\nall,20270114,1\n",
		"stops":          "stop_id,stop_lat,stop_lon\n" + stops.String(),
		"trips":          "trip_id,route_id,service_id\n" + trips.String(),
		"stop_times":     "trip_id,stop_sequence,stop_id,arrival_time,departure_time,pickup_type,drop_off_type\n" + times.String(),
		"transfers":      "from_stop_id,to_stop_id,transfer_type,min_transfer_time,from_trip_id,to_trip_id\n" + transfers.String(),
		"frequencies":    "trip_id,start_time,end_time,headway_secs\n" + frequencies.String(),
	}
}

func TestTheSpeedUpsChangeNoAnswer(t *testing.T) {
	t.Parallel()
	r := rand.New(rand.NewPCG(1, 4))
	timetable := load(t, country(r))
	oneEnded, twoEnded := engine.NewPlanner(timetable), engine.NewPlanner(timetable)
	oneEnded.SetLargeSearch(math.MaxInt)
	for i := range 2 * *worlds / 5 {
		twoEnded.SetLargeSearch(r.IntN([]int{2000, 400}[i%2])) // with the lower threshold, the guide starts sooner
		stops := r.Perm(timetable.NumStops())
		q := journey.Query{
			From: data.End{Stops: []data.StopIndex{data.StopIndex(stops[0])}}, To: data.End{Stops: []data.StopIndex{data.StopIndex(stops[1])}},
			At: instant(12*3600 + r.IntN(10*3600)), ArriveBy: i%4 == 0,
		}
		if i%5 == 1 {
			q.Needs.Via.Place = data.End{Stops: []data.StopIndex{data.StopIndex(stops[2])}}
			q.At = instant(8*3600 + r.IntN(3*3600))
			if q.ArriveBy { // the first day has no service before 06:00
				q.At = q.At.Add(8 * time.Hour)
			}
		}
		o := pareto.Options{Criteria: pareto.Criteria(0).With(pareto.Rides).With(pareto.Tram), Slack: time.Duration(r.IntN(5)) * 20 * time.Minute}
		wantJourneys, wantSet := answers(t, oneEnded, q, o)
		journeys, set := answers(t, twoEnded, q, o)
		if !reflect.DeepEqual(journeys, wantJourneys) || !reflect.DeepEqual(set, wantSet) {
			t.Fatalf("%+v:\n got %v, %v\nwant %v, %v", q, journeys, set, wantJourneys, wantSet)
		}
		best := map[bool]time.Time{false: journeys[0].Arrive(), true: journeys[0].Depart()}[q.ArriveBy]
		if plain, err := oneEnded.PlainArrival(t.Context(), q); !plain.Equal(best) && !q.Needs.Via.IsSet() { // the plain scan knows nothing of a via
			t.Fatalf("%+v: got %s, where a plain scan gives %v (%v)", q, line(journeys[0]), plain, err)
		}
		for _, j := range set.Journeys {
			if !q.ArriveBy && j.Arrive().Equal(journeys[0].Arrive()) && j.Rides() < journeys[0].Rides() {
				t.Errorf("%+v: %d rides, where %d arrive as early", q, journeys[0].Rides(), j.Rides())
			}
		}
	}
}

func answers(t *testing.T, p *engine.Planner, q journey.Query, o pareto.Options) ([]journey.Journey, pareto.Set) {
	t.Helper()
	journeys, err := p.Journeys(t.Context(), q, 2)
	if err != nil || len(journeys) == 0 {
		t.Fatalf("%+v: %v, %v", q, journeys, err)
	}
	set, err := p.TradeOffs(t.Context(), q, o, nil)
	if err != nil || set.Stopped != "" {
		t.Fatalf("%+v: %v, %v", q, set.Stopped, err)
	}
	return journeys, set
}
