package engine_test

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"perron/data"
	"perron/engine"
	"perron/engine/journey"
	"perron/engine/pareto"
)

// shorthand expands the abbreviations that these tests use in their messages.
var shorthand = strings.NewReplacer(
	"trip:", `"trip":`, "stops:", `"stopTimeUpdate":`, "id:", `"tripId":`, "route:", `"routeId":`, "is:", `"scheduleRelationship":`,
	"date:", `"startDate":`, "start:", `"startTime":`, "way:", `"directionId":`, "seq:", `"stopSequence":`, "at:", `"stopId":`,
	"arr:", `"arrival":`, "dep:", `"departure":`, "delay:", `"delay":`, "time:", `"time":`, "'", `"`,
)

var clockTime = regexp.MustCompile(`@\d\d:\d\d`)

// expanded returns a message of 07:50 with some entities of one kind. @08:10 is that time in Brussels, on the date that ask assumes.
func expanded(kind string, entities ...string) string {
	for i := range entities {
		entities[i] = fmt.Sprintf(`{%q: {%s}}`, kind, entities[i])
	}
	text := shorthand.Replace(`{"header": {"timestamp": @07:50}, "entity": [` + strings.Join(entities, ",") + "]}")
	return clockTime.ReplaceAllStringFunc(text, func(clock string) string {
		at, _ := time.Parse("2006-01-02 @15:04 -07", "2027-01-13 "+clock+" +01")
		return fmt.Sprint(at.Unix())
	})
}

func updates(all ...string) string { return expanded("tripUpdate", all...) }

// hub has a bus that meets two trams. Its calls have the sequences 2, 4, 6 and so on.
var hub = scenario{trips: []string{"1 bus A 8:00 B 8:10 C 8:20 D 8:30", "2 tram C 8:25 Z 8:40", "3 tram C 8:45 Z 9:00"}}

func (s scenario) with(files map[string]string) scenario {
	s.files = files
	return s
}

// station has a train whose middle call is at the first of three platforms.
var station = scenario{trips: []string{"1 train A 8:00 P1 8:10 Z 8:20"}, files: map[string]string{"stops": `stop_id,stop_name,stop_lat,stop_lon,location_type,parent_station,platform_code
A,A,50,4,,,
P,P,51,4,1,,
P1,P,51,4,,P,1
P2,P,51,4,,P,2
P3,P,51,4,,P,
Z,Z,52,4,,,
`}}

// stem starts a trip id of SNCB's form.
const stem = "88____:007::8811111:8822222:2:83"

// sncb is a test feed whose trip ids have SNCB's form.
// The train from A to B has a trip id for each day.
// The two trains from C to D have trip ids that differ only by a suffix.
var sncb = scenario{
	trips: []string{
		stem + "1:20270113 train A 8:00 B 8:30", stem + "1:20270114 train A 8:00 B 8:30",
		stem + "2:20270113 train C 8:00 D 8:30", stem + "2:20270113:1 train C 9:00 D 9:30", "bus:20270113 bus E 8:00 F 8:30",
	},
	files: map[string]string{"calendar_dates": "service_id,date,exception_type\n" + stem + "1:20270113,20270113,1\n" + stem + "1:20270114,20270114,1\n" +
		stem + "2:20270113,20270113,1\n" + stem + "2:20270113:1,20270113,1\nbus:20270113,20270113,1\n"},
}

