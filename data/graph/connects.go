package graph

import (
	"perron/data"
	"perron/data/internal/table"
)

// Connects reports whether rides and changes could lead from some stops to others, if no vehicle were ever
// missed. It takes the lines, but for some modes and those that a filter bars, that run between two Unix times.
// It may see a way that no journey can take, and overlooks none.
func (g *Graph) Connects(from, to []data.StopIndex, without data.Modes, filter *Filter, first, last int64) bool {
	f := newFlood(g, g.patternsBetween(without, filter, first, last))
	for _, stop := range to {
		f.isTarget[stop] = true
	}
	for _, stop := range from {
		f.boardAt(stop)
	}
	for i := 0; i < len(f.queue) && !f.arrived; i++ {
		for _, b := range f.boardings.Of(f.queue[i]) {
			f.ride(b)
		}
	}
	return f.arrived
}

// pattern is the calls that some trips share.
type pattern struct {
	calls []table.Call
	// linked is set if riders may stay seated into or out of one of the trips, whatever its calls allow.
	linked bool
	ridden int // the call from which it has been followed
}

type patternIndex int32

func (g *Graph) patternsBetween(without data.Modes, filter *Filter, first, last int64) (patterns []pattern) {
	t, runs := g.table, g.servicesBetween(first, last)
	numbers := make([]patternIndex, len(t.Calls)) // by a pattern's first call, and counted from 1
	for i := range t.Runs {
		run := &t.Runs[i]
		trip := &t.Trips[run.Trip]
		if !runs[run.Service] || without.Has(t.Routes[trip.Route].Mode) || !g.Admits(filter, data.RunIndex(i)) {
			continue
		}
		if numbers[trip.Calls] == 0 {
			calls, _ := t.CallsOf(trip)
			patterns = append(patterns, pattern{calls: calls, ridden: len(calls) - 1})
			numbers[trip.Calls] = patternIndex(len(patterns))
		}
		if run.Linked {
			patterns[numbers[trip.Calls]-1].linked = true
		}
	}
	for i, run := range g.running {
		if !without.Has(t.Routes[run.LooksLike].Mode) && g.Admits(filter, i) {
			patterns = append(patterns, pattern{calls: run.Calls, linked: !run.IsExtra() && t.Runs[run.Like].Linked, ridden: len(run.Calls) - 1})
		}
	}
	return patterns
}

// servicesBetween returns, by service, whether it has a day that may reach in between two Unix times.
func (g *Graph) servicesBetween(from, to int64) []bool {
	t := g.table
	runs := make([]bool, len(t.Services))
	for i := range table.FeedIndex(len(t.Feeds)) {
		feed := &t.Feeds[i]
		first, last := t.DaysBetween(feed, g.zones.OfFeed(i), from, to)
		for service := feed.FromService; service < feed.ToService; service++ {
			for day := first; day <= last && !runs[service]; day++ {
				runs[service] = t.RunsOn(service, day)
			}
		}
	}
	return runs
}

// boarding is a call of a pattern.
type boarding struct {
	pattern patternIndex
	call    int32
}

// flood spreads over the stops, without regard to time or to the rules that tell vehicles apart.
type flood struct {
	*Graph
	patterns  []pattern
	boardings table.Lists[data.StopIndex, boarding]
	// further has the stops to which a further inner stop or a link leads from each stop.
	further table.Lists[data.StopIndex, data.StopIndex]

	isTarget, alighted, queued []bool // by stop
	queue                      []data.StopIndex
	arrived                    bool
}

func newFlood(g *Graph, patterns []pattern) *flood {
	n := g.NumStops()
	f := &flood{Graph: g, patterns: patterns, isTarget: make([]bool, n), alighted: make([]bool, n), queued: make([]bool, n)}
	f.boardings = table.Group(n, f.allBoardings)
	f.further = table.Group(n, f.allFurther)
	return f
}

func (f *flood) allBoardings(yield func(data.StopIndex, boarding) bool) {
	for i, p := range f.patterns {
		for k, call := range p.calls {
			if (call.Board || k == 0 && p.linked) && !yield(call.Stop, boarding{patternIndex(i), int32(k)}) {
				return
			}
		}
	}
}

func (f *flood) allFurther(yield func(from, to data.StopIndex) bool) {
	t := f.table
	for from, to := range f.furtherEdges(&f.settled.Changes) {
		if !yield(from, to) {
			return
		}
	}
	for _, link := range t.Links {
		before, _ := t.CallsOf(&t.Trips[link.From])
		after, _ := t.CallsOf(&t.Trips[link.To])
		if !yield(before[len(before)-1].Stop, after[0].Stop) {
			return
		}
	}
}

func (f *flood) boardAt(stop data.StopIndex) {
	if !f.queued[stop] {
		f.queued[stop], f.queue = true, append(f.queue, stop)
	}
}

// ride follows a pattern from a call, as far as it has not been followed yet.
func (f *flood) ride(b boarding) {
	p := &f.patterns[b.pattern]
	for k := int(b.call) + 1; k <= p.ridden; k++ {
		if call := &p.calls[k]; call.Alight {
			f.alightAt(call.Stop)
		} else if k == len(p.calls)-1 && p.linked {
			f.goFurther(call.Stop)
		}
	}
	p.ridden = min(p.ridden, int(b.call))
}

func (f *flood) alightAt(stop data.StopIndex) {
	if f.alighted[stop] {
		return
	}
	f.alighted[stop] = true
	f.arrived = f.arrived || f.isTarget[stop]
	at := f.Positions()
	for _, arc := range f.settled.Changes.Arcs(Stop(stop)) {
		f.boardAt(at[arc.Stop])
	}
	f.goFurther(stop)
}

func (f *flood) goFurther(stop data.StopIndex) {
	for _, next := range f.further.Of(stop) {
		f.boardAt(next)
	}
}
