package when

import (
	"testing"
	"time"
	_ "time/tzdata"
)

var texts = map[string]string{
	"": "03-13 10:30:15+01", "now": "03-13 10:30:15+01", "+20m": "03-13 10:50:15+01", "+1h30": "03-13 12:00:15+01", "-2d": "03-11 10:30:15+01",
	"8:05": "03-13 08:05:00+01", "8h05": "03-13 08:05:00+01", "0805": "03-13 08:05:00+01", "805": "03-13 08:05:00+01", "8": "03-13 08:00:00+01",
	"5pm": "03-13 17:00:00+01", "12:15 AM": "03-13 00:15:00+01", "24:00": "03-14 00:00:00+01",
	"tomorrow 7:45": "03-14 07:45:00+01", "7:45 Tomorrow": "03-14 07:45:00+01", "sat 9:00": "03-16 09:00:00+01", "wednesday at 9": "03-13 09:00:00+01",
	"03/04/2019 8:00": "04-03 08:00:00+02", "3/4 8:00": "04-03 08:00:00+02", "2019-04-03": "04-03 10:30:15+02",
	"2019-03-13 08:00:09": "03-13 08:00:09+01", "2019-03-13T08:00": "03-13 08:00:00+01", "2019-03-13T08:00:00Z": "03-13 09:00:00+01",
	"2019-03-31 02:30": "03-31 03:30:00+02", "2019-10-27 02:30": "10-27 02:30:00+02", "2019-10-27 03:30": "10-27 03:30:00+01",
	"07:99": "", "25:00": "", "13pm": "", "03/13/2019 8:00": "", "2019-02-29": "", "soon": "", "+": "", "8:00 9:00": "", "sat sun": "", ",": "",
}

func wednesday(t testing.TB) time.Time {
	zone, err := time.LoadLocation("Europe/Brussels")
	if err != nil {
		t.Fatal(err)
	}
	return time.Date(2019, 3, 13, 10, 30, 15, 0, zone)
}

func TestParse(t *testing.T) {
	for text, want := range texts {
		at, _, err := Parse(text, wednesday(t))
		if got := at.Format("01-02 15:04:05-07"); (err != nil) != (want == "") || err == nil && got != want {
			t.Errorf("%q: got %s (%v), want %q", text, got, err, want)
		}
	}
}

// FuzzParse checks that a time that is accepted means the same when it is written out in full.
func FuzzParse(f *testing.F) {
	for text := range texts {
		f.Add(text)
	}
	now := wednesday(f)
	f.Fuzz(func(t *testing.T, text string) {
		if at, _, err := Parse(text, now); err == nil && at.UTC().Year() >= firstYear && at.UTC().Year() <= 9999 {
			if again, _, err := Parse(at.UTC().Format(time.RFC3339Nano), now); err != nil || !again.Equal(at) {
				t.Errorf("%q is %v, and then %v (%v)", text, at, again, err)
			}
		}
	})
}