func TestLiveScenarios(t *testing.T) {
	const asPlanned = "A 08:00 ~1~ D 08:30"
	everyTen := hub.with(map[string]string{"frequencies": "trip_id,start_time,end_time,headway_secs\n1,8:00,8:30,600\n"})
	twoWays := hub.with(map[string]string{"trips": "trip_id,route_id,service_id,direction_id\n1,1,1,0\n2,2,2,1\n3,3,3,1\n"})
	through := scenario{trips: []string{"1 train#b A 8:00 B 8:10", "2 train#b B 8:11 C 8:30"}}
	for name, c := range map[string]struct {
		scenario
		updates []string
		ignored int
		want    map[string]string
	}{
		"a date says which day's run": {
			hub, []string{"trip: {id: '1', date: '20270114'}, delay: 120"}, 0,
			map[string]string{"A D 07:55": asPlanned, "A D 2027-01-14 07:55": "A 08:02 ~1~ D 08:32"},
		},
		"with no date, a run over 12 hours away is not meant": {
			scenario{trips: []string{"1 bus A 20:00 D 20:30"}, files: map[string]string{"calendar_dates": "service_id,date,exception_type\n1,20270113,1\n"}},
			[]string{"trip: {id: '1'}, delay: 120"}, 1, map[string]string{"A D 07:55": "A 20:00 ~1~ D 20:30"},
		},
		"a trip from frequencies needs its start": {
			everyTen, []string{"trip: {id: '1', start: '08:10:00'}, delay: 120", "trip: {id: '1'}, delay: 60", "trip: {id: '1', start: '08:11:00'}, delay: 60"}, 2,
			map[string]string{"A D 07:55": asPlanned, "A D 08:05": "A 08:12 ~1~ D 08:42"},
		},
		"with no id, the route, the direction, the start and the date name a run": {
			twoWays, []string{"trip: {route: '1', way: 0, start: '08:00:00', date: '20270113'}, delay: 120", "trip: {route: '2', way: 0, start: '08:25:00'}, delay: 60"}, 1,
			map[string]string{"A Z 07:55": "A 08:02 ~1~ C 08:22 ~2~ Z 08:40"},
		},
		"a later update replaces an earlier one": {
			hub, []string{"trip: {id: '1', is: 3}", "trip: {id: '1'}, stops: [{seq: 8, arr: {delay: 60}}]", "trip: {id: '2'}, delay: 600", "trip: {id: '2'}"}, 0,
			map[string]string{"A D 07:55": "A 08:00 ~1~ D 08:31", "C Z 07:55": "C 08:25 ~2~ Z 08:40"},
		},
		"what matches nothing is ignored": {
			hub, []string{"trip: {id: '9'}, delay: 60", "trip: {id: '1', date: 'soon'}, delay: 60", "trip: {id: '1', is: 'NOVEL'}, delay: 60", "trip: {id: '9', is: 3}",
				"trip: {id: '1'}, delay: 60, stops: [{seq: 4, is: 'MOVED'}]"}, 5,
			map[string]string{"A D 07:55": asPlanned},
		},
		"a deleted trip does not run": {
			hub, []string{"trip: {id: '2', is: 'DELETED'}, delay: 60"}, 0, map[string]string{"C Z 08:00": "C 08:45 ~3~ Z 09:00"},
		},
		"a new trip runs through its known stops that have a time": {
			hub, []string{"trip: {id: 'x', route: '2', is: 8}, stops: [{at: 'D', dep: {time: @08:35}}, {at: '?', dep: {time: @08:36}}, {at: 'A', arr: {delay: 0}}, {at: 'Z', arr: {time: @08:38}}]"}, 0,
			map[string]string{"A Z 07:55": "A 08:00 ~1~ D 08:30 ~2~ Z 08:38", "D A 08:00": "none"},
		},
		"an extra trip with an unknown route may be running empty": {
			hub, []string{"trip: {id: 'x', route: 'depot', is: 2}, stops: [{at: 'D', dep: {time: @08:35}}, {at: 'A', arr: {time: @08:50}}]"}, 1,
			map[string]string{"D A 08:00": "none"},
		},
		"an extra trip can be taken back": {
			hub, []string{"trip: {id: 'x', is: 1, start: '08:35:00'}, stops: [{at: 'D', dep: {time: @08:35}}, {at: 'A', arr: {time: @08:50}}]", "trip: {id: 'x', is: 3}"}, 0,
			map[string]string{"D A 08:00": "none"},
		},
		"an added trip that is in the timetable is only updated": {
			hub, []string{"trip: {id: '1', is: 1}, stops: [{at: 'C', arr: {time: @08:22}}]"}, 0, map[string]string{"A D 07:55": "A 08:00 ~1~ D 08:32"},
		},
		"a duplicate runs beside its original, if it has properties": {
			hub, []string{"trip: {id: '1', is: 6}, 'tripProperties': {id: 'x', date: '20270113', start: '09:00:00'}, stops: [{seq: 6, dep: {delay: 60}}]", "trip: {id: '1', is: 6}, delay: 600"}, 1,
			map[string]string{"A D 07:55": asPlanned, "A D 08:05": "A 09:00 ~1~ D 09:31"},
		},
		"a replacement runs in place of its original": {
			hub, []string{"trip: {id: '1', is: 5}, stops: [{at: 'B', dep: {time: @08:12}}, {at: 'Z', arr: {time: @08:33}}]"}, 0,
			map[string]string{"B Z 07:55": "B 08:12 ~1~ Z 08:33", "A D 07:55": "none"},
		},
		"a sequence that contradicts the stop gives way": {
			hub, []string{"trip: {id: '1'}, stops: [{seq: 2, at: 'C', arr: {delay: 180}}]"}, 0, map[string]string{"A B 07:55": "A 08:00 ~1~ B 08:10", "A D 07:55": "A 08:00 ~1~ D 08:33"},
		},
		"a stop is the next one after the last that matched": {
			scenario{trips: []string{"1 bus A 8:00 B 8:10 A 8:20 D 8:30"}}, []string{"trip: {id: '1'}, stops: [{at: 'B', dep: {delay: 0}}, {at: 'A', dep: {delay: 120}}]"}, 0,
			map[string]string{"A B 07:55": "A 08:00 ~1~ B 08:10", "A D 08:05": "A 08:22 ~1~ D 08:32"},
		},
		"another platform, or the station, names a call": {
			station, []string{"trip: {id: '1'}, stops: [{at: 'P2', arr: {delay: 60}}]", "trip: {id: '1', date: '20270114'}, stops: [{at: 'P', arr: {delay: 120}}]"}, 0,
			map[string]string{"A Z 07:55": "A 08:00 ~1~ Z 08:21", "A Z 2027-01-14 07:55": "A 08:00 ~1~ Z 08:22"},
		},
		"the trip's own delay holds until a call has one": {
			hub, []string{"trip: {id: '1'}, delay: 300, stops: [{seq: 6, arr: {delay: 60}, dep: {delay: 120}}]"}, 0,
			map[string]string{"A C 07:55": "A 08:05 ~1~ C 08:21", "C D 07:55": "C 08:22 ~1~ D 08:32"},
		},
		"no data ends a delay": {
			hub, []string{"trip: {id: '1'}, delay: 300, stops: [{seq: 6, is: 'NO_DATA', arr: {delay: 900}}]"}, 0, map[string]string{"B D 07:55": "B 08:15 ~1~ D 08:30"},
		},
		"the calls before an early one are lowered": {
			hub, []string{"trip: {id: '1'}, stops: [{seq: 6, arr: {time: @08:07}}]"}, 0, map[string]string{"B D 07:55": "B 08:07 ~1~ D 08:17", "A B 07:55": "A 08:00 ~1~ B 08:07"},
		},
		"a time that nobody can believe gives way to the delay": {
			hub, []string{"trip: {id: '1'}, stops: [{seq: 2, dep: {time: 0, delay: 60}}, {seq: 8, arr: {time: 12345, delay: 120}}]"}, 0, map[string]string{"A D 07:55": "A 08:01 ~1~ D 08:32"},
		},
		"a time may be in milliseconds": {
			hub, []string{"trip: {id: '1'}, stops: [{seq: 8, arr: {time: @08:33000}}]"}, 0, map[string]string{"A D 07:55": "A 08:00 ~1~ D 08:33"},
		},
		"riders stay seated while the second run does not leave first": {
			through, []string{"trip: {id: '1'}, delay: 60", "trip: {id: '1', date: '20270114'}, delay: 120", "trip: {id: '2', date: '20270114'}, delay: 0"}, 0,
			map[string]string{"A C 07:55": "A 08:01 ~1~ B 08:11 =2= C 08:30", "A C 2027-01-14 07:55": "none"},
		},
		"a late vehicle holds up the runs that it goes on as, and no data is no news": {
			scenario{trips: append(slices.Clip(through.trips), "3 train#b C 8:35 D 8:50", "4 train#b D 9:00 E 9:10")},
			[]string{"trip: {id: '1'}, delay: 600", "trip: {id: '3'}, stops: [{seq: 2, is: 'NO_DATA'}]"}, 0,
			map[string]string{"A E 07:55": "A 08:10 ~1~ B 08:20 =2= C 08:39 =3= D 08:54 =4= E 09:10", "B C 08:15": "B 08:20 ~2~ C 08:39"},
		},
		"a run into which two lead waits for neither": {
			scenario{
				trips: []string{"1 train A 8:00 B 8:10", "2 train B 8:11 C 8:30", "3 train X 8:00 B 8:09"},
				files: map[string]string{"transfers": "transfer_type,from_trip_id,to_trip_id\n4,1,2\n4,3,2\n"},
			},
			[]string{"trip: {id: '1'}, delay: 600"}, 0, map[string]string{"X C 07:55": "X 08:00 ~3~ B 08:09 =2= C 08:30", "A C 07:55": "none"},
		},
		"an id of SNCB's form names the one trip of the day that has its stem": {
			sncb, []string{"trip: {id: 'gt:nmbssncb:" + stem + "1:20271210:1', date: '20270113'}, stops: [{seq: 4, at: 'gs:nmbssncb:B', arr: {delay: 420}}]",
				"trip: {id: '" + stem + "1:20270113', date: '20270114'}, delay: 60"}, 0,
			map[string]string{"A B 07:55": "A 08:00 ~" + stem + "1:20270113~ B 08:37", "A B 2027-01-14 07:55": "A 08:01 ~" + stem + "1:20270114~ B 08:31"},
		},
		"a stem that two trips of the day have names neither, and other ids have no stem": {
			sncb, []string{"trip: {id: '" + stem + "2:20271210'}, delay: 60", "trip: {id: 'bus:20271210'}, delay: 60", "trip: {id: '" + stem + "2:20270113:1'}, delay: 120"}, 2,
			map[string]string{"C D 07:55": "C 08:00 ~" + stem + "2:20270113~ D 08:30", "C D 08:05": "C 09:02 ~" + stem + "2:20270113:1~ D 09:32"},
		},
		"an extra run may have only scheduled times, which delays then move": {
			hub, []string{"trip: {id: 'x', route: '2', is: 8}, stops: [{at: 'D', is: 2, dep: {'scheduledTime': @08:35}}, " +
				"{at: 'B', arr: {'scheduledTime': @08:40, delay: 120}}, {at: 'A', arr: {'scheduledTime': @08:50}}]"}, 0,
			map[string]string{"D A 08:00": "D 08:35 ~2~ A 08:52"},
		},
		"an update may forbid getting on or off": {
			hub, []string{"trip: {id: 'x', is: 8}, stops: [{at: 'D', dep: {time: @08:35}, 'stopTimeProperties': {'pickupType': 'NONE'}}, {at: 'A', arr: {time: @08:50}}]",
				"trip: {id: '1'}, stops: [{seq: 4, 'stopTimeProperties': {'dropOffType': 1}}]"}, 0,
			map[string]string{"D A 08:00": "none", "A B 07:55": "none", "B D 07:55": "B 08:10 ~1~ D 08:30"},
		},
		"a rule for a route binds its extra trips": {
			hub.with(map[string]string{"transfers": "from_stop_id,to_stop_id,transfer_type,from_route_id\nC,C,3,1\n"}),
			[]string{"trip: {id: 'x', route: '1', is: 1}, stops: [{at: 'A', dep: {time: @08:05}}, {at: 'C', arr: {time: @08:15}}]"}, 0,
			map[string]string{"A C 07:55": "A 08:05 ~1~ C 08:15", "A Z 07:55": "none"},
		},
		"a rule for two trips binds once a delay makes it matter": {
			hub.with(map[string]string{"transfers": "from_stop_id,to_stop_id,transfer_type,from_trip_id,to_trip_id\nC,C,1,1,2\n"}), []string{"trip: {id: '1'}, delay: 300"}, 0,
			map[string]string{"A Z 07:55": "A 08:05 ~1~ C 08:25 ~2~ Z 08:40"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			timetable := c.load(t)
			planner, live := engine.NewPlanner(timetable), liveOf(t, timetable, updates(slices.Clone(c.updates)...))
			if r := live.Reports()[0]; r.Ignored != c.ignored || r.Applied != len(c.updates)-c.ignored {
				t.Errorf("got %+v", r)
			}
			for query, want := range c.want {
				q := ask(t, timetable, query)
				q.Live, q.Horizon = live, 20*time.Hour
				if journeys, err := planner.Journeys(t.Context(), q, 1); line(journeys...) != want || err != nil {
					t.Errorf("%s:\n got %s (%v)\nwant %s", query, line(journeys...), err, want)
				}
			}
		})
	}
}

