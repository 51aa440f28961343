package data_test

import (
	"fmt"
	"path/filepath"
	"testing"
	"time"

	"perron/data"
)

func readMessage(t *testing.T, text string) *data.Message {
	t.Helper()
	m, err := data.ReadMessage([]byte(text))
	must(t, err)
	return m
}

func TestAMessageBelongsToTheFeedThatKnowsMostOfItsIDs(t *testing.T) {
	other := cleanFeed()
	other["stops.txt"] += "50,Dinant,50.26,4.91,0,,\n"
	timetable := load(t, cleanFeed().writeTo(t, filepath.Join(t.TempDir(), "first")), other.writeTo(t, filepath.Join(t.TempDir(), "second")))
	const update = `{"entity": [{"tripUpdate": {"trip": {"tripId": %q, "startDate": "20190313"}, "stopTimeUpdate": [{"stopId": %q}]}}]}`
	for _, c := range []struct{ trip, stop, meantFor, want string }{
		{"a", "30", "", "first 1 0"}, {"a", "30", "second", "second 1 0"}, {"a", "50", "first", "second 1 0"},
		{"z", "0", "", " 0 1"}, {"z", "0", "second", "second 0 1"},
	} {
		m := readMessage(t, fmt.Sprintf(update, c.trip, c.stop))
		m.Feed = c.meantFor
		if r := timetable.Live(m).Reports()[0]; fmt.Sprint(r.Feed, " ", r.Applied, r.Ignored) != c.want {
			t.Errorf("%+v: got %+v", c, r)
		}
	}
}

// The trip runs from Monday to Friday, so an update with no date matches only if the message's time is on such a day.
func TestAMessagesTimeIsItsHeadersElseItsUpdatesElseWhenItWasFetched(t *testing.T) {
	timetable := load(t, cleanFeed().folder(t))
	wednesday, sunday := time.Date(2019, 3, 13, 7, 0, 0, 0, time.UTC).Unix(), time.Date(2019, 3, 10, 7, 0, 0, 0, time.UTC).Unix()
	for _, c := range []struct{ header, update, fetched, want int64 }{
		{wednesday, sunday, sunday, wednesday}, {sunday, wednesday, wednesday, sunday},
		{0, wednesday, sunday, wednesday}, {0, sunday, wednesday, sunday}, {0, 0, wednesday, wednesday}, {0, 0, sunday, sunday},
	} {
		m := readMessage(t, fmt.Sprintf(`{"header": {"timestamp": %d}, "entity": [{"tripUpdate": {"trip": {"tripId": "a"}, "timestamp": %d}}]}`, c.header, c.update))
		m.Fetched = time.Unix(c.fetched, 0)
		if r := timetable.Live(m).Reports()[0]; r.AsOf.Unix() != c.want || (r.Applied == 1) != (c.want == wednesday) {
			t.Errorf("%+v: got %+v", c, r)
		}
	}
}
