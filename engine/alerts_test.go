package engine_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"perron/data"
	"perron/engine"
)

func TestAnAlertOfNoServiceCancelsItsTrip(t *testing.T) {
	const runs, gone = "08:25 08:25", "08:45 08:25"
	for alert, want := range map[string]string{
		"{trip: {id: '2'}}]": gone, "{trip: {id: '2', date: '20270114'}}]": "08:25 08:45", "{trip: {route: '2', start: '08:25:00'}}]": gone,
		"{trip: {id: '2'}}], 'activePeriod': [{'start': @06:00}]":                 "08:45 08:45",
		"{trip: {id: '2'}}], 'activePeriod': [{'start': @06:00, 'end': @09:00}]":  gone,
		"{trip: {id: '2', date: '20270113'}}], 'activePeriod': [{'end': @08:00}]": runs,
		"{trip: {id: '2'}, at: 'Z'}]":                                             runs, "{trip: {id: '2'}, route: '1'}]": runs, "{route: '2'}]": runs, "{trip: {route: '2'}}]": runs,
	} {
		var got []string
		for _, day := range []string{"2027-01-13", "2027-01-14"} {
			reply := hub.onLive(t, engine.Request{}, "C Z "+day+" 08:00", expanded("alert", "'effect': 'NO_SERVICE', 'informedEntity': ["+alert), updates("trip: {id: '2'}, delay: 0"))
			got = append(got, reply.Journeys[0].Depart().Format("15:04"))
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: got %q, want %s", alert, got, want)
		}
	}
	extra := updates("trip: {id: 'x', is: 8}, stops: [{at: 'D', dep: {time: @08:35}}, {at: 'A', arr: {time: @08:50}}]")
	for effect, want := range map[string]int{"NO_SERVICE": 0, "DETOUR": 1} {
		alert := expanded("alert", "'effect': '"+effect+"', 'informedEntity': [{trip: {id: 'x'}}]")
		if got := hub.onLive(t, engine.Request{}, "D A 08:00", alert, extra).Journeys; len(got) != want {
			t.Errorf("%s: got %s", effect, line(got...))
		}
	}
}

func TestAnAlertFindsATripOfSNCBByItsStem(t *testing.T) {
	alert := expanded("alert", "'informedEntity': [{trip: {id: '"+stem+"1:20271210'}}, {trip: {id: '"+stem+"2:20271210'}}]")
	for query, want := range map[string]int{"A B 07:55": 1, "C D 07:55": 0} {
		if got := sncb.onLive(t, engine.Request{}, query, alert).Journeys[0].Alerts(); len(got) != want {
			t.Errorf("%s: got %+v", query, got)
		}
	}
}

func TestAlertsThatAreLeftOutAreCounted(t *testing.T) {
	for count, want := range map[int]string{60: "alert 59", 130: "30 more alerts are not shown"} {
		var all []string
		for i := range count {
			all = append(all, fmt.Sprintf("'informedEntity': [{route: '1'}], 'headerText': {'translation': [{'text': 'alert %d'}]}", i))
		}
		alerts := hub.onLive(t, engine.Request{}, "A D 07:55", expanded("alert", slices.Concat(all, all)...)).Journeys[0].Alerts()
		if last := alerts[len(alerts)-1]; last != (data.Alert{Header: want}) {
			t.Errorf("of %d, the last of %d is %+v", count, len(alerts), last)
		}
	}
}