// onLive returns the answer to a request on a scenario with some messages.
func (s scenario) onLive(t *testing.T, r engine.Request, query string, messages ...string) engine.Reply {
	t.Helper()
	timetable := s.load(t)
	r.Query, r.Count = ask(t, timetable, query), cmp.Or(r.Count, 1)
	r.Query.Live = liveOf(t, timetable, messages...)
	reply := engine.NewPlanner(timetable).Answer(t.Context(), r, nil)
	if reply.Err != nil {
		t.Fatal(reply.Err)
	}
	return reply
}

func TestAnExtraTripWithNoRouteTakesTheCommonestMode(t *testing.T) {
	message := updates("trip: {is: 1}, stops: [{at: 'D', dep: {time: @08:35}}, {at: 'A', arr: {time: @08:50}}]")
	ride := hub.onLive(t, engine.Request{}, "D A 08:00", message).Journeys[0].Legs[0]
	if ride.Mode != data.Tram || !ride.Extra || ride.Trip.Line.Name != "extra" || ride.Trip.Headsign != "A" {
		t.Errorf("got %+v", ride)
	}
}

func TestAChangeOfPlatformIsShown(t *testing.T) {
	for update, want := range map[string]string{
		"{at: 'P2'}": "P1 2, not 1", "{seq: 4, 'stopTimeProperties': {'assignedStopId': 'P2'}}": "P1 2, not 1",
		"{at: 'P1'}": "P1 1", "{at: 'P3'}": "P1 1", "{seq: 4, 'stopTimeProperties': {'assignedStopId': 'Z'}}": "P1 1",
	} {
		ride := station.onLive(t, engine.Request{}, "P Z 07:55", updates("trip: {id: '1'}, stops: ["+update+"]")).Journeys[0].Legs[0]
		got := ride.From.ID + " " + ride.From.Platform
		if ride.FromNews.Moved {
			got += ", not " + ride.FromNews.ScheduledPlatform
		}
		if got != want {
			t.Errorf("%s: got %s", update, got)
		}
	}
}

