package network

import (
	"context"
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
	if favourite.length == 0 {
		t.Error("the hour is empty")
	}
}

func BenchmarkHour(b *testing.B) {
	n := demo(b)
	for b.Loop() {
		n.builders[0].build(b.Context(), hourKey{graph: n.graphs.planned[variant{}], number: someHour})
	}
}

// A scan takes no note of new regions within a block, so it must not need one to stay aboard.
func TestPartsThatShareARunShareItsRegions(t *testing.T) {
	n := demo(t)
	g, shared := n.graphs.planned[variant{}], 0
	for number := range int64(12) {
		for _, blocks := range &n.hour(hourKey{graph: g, number: someHour + number}, 0).periods {
			for _, block := range blocks {
				for p := 1; p < len(block.Parts); p++ {
					before, after := &block.Parts[p-1], &block.Parts[p]
					last, first := &before.Connections[PartLength-1], &after.Connections[0]
					if last.Run != first.Run {
						continue
					}
					shared++
					both := regionOf(g.Regions(), last.From) | regionOf(g.Regions(), first.To)
					if before.Regions&after.Regions&both != both {
						t.Fatalf("%+v and %+v lie in %b and %b", last, first, before.Regions, after.Regions)
					}
				}
			}
		}
	}
	if shared == 0 {
		t.Error("no two parts share a run")
	}
}

// answered returns a network whose last answer has used some hours, and the first of those.
func answered(t *testing.T, hours int) (*Network, hourKey) {
	t.Helper()
	n := demo(t)
	first := hourKey{graph: n.graphs.planned[variant{}], number: someHour}
	n.StartAnswer()
	for later := range hours {
		n.hour(first, later)
	}
	return n, first
}

func TestTheHoursAroundAnAnswerAreLaidOutAhead(t *testing.T) {
	n, first := answered(t, 3)
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	before := len(n.hours)
	if n.LayOutAhead(cancelled); len(n.hours) != before {
		t.Errorf("once cancelled, it went from %d hours to %d", before, len(n.hours))
	}
	n.LayOutAhead(t.Context())
	for _, later := range []int{-24, -22, -2, -1, 0, 2, 4, 24, 26} {
		if n.find(first.later(later)) < 0 {
			t.Errorf("the hour %d after the first is missing", later)
		}
	}

	// After a step of an hour, it looks as far as the next morning.
	n.StartAnswer()
	n.hour(first, 1)
	if n.LayOutAhead(t.Context()); n.find(first.later(1+nightHours)) < 0 {
		t.Error("it has not gone on in the direction of the step")
	}
}

func TestLayingOutAheadDropsNoHourOfTheAnswer(t *testing.T) {
	n, first := answered(t, 30)
	n.LayOutAhead(t.Context())
	for later := range 32 {
		if n.find(first.later(later)) < 0 {
			t.Errorf("the hour %d after the first is missing", later)
		}
	}
}

func TestTheTrailKeepsOnlyWhatAViewCanUse(t *testing.T) {
	n, first := answered(t, 3*mostHours)
	if len(n.trail.used) > mostHours {
		t.Errorf("it has %d hours", len(n.trail.used))
	}

	n.StartAnswer()
	live := n.Timetable.Live()
	if err := n.useLive(live); err != nil {
		t.Fatal(err)
	}
	first.graph = first.graph.With(live)
	n.hour(first, 0)
	if n.StartAnswer(); len(n.trail.used) != 1 {
		t.Errorf("until the next answer uses an hour, it has %v", n.trail.used)
	}
	if err := n.useLive(n.Timetable.Live()); err != nil || len(n.trail.used) > 0 {
		t.Errorf("with newer live times, it has %v (%v)", n.trail.used, err)
	}
}

func TestANumberingOutgrowsItsTable(t *testing.T) {
	var m Numbering[Stop, int32]
	for range 2 {
		m.Reset()
		for key := range Stop(5000) {
			if before, number := m.Of(7*key), m.Add(7*key); before != 0 || number != int32(key)+1 {
				t.Fatalf("key %d had %d, and got %d", 7*key, before, number)
			}
		}
		for number, key := range m.Keys[1:] {
			if m.Of(key) != int32(number)+1 || m.Add(key) != m.Of(key) {
				t.Fatalf("key %d has lost number %d", key, number+1)
			}
		}
	}
}
