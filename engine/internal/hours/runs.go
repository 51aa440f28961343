package hours

import (
	"iter"

	"perron/data"
	"perron/data/graph"
	"perron/data/memory"
	"perron/engine/internal/arrays"
)

// hourRuns lists the runs that are under way in an hour. Runs that are near each other on the map come together,
// so that a part lies in few regions. Trains and metros come last.
type hourRuns struct {
	listed  []graph.Run
	all     []hourRun
	buckets []bucket
	order   []runPlace
}

// runPlace is an index in hourRuns.all.
type runPlace int32

// hourRun is a run that is under way in the hour being laid out.
type hourRun struct {
	data.Schedule
	graph.Run
	middle  int32 // the call that decides its bucket
	isPlain bool
}

// bucket is what the runs of an hour are sorted by: a small range of stops, which lie near each other.
type bucket uint16

// localBuckets is how many buckets there are for buses and trams. As many follow for trains and metros.
const localBuckets = 512

// backward yields the runs of an hour, the last first.
func (r *hourRuns) backward(key Key) iter.Seq[*hourRun] {
	const ahead = 4 // how many runs ahead the calls are prefetched
	r.list(key)
	r.findBuckets(key)
	r.sort()
	return func(yield func(*hourRun) bool) {
		for i := len(r.order) - 1; i >= 0; i-- {
			memory.PrefetchOne(&r.all[r.order[max(0, i-2*ahead)]])
			coming := &r.all[r.order[max(0, i-ahead)]]
			memory.Prefetch(coming.Calls)
			memory.Prefetch(coming.Times)
			if !yield(&r.all[r.order[i]]) {
				return
			}
		}
	}
}

// list finds the runs of an hour. It takes two loops, so that the first loop can prefetch what the second reads.
func (r *hourRuns) list(key Key) {
	g := key.Graph
	r.listed = r.listed[:0]
	for index, start := range g.RunsBetween(key.span()) {
		if key.Filter == nil || g.Admits(key.Filter, index) {
			g.PrefetchSchedule(index)
			r.listed = append(r.listed, graph.Run{Index: index, Start: start})
		}
	}
	r.all = arrays.Room(r.all, len(r.listed))
	for _, run := range r.listed {
		schedule := g.Schedule(run.Index)
		if !key.Without.Has(schedule.Mode) {
			r.all = append(r.all, hourRun{Schedule: schedule, Run: run, isPlain: g.IsPlain(run.Index)})
			memory.PrefetchOne(&schedule.Times[len(schedule.Times)-1])
		}
	}
}

// findBuckets gives each run the bucket of the stop near which it is, halfway through its time in the hour.
func (r *hourRuns) findBuckets(key Key) {
	from, to := key.span()
	for i := range r.all {
		run := &r.all[i]
		duration := int64(run.Times[len(run.Times)-1].Arrive)
		middle := (max(0, from-run.Start) + min(duration, to-run.Start)) / 2
		run.middle = int32(middle * int64(len(run.Calls)) / (duration + 1))
		memory.PrefetchOne(&run.Calls[run.middle])
	}
	scale := localBuckets << 32 / uint64(key.Graph.NumStops()) // saves a division for each run
	r.buckets = arrays.Zeroed(r.buckets, len(r.all))
	for i := range r.all {
		run := &r.all[i]
		r.buckets[i] = bucket(uint64(run.Calls[run.middle].Stop) * scale >> 32)
		if isTrunk(run.Mode) {
			r.buckets[i] += localBuckets
		}
	}
}

func isTrunk(mode data.Mode) bool { return mode == data.Train || mode == data.Metro }

// sort orders the runs by bucket, with a counting sort.
func (r *hourRuns) sort() {
	var next [2*localBuckets + 1]int32
	for _, b := range r.buckets {
		next[b+1]++
	}
	for b := range 2 * localBuckets {
		next[b+1] += next[b]
	}
	r.order = arrays.Zeroed(r.order, len(r.all))
	for i, b := range r.buckets {
		r.order[next[b]] = runPlace(i)
		next[b]++
	}
}