func TestAnAlertForTheNewPlatformIsShown(t *testing.T) {
	moved, closed := updates("trip: {id: '1'}, stops: [{at: 'P2'}]"), expanded("alert", "'informedEntity': [{at: 'P2'}]")
	if alerts := station.onLive(t, engine.Request{}, "P Z 07:55", moved, closed).Journeys[0].Alerts(); len(alerts) != 1 {
		t.Errorf("got %+v", alerts)
	}
}

func TestOnTimeIsNotNoNews(t *testing.T) {
	message := updates("trip: {id: '1'}, stops: [{seq: 4, dep: {delay: 0}}, {seq: 8, is: 2}]")
	ride := hub.onLive(t, engine.Request{}, "A D 07:55", message).Journeys[0].Legs[0]
	if got := []bool{ride.FromNews.Predicted, ride.Via[0].News.Predicted, ride.Via[1].News.Predicted, ride.ToNews.Predicted}; !slices.Equal(got, []bool{false, true, true, false}) {
		t.Errorf("got %v", got)
	}
	if other := hub.onLive(t, engine.Request{}, "C Z 07:55", message).Journeys[0].Legs[0]; other.FromNews != nil {
		t.Errorf("got %+v", other.FromNews)
	}
}

func TestABoardShowsWhatWillNotLeave(t *testing.T) {
	for update, want := range map[string]string{
		"trip: {id: '1'}, delay: 600":                                     "08:25 2 Z, 08:30 1 D",
		"trip: {id: '1', is: 3}, delay: 600":                              "08:20 1 D cancelled, 08:25 2 Z",
		"trip: {id: '1', is: 7}":                                          "08:25 2 Z, 08:45 3 Z",
		"trip: {id: '1'}, stops: [{seq: 6, is: 1}]":                       "08:20 1 D cancelled, 08:25 2 Z",
		"trip: {id: '1'}, stops: [{seq: 8, is: 1}]":                       "08:20 1 D cancelled, 08:25 2 Z",
		"trip: {id: '1'}, stops: [{seq: 4, is: 1}]":                       "08:20 1 D, 08:25 2 Z",
		"trip: {id: '3', is: 3}":                                          "08:20 1 D, 08:25 2 Z",
		"trip: {id: '1', is: 5}, stops: [{at: 'C', dep: {time: @08:21}}]": "08:20 1 D, 08:25 2 Z",
	} {
		var got []string
		for _, ride := range hub.onLive(t, engine.Request{Kind: engine.Departures, Count: 2}, "C Z 08:00", updates(update)).Departures {
			got = append(got, ride.Depart.Format("15:04 ")+ride.Trip.ID+" "+ride.To.ID+map[bool]string{true: " cancelled"}[ride.Cancelled])
		}
		if strings.Join(got, ", ") != want {
			t.Errorf("%s: got %q", update, got)
		}
	}
	short := hub.onLive(t, engine.Request{Kind: engine.Departures}, "A Z 08:00", updates("trip: {id: '1'}, stops: [{seq: 8, is: 1}]")).Departures[0]
	if !short.CutShort || short.To.ID != "C" {
		t.Errorf("got %+v", short)
	}
}

