package notice

import (
	"slices"
	"strings"
	"testing"
	"time"

	"perron/data"
	"perron/data/store"
	"perron/engine"
	"perron/engine/journey"
	"perron/engine/pareto"
)

func TestFeedsThatRunOutAreNamed(t *testing.T) {
	day := func(d int) time.Time { return time.Date(2027, 1, d, 12, 0, 0, 0, time.UTC) }
	feeds := []data.Feed{{Name: "daily", Zone: time.UTC}, {Name: "a", Zone: time.UTC, First: day(2), Last: day(20)}, {Name: "b", Zone: time.UTC, First: day(2), Last: day(20)}}
	for _, c := range []struct {
		at, now int
		want    string
	}{
		{12, 12, ""},
		{13, 13, "a, b: service runs out on 2027-01-20, so get a new copy (perron feeds update)"},
		{1, 5, "a, b: 2027-01-01 is not covered, only 2027-01-02 to 2027-01-20"},
		{21, 21, "a, b: has run out; 2027-01-21 is not covered, only 2027-01-02 to 2027-01-20"},
		{10, 21, "a, b: service ran out on 2027-01-20"},
	} {
		if got := strings.Join(slices.Concat(Coverage(feeds, day(c.at), day(c.now)), Expired(feeds, day(c.at), day(c.now))), "\n"); got != c.want {
			t.Errorf("%+v: got %q", c, got)
		}
	}
}

func TestASetSaysHowFarItIsComplete(t *testing.T) {
	hour := func(h int) time.Time { return time.Date(2027, 1, 13, h, 0, 0, 0, time.UTC) }
	journeys := []journey.Journey{{Legs: []journey.Leg{{Depart: hour(9), Arrive: hour(10)}}}}
	for _, c := range []struct {
		until    time.Time
		arriveBy bool
		stopped  pareto.Limit
		want     string
	}{
		{hour(10), false, "", "1 trade-off arriving by 10:00"},
		{hour(10).Add(-time.Second), false, "", "1 trade-off so far"},
		{hour(10).Add(-time.Second), false, pareto.TimeLimit, "1 option, exact only arriving by 09:59"},
		{hour(9), true, "", "1 trade-off leaving from 09:00"},
		{hour(9).Add(time.Second), true, "", "1 trade-off so far"},
	} {
		set := pareto.Set{Journeys: journeys, CompleteUntil: c.until, Stopped: c.stopped}
		if got := Extent(set, engine.Request{Query: journey.Query{At: hour(8), ArriveBy: c.arriveBy}}); got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}

func TestOverAFifthIgnoredAndARefusedKeyAreTroubles(t *testing.T) {
	source := func(name string, applied int) store.Source {
		return store.Source{Name: name, Report: &data.Report{Applied: applied, Ignored: 20}}
	}
	got := Troubles(store.News{Sources: []store.Source{source("fifth", 80), source("more", 79)}, Quota: store.Quota{KeyRefused: true}})
	if len(got) != 2 || got[0] != "live times from more: no run matches 20 of its 99 updates" || got[1] != keyRefused {
		t.Errorf("got %q", got)
	}
}
