package bench

import (
	"cmp"
	"fmt"
	"maps"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
	"time"

	bindings "github.com/MobilityData/gtfs-realtime-bindings/golang/gtfs"
	"google.golang.org/protobuf/proto"

	"perron/data"
	"perron/engine"
	"perron/engine/journey"
	"perron/engine/pareto"
	"perron/ui/internal/wording/when"
)

// A generated message has so many late runs, and about so many bytes.
const lateRuns, messageBytes = 6000, 3_000_000

// lateMessage returns a live message in which the runs of the busiest feed around some time are up to a quarter of an hour late.
func lateMessage(b *testing.B, t *data.Timetable, at time.Time, random *rand.Rand) []byte {
	b.Helper()
	type run struct {
		index data.RunIndex
		start int64
	}
	byFeed := map[string][]run{}
	for index, start := range t.RunsBetween(at.Unix(), at.Add(2*time.Hour).Unix()) {
		feed := t.Stop(t.Schedule(index).Calls[0].Stop).Feed
		byFeed[feed] = append(byFeed[feed], run{index, start})
	}
	runs := slices.MaxFunc(slices.Collect(maps.Values(byFeed)), func(x, y []run) int { return cmp.Compare(len(x), len(y)) })
	random.Shuffle(len(runs), func(i, k int) { runs[i], runs[k] = runs[k], runs[i] })
	message := &bindings.FeedMessage{Header: &bindings.FeedHeader{GtfsRealtimeVersion: new("2.0"), Timestamp: new(uint64(at.Unix()))}}
	size := 0
	for i, r := range runs[:min(len(runs), lateRuns)] {
		id, s, delay := t.Trip(r.index, 0).ID, t.Schedule(r.index), 60+random.Int32N(840)
		start := time.Unix(r.start, 0).In(at.Location())
		update := &bindings.TripUpdate{Trip: &bindings.TripDescriptor{TripId: &id, StartDate: new(at.Format("20060102")), StartTime: new(start.Format(time.TimeOnly))}}
		entity := &bindings.FeedEntity{Id: &id, TripUpdate: update}
		for k := 0; k < len(s.Calls) && size+proto.Size(entity) < (i+1)*messageBytes/lateRuns; k++ {
			delay += random.Int32N(21) - 10
			event := func(planned data.Seconds) *bindings.TripUpdate_StopTimeEvent {
				return &bindings.TripUpdate_StopTimeEvent{Delay: new(delay), Time: new(r.start + int64(planned) + int64(delay))}
			}
			update.StopTimeUpdate = append(update.StopTimeUpdate, &bindings.TripUpdate_StopTimeUpdate{
				StopId: new(t.Stop(s.Calls[k].Stop).ID), Arrival: event(s.Times[k].Arrive), Departure: event(s.Times[k].Depart),
			})
		}
		message.Entity, size = append(message.Entity, entity), size+proto.Size(entity)
	}
	encoded, err := proto.Marshal(message)
	if err != nil {
		b.Fatal(err)
	}
	return encoded
}

// liveBench has some messages of 08:00, and queries from 08:00 to 08:30.
type liveBench struct {
	*bench
	messages [][]byte
	queries  []journey.Query
}

func (l liveBench) apply(b *testing.B, message int) *data.Live {
	m, err := data.ReadMessage(l.messages[message%len(l.messages)])
	if err != nil {
		b.Fatal(err)
	}
	return l.timetable.Live(m)
}

func (l liveBench) answer(b *testing.B, r engine.Request, query int, live *data.Live) engine.Reply {
	r.Query = l.queries[query%len(l.queries)]
	r.Query.Live = live
	reply := l.planner.Answer(b.Context(), r, nil)
	if reply.Err != nil {
		b.Fatal(reply.Err)
	}
	return reply
}

// BenchmarkLive times live messages, which it generates. Run it with -benchtime 1x.
func BenchmarkLive(b *testing.B) {
	state, queries := setUp(b)
	l, random := liveBench{bench: state, queries: queries}, rand.New(rand.NewPCG(1, 14))
	eight := when.Wall(queries[0].At, 8, 0, 0)
	for i := range queries {
		queries[i].At = eight.Add(time.Duration(random.IntN(30)) * time.Minute)
	}
	for range 4 {
		l.messages = append(l.messages, lateMessage(b, l.timetable, eight, random))
	}
	start := time.Now()
	first := l.apply(b, 0)
	b.Logf("the first message has %d bytes and takes %v: %+v", len(l.messages[0]), time.Since(start), first.Reports())
	b.Run("refresh", l.refresh)
	b.Run("search", l.search)
	b.Run("memory", l.memory)
}

// refresh times what the explorer does, from the bytes of a message to a page of journeys and the review of the first journey.
func (l liveBench) refresh(b *testing.B) {
	var applying, whole []time.Duration
	for b.Loop() {
		live := l.apply(b, 0)
		for i := range l.queries {
			page := engine.Request{Count: 8}
			shown := l.answer(b, page, i, live).Journeys
			page.Review = shown[:min(1, len(shown))]
			start := time.Now()
			live = l.apply(b, i+1)
			applying = append(applying, time.Since(start))
			l.answer(b, page, i, live)
			whole = append(whole, time.Since(start))
		}
	}
	report(b, "apply-", applying)
	report(b, "whole-", whole)
}

// search times the same queries with a message and without, in turn, and keeps each query's best time of three.
func (l liveBench) search(b *testing.B) {
	requests := map[string]engine.Request{"earliest": {Count: 1}, "tradeoffs": {Kind: engine.TradeOffs, Pareto: pareto.DefaultOptions()}}
	lives := map[string]*data.Live{"planned": nil, "live": l.apply(b, 0)}
	for b.Loop() {
		for kind, r := range requests {
			best := map[string][]time.Duration{"planned": nil, "live": nil}
			for round := range 3 {
				for i := range l.queries {
					for name, live := range lives {
						took := l.answer(b, r, i, live).Took
						if round == 0 {
							best[name] = append(best[name], took)
						}
						best[name][i] = min(best[name][i], took)
					}
				}
			}
			for name, times := range best {
				report(b, kind+"-"+name+"-", times)
			}
		}
	}
}

// memory reports the size of the heap after a hundred messages in a row, each with a search, and after a thousand.
func (l liveBench) memory(b *testing.B) {
	const searched = 20
	for b.Loop() {
		for i := 1; i <= 1000; i++ {
			l.answer(b, engine.Request{Count: 1}, i%searched, l.apply(b, i))
			if i == 100 || i == 1000 {
				var stats runtime.MemStats
				runtime.GC()
				runtime.ReadMemStats(&stats)
				b.ReportMetric(float64(stats.HeapAlloc)/1e6, fmt.Sprint("MB-after-", i))
			}
		}
	}
}