func TestAnAlertMatchesInAllThatItNames(t *testing.T) {
	net := hub.with(map[string]string{
		"agency": "agency_id,agency_name,agency_timezone\nb,Buses,Europe/Brussels\nt,Trams,Europe/Brussels\n",
		"routes": "route_id,agency_id,route_type\n1,b,700\n2,t,0\n3,t,0\n",
		"trips":  "trip_id,route_id,service_id,direction_id\n1,1,1,0\n2,2,2,1\n3,3,3,1\n",
	})
	for selector, want := range map[string]string{
		"{route: '1'}": "1", "{route: '3'}": "", "{route: '9'}": "", "{}": "",
		"{'routeType': 0}": "2", "{'routeType': 700, 'agencyId': 'b'}": "1", "{'routeType': 700, 'agencyId': 't'}": "",
		"{at: 'C'}": "1 2", "{at: 'B'}": "", "{at: 'C', route: '2'}": "2", "{at: 'A', route: '2'}": "",
		"{route: '2', way: 1}": "2", "{route: '2', way: 0}": "", "{route: '1'}, {at: 'Z'}": "1 2",
		"{trip: {id: '2'}}": "2", "{trip: {id: '2', date: '20270113'}}": "2", "{trip: {id: '2', date: '20270114'}}": "",
		"{trip: {route: '2', start: '08:25:00'}}": "2", "{trip: {route: '2', start: '08:26:00'}}": "",
		"{'agencyId': 't'}": "Trams", "{'agencyId': 't'}, {route: '2'}": "Trams", "{'agencyId': 'x'}": "",
		"{at: 'C'}], 'activePeriod': [{'end': @08:00}, {'start': @08:21}": "2",
		"{at: 'C'}], 'activePeriod': [{'start': @08:05, 'end': @08:25}":   "1",
		"{'agencyId': 't'}], 'activePeriod': [{'start': @12:00}":          "",
	} {
		reply := net.onLive(t, engine.Request{}, "A Z 07:55", expanded("alert", "'informedEntity': ["+selector+"]"))
		var got []string
		for _, leg := range reply.Journeys[0].Legs {
			for range leg.Alerts {
				got = append(got, leg.Trip.ID)
			}
		}
		for _, alert := range reply.Alerts {
			got = append(got, alert.Operator)
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: got %q, want %q", selector, got, want)
		}
	}
	board := net.onLive(t, engine.Request{Kind: engine.Departures}, "A Z 07:55", expanded("alert", "'informedEntity': [{at: 'D'}]", "'informedEntity': [{at: 'A'}], 'effect': 9"))
	if alerts := board.Departures[0].Alerts; len(alerts) != 1 || alerts[0].Header != "stop moved" {
		t.Errorf("the departure has %+v", alerts)
	}
}

