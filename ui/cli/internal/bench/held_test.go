package bench

import (
	"slices"
	"testing"
	"time"

	"perron/engine"
)

// BenchmarkHeldKey steps through time as the explorer does while a key is held, and reports how long the answers
// wait for hours to be laid out. A key repeats after a quarter of a second, and then 30 times a second.
func BenchmarkHeldKey(b *testing.B) {
	const delay, interval, repeats, journeys = time.Second / 4, time.Second / 30, 30, 8
	state, queries := setUp(b)
	for name, step := range map[string]time.Duration{"minutes": 5 * time.Minute, "hour": time.Hour, "day": 24 * time.Hour} {
		b.Run(name, func(b *testing.B) {
			var waits []time.Duration
			for i := 0; b.Loop(); i++ {
				e, r := engine.Start(state.timetable), engine.Request{Query: queries[i%len(queries)], Count: journeys}
				answerOn(b, e, r)
				time.Sleep(delay)
				for range repeats {
					r.Query.At = r.Query.At.Add(step)
					took, searched := answerOn(b, e, r)
					waits = append(waits, took-searched)
					time.Sleep(interval - took)
				}
				e.Close()
			}
			report(b, "wait-", waits)
			waited, _ := slices.BinarySearch(waits, time.Millisecond)
			b.ReportMetric(100*float64(len(waits)-waited)/float64(len(waits)), "%-over-1ms")
		})
	}
}

// answerOn returns how long an engine takes over a request, and how much of that time is the search.
func answerOn(b *testing.B, e *engine.Engine, r engine.Request) (took, searched time.Duration) {
	b.Helper()
	start := time.Now()
	e.Submit(r)
	reply := <-e.Replies()
	if reply.Err != nil {
		b.Fatal(reply.Err)
	}
	return time.Since(start), reply.Took
}
