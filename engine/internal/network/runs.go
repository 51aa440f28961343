package network

import (
	"iter"

	"perron/data"
	"perron/data/graph"
	"perron/data/memory"
)

// hourRuns lists the runs that are under way in an hour. Those that are near each other on the map come together,
// and trains and metros come last.
type hourRuns struct {
	listed []graph.Run
	all    []hourRun
	homes  []home
	order  []runPlace
}

// runPlace is an index in hourRuns.all.
type runPlace int32

// hourRun is one of them.
type hourRun struct {
	data.Schedule
	graph.Run
	middle  int32 // the call that gives it its home
	isPlain bool
}

// home is a run's place in their order.
type home uint16

// localHomes is how many there are for buses and trams. As many follow for trains and metros.
const localHomes = 512

// backward yields those of an hour, the last first.
func (r *hourRuns) backward(key hourKey) iter.Seq[*hourRun] {
	const ahead = 4 // runs, whose calls are on their way from memory
	r.list(key)
	r.findHomes(key)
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

// list takes two loops, so that the first can ask for what the second reads.
func (r *hourRuns) list(key hourKey) {
	g := key.graph
	r.listed = r.listed[:0]
	for index, start := range g.RunsBetween(key.span()) {
		if key.filter == nil || g.Admits(key.filter, index) {
			g.PrefetchSchedule(index)
			r.listed = append(r.listed, graph.Run{Index: index, Start: start})
		}
	}
	r.all = Room(r.all, len(r.listed))
	for _, run := range r.listed {
		schedule := g.Schedule(run.Index)
		if !key.without.Has(schedule.Mode) {
			r.all = append(r.all, hourRun{Schedule: schedule, Run: run, isPlain: g.IsPlain(run.Index)})
			memory.PrefetchOne(&schedule.Times[len(schedule.Times)-1])
		}
	}
}

// findHomes goes by about where each run is in the middle of its time in the hour.
func (r *hourRuns) findHomes(key hourKey) {
	from, to := key.span()
	for i := range r.all {
		run := &r.all[i]
		duration := int64(run.Times[len(run.Times)-1].Arrive)
		middle := (max(0, from-run.Start) + min(duration, to-run.Start)) / 2
		run.middle = int32(middle * int64(len(run.Calls)) / (duration + 1))
		memory.PrefetchOne(&run.Calls[run.middle])
	}
	scale := localHomes << 32 / uint64(key.graph.NumStops()) // saves a division for each run
	r.homes = Zeroed(r.homes, len(r.all))
	for i := range r.all {
		run := &r.all[i]
		r.homes[i] = home(uint64(run.Calls[run.middle].Stop) * scale >> 32)
		if isTrunk(run.Mode) {
			r.homes[i] += localHomes
		}
	}
}

func isTrunk(mode data.Mode) bool { return mode == data.Train || mode == data.Metro }

// sort is a counting sort.
func (r *hourRuns) sort() {
	var next [2*localHomes + 1]int32
	for _, h := range r.homes {
		next[h+1]++
	}
	for h := range 2 * localHomes {
		next[h+1] += next[h]
	}
	r.order = Zeroed(r.order, len(r.all))
	for i, h := range r.homes {
		r.order[next[h]] = runPlace(i)
		next[h]++
	}
}