func TestAReviewSaysWhyAJourneyFails(t *testing.T) {
	timetable := hub.load(t)
	planner, q := engine.NewPlanner(timetable), ask(t, timetable, "A Z 07:58")
	planned, err := planner.Journeys(t.Context(), q, 1)
	if err != nil {
		t.Fatal(err)
	}
	type failure struct {
		cause journey.Cause
		trip  string
		by    time.Duration
	}
	for update, want := range map[string]failure{
		"trip: {id: '1'}, delay: 180":               {},
		"trip: {id: '1'}, delay: 240":               {journey.TooTight, "2", time.Minute},
		"trip: {id: '1'}, delay: 360":               {journey.Missed, "2", time.Minute},
		"trip: {id: '1'}, delay: -180":              {journey.LeavesEarly, "1", time.Minute},
		"trip: {id: '2', is: 3}":                    {journey.Cancelled, "2", 0},
		"trip: {id: '1'}, stops: [{seq: 2, is: 1}]": {journey.NoBoarding, "1", 0},
		"trip: {id: '1'}, stops: [{seq: 6, is: 1}]": {journey.NoAlighting, "1", 0},
	} {
		q.Live = liveOf(t, timetable, updates(update))
		review, err := planner.Review(t.Context(), q, planned[0])
		var got failure
		if f := review.Failure; f != nil {
			got = failure{f.Cause, f.Ride.Trip.ID, f.By}
		}
		if got != want || err != nil {
			t.Errorf("%s: got %+v (%v)", update, got, err)
		}
	}
	q = ask(t, timetable, "A Z 08:41")
	q.ArriveBy, q.Live = true, liveOf(t, timetable, updates("trip: {id: '2'}, delay: 180"))
	if review, err := planner.Review(t.Context(), q, planned[0]); err != nil || review.Failure.Cause != journey.ArrivesLate || review.Failure.By != 2*time.Minute {
		t.Errorf("got %+v (%v)", review.Failure, err)
	}
}

