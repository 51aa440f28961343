package notice

import (
	"slices"
	"strings"
	"testing"
	"time"

	"perron/data"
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
