package network

import (
	"testing"

	"perron/data"
)

func demo(t testing.TB) *Network {
	t.Helper()
	timetable, err := data.Load(t.Context(), data.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return New(timetable)
}

// someHour is 08:00 in Brussels on 2027-01-13.
const someHour = 1799823600 / HourLength

func TestOnlyTheHoursUsedLastAreKept(t *testing.T) {
	n := demo(t)
	favourite := n.hour(hourKey{number: someHour, block: 120})
	for k := range int64(5 * mostHours) {
		n.hour(hourKey{number: someHour + 1 + k, block: 120})
		if n.hour(hourKey{number: someHour, block: 120}) != favourite || len(n.hours) > mostHours {
			t.Fatalf("after %d hours, %d are kept", k, len(n.hours))
		}
	}
	if len(favourite.Connections) == 0 {
		t.Error("the hour is empty")
	}
}

func BenchmarkHour(b *testing.B) {
	n := demo(b)
	for b.Loop() {
		n.builders[0].build(n, hourKey{number: someHour, block: 120})
	}
}
