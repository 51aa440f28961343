package hours

import (
	"context"
	"testing"

	"perron/data"
	"perron/data/graph"
	"perron/engine/internal/csa"
)

// demo returns an empty cache, and the key of a busy hour of the demo network.
func demo(t testing.TB) (*Cache, Key) {
	t.Helper()
	timetable, err := data.Load(t.Context(), data.Options{})
	if err != nil {
		t.Fatal(err)
	}
	g, err := graph.New(t.Context(), timetable, data.DefaultWalking(), false)
	if err != nil {
		t.Fatal(err)
	}
	return &Cache{}, Key{Graph: g, Number: someHour}
}

// someHour is 08:00 in Brussels on 2027-01-13.
const someHour = 1799823600 / csa.HourLength

func TestOnlyTheHoursUsedLastAreKept(t *testing.T) {
	c, first := demo(t)
	favourite := c.hour(first)
	for k := range 5 * mostHours {
		c.hour(first.later(1 + k))
		if c.hour(first) != favourite || len(c.hours) > mostHours {
			t.Fatalf("after %d hours, %d are kept", k, len(c.hours))
		}
	}
	if favourite.length == 0 {
		t.Error("the hour is empty")
	}
}

func BenchmarkHour(b *testing.B) {
	c, first := demo(b)
	for b.Loop() {
		c.builders[0].build(b.Context(), first)
	}
}

// A scan takes no note of new regions within a block, so it must not need a new region to stay aboard.
func TestPartsThatShareARunShareItsRegions(t *testing.T) {
	c, start := demo(t)
	g, shared := start.Graph, 0
	for later := range 12 {
		for _, blocks := range &c.hour(start.later(later)).periods {
			for _, block := range blocks {
				for p := 1; p < len(block.Parts); p++ {
					before, after := &block.Parts[p-1], &block.Parts[p]
					last, first := &before.Connections[csa.PartLength-1], &after.Connections[0]
					if last.Run != first.Run {
						continue
					}
					shared++
					both := csa.RegionOf(g.Regions(), last.From) | csa.RegionOf(g.Regions(), first.To)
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

// answered returns a cache whose last answer has used some hours, and the key of the first hour.
func answered(t *testing.T, hours int) (*Cache, Key) {
	t.Helper()
	c, first := demo(t)
	c.StartAnswer()
	for later := range hours {
		c.hour(first.later(later))
	}
	return c, first
}

func TestTheHoursAroundAnAnswerAreLaidOutAhead(t *testing.T) {
	c, first := answered(t, 3)
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	before := len(c.hours)
	if c.LayOutAhead(cancelled); len(c.hours) != before {
		t.Errorf("once cancelled, the cache went from %d hours to %d", before, len(c.hours))
	}
	c.LayOutAhead(t.Context())
	for _, later := range []int{-24, -22, -2, -1, 0, 2, 4, 14, 24, 26} {
		if c.find(first.later(later)) < 0 {
			t.Errorf("the hour %d after the first is missing", later)
		}
	}
}

func TestLayingOutAheadDropsNoHourOfTheAnswer(t *testing.T) {
	c, first := answered(t, 30)
	c.LayOutAhead(t.Context())
	for later := range 32 {
		if c.find(first.later(later)) < 0 {
			t.Errorf("the hour %d after the first is missing", later)
		}
	}
}

func TestTheLastAnswerListsOnlyHoursThatMayBeUsedAgain(t *testing.T) {
	c, first := answered(t, 3*mostHours)
	if len(c.answer.used) > mostHours {
		t.Errorf("the list has %d hours", len(c.answer.used))
	}

	c.StartAnswer()
	first.Graph = first.Graph.With(first.Graph.Live())
	c.hour(first)
	if c.StartAnswer(); len(c.answer.used) != 1 {
		t.Errorf("until the next answer uses an hour, the list has %v", c.answer.used)
	}
	if c.Drop(func(key Key) bool { return key.Graph.IsLive() }); len(c.answer.used) > 0 {
		t.Errorf("once the live times are dropped, the list has %v", c.answer.used)
	}
}
