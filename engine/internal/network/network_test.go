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
	n := New(timetable)
	if err := n.useWalking(t.Context(), data.DefaultWalking(), false); err != nil {
		t.Fatal(err)
	}
	return n
}

// someHour is 08:00 in Brussels on 2027-01-13.
const someHour = 1799823600 / HourLength

func TestOnlyTheHoursUsedLastAreKept(t *testing.T) {
	n := demo(t)
	first := hourKey{graph: n.graphs.planned[variant{}], number: someHour}
	favourite := n.hour(first, 0)
	for k := range 5 * mostHours {
		n.hour(first, 1+k)
		if n.hour(first, 0) != favourite || len(n.hours) > mostHours {
			t.Fatalf("after %d hours, %d are kept", k, len(n.hours))
		}
	}
	if len(favourite.connections) == 0 {
		t.Error("the hour is empty")
	}
}

func BenchmarkHour(b *testing.B) {
	n := demo(b)
	for b.Loop() {
		n.builders[0].build(hourKey{graph: n.graphs.planned[variant{}], number: someHour})
	}
}