func TestTheLastConnectionOfTheDayIsMarked(t *testing.T) {
	for _, c := range []struct {
		next string
		last bool
	}{
		{"3 tram C 23:55 Z 24:10", false}, {"3 tram C 26:50 Z 27:05", false}, {"3 tram C 5:30 Z 5:45", true}, {"3 tram C 23:40 Y 23:50", true},
	} {
		late := scenario{trips: []string{"1 bus A 23:00 C 23:20", "2 tram C 23:25 Z 23:40", c.next}}
		if fallback := late.onLive(t, engine.Request{Fallbacks: true}, "A Z 22:55").Journeys[0].Legs[1].IfMissed; fallback.Last != c.last {
			t.Errorf("%s: got %+v", c.next, fallback)
		}
	}
}

func TestLiveTimesChangeNeitherTheTimetableNorEachOther(t *testing.T) {
	timetable := hub.load(t)
	planner, q := engine.NewPlanner(timetable), ask(t, timetable, "A Z 07:55")
	late, gone := liveOf(t, timetable, updates("trip: {id: '1'}, delay: 600")), liveOf(t, timetable, updates("trip: {id: '1'}, stops: [{seq: 2, is: 1}]"))
	want := map[*data.Live]string{nil: "A 08:00 ~1~ C 08:20 ~2~ Z 08:40", late: "A 08:10 ~1~ C 08:30 ~3~ Z 09:00", gone: "none"}
	for _, q.Live = range []*data.Live{nil, late, nil, gone, late, gone, nil} {
		if journeys, err := planner.Journeys(t.Context(), q, 1); line(journeys...) != want[q.Live] || err != nil {
			t.Errorf("got %s (%v), want %s", line(journeys...), err, want[q.Live])
		}
	}
	for _, q.Live = range []*data.Live{liveOf(t, hub.load(t)), {}} {
		if _, err := planner.Journeys(t.Context(), q, 1); err == nil || !strings.Contains(err.Error(), "not of this timetable") {
			t.Errorf("got %v", err)
		}
	}
}

// FuzzLive applies any input that parses as a message to a random network, and searches that network.
func FuzzLive(f *testing.F) {
	r := rand.New(rand.NewPCG(5, 10))
	w := randomWorld(r)
	w.crowded = false
	timetable := load(f, w.files())
	for range 8 {
		f.Add([]byte(w.message(w.randomUpdates(r))))
	}
	f.Add([]byte(expanded("alert", "'informedEntity': [{at: 'S1', trip: {id: '1'}}, {'agencyId': 'a'}], 'headerText': {'translation': [{'text': '<b>x</b>'}]}")))
	f.Add([]byte("\x0a\x00\x12\x13\x1a\x11\x0a\x03\x0a\x011\x12\x08\x08\x01\x1a\x02\x08\x3c\x28\x00\x28\x3c"))
	planner := engine.NewPlanner(timetable)
	f.Fuzz(func(t *testing.T, b []byte) {
		message, err := data.ReadMessage(b)
		if err != nil {
			return
		}
		message.Fetched = instant(w.trips[0].calls[0].depart)
		q := journey.Query{At: message.Fetched.Add(-10 * time.Minute), Live: timetable.Live(message)}
		q.From.Stops, q.To.Stops = []data.StopIndex{data.StopIndex(len(b) % 2)}, []data.StopIndex{data.StopIndex(2 + len(b)%(timetable.NumStops()-2))}
		for _, kind := range []engine.Kind{engine.Journeys, engine.TradeOffs, engine.Departures, engine.Reach} {
			q.ArriveBy = len(b)%3 == 0
			reply := planner.Answer(t.Context(), engine.Request{Kind: kind, Query: q, Count: 3, Pareto: pareto.DefaultOptions(), Within: time.Hour, Fallbacks: true}, nil)
			if reply.Err != nil {
				t.Fatal(reply.Err)
			}
			for _, j := range slices.Concat(reply.Journeys, reply.TradeOffs.Journeys) {
				if review, err := planner.Review(t.Context(), q, j); err != nil || review.Failure != nil || line(review.Journey) != line(j) {
					t.Fatalf("on its own times, %s becomes %s: %+v (%v)", line(j), line(review.Journey), review.Failure, err)
				}
			}
		}
	})
}
