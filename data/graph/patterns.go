package graph

import (
	"iter"
	"slices"

	"perron/data"
	"perron/data/internal/live"
	"perron/data/internal/table"
)

// Patterns is the timetable without its times: the sequences of calls that its trips share. Making it takes
// about as long as laying out an hour. It never changes, and holds for a graph on any live times.
type Patterns struct {
	calls  [][]table.Call // by pattern
	runs   table.Lists[patternIndex, table.RunIndex]
	visits table.Lists[data.StopIndex, boarding]
	// These have the patterns into which riders may stay seated from each, and the same backwards.
	after, before table.Lists[patternIndex, patternIndex]
}

// NewPatterns returns those of a graph's timetable.
func (g *Graph) NewPatterns() *Patterns {
	t, p := g.table, &Patterns{}
	numbers := make([]patternIndex, len(t.Calls)) // by a pattern's first call, and counted from 1
	for i := range t.Trips {
		if trip := &t.Trips[i]; numbers[trip.Calls] == 0 {
			calls, _ := t.CallsOf(trip)
			p.calls = append(p.calls, calls)
			numbers[trip.Calls] = patternIndex(len(p.calls))
		}
	}
	of := func(trip table.TripIndex) patternIndex { return numbers[t.Trips[trip].Calls] - 1 }
	p.runs = table.Group(len(p.calls), func(yield func(patternIndex, table.RunIndex) bool) {
		for i := 0; i < len(t.Runs) && yield(of(t.Runs[i].Trip), table.RunIndex(i)); {
			i++
		}
	})
	p.visits = table.Group(len(t.Stops), p.allVisits)
	p.after = table.Group(len(p.calls), func(yield func(from, to patternIndex) bool) {
		for i := 0; i < len(t.Links) && yield(of(t.Links[i].From), of(t.Links[i].To)); {
			i++
		}
	})
	p.before = table.Group(len(p.calls), func(yield func(to, from patternIndex) bool) {
		for i := 0; i < len(t.Links) && yield(of(t.Links[i].To), of(t.Links[i].From)); {
			i++
		}
	})
	return p
}

func (p *Patterns) allVisits(yield func(data.StopIndex, boarding) bool) {
	for i, calls := range p.calls {
		for k, call := range calls {
			if !yield(call.Stop, boarding{patternIndex(i), int32(k)}) {
				return
			}
		}
	}
}

// RunsAt yields the graph's runs that have a call at a stop, once for each such call.
func (g *Graph) RunsAt(p *Patterns, stop data.StopIndex) iter.Seq[data.RunIndex] {
	return func(yield func(data.RunIndex) bool) {
		for _, visit := range p.visits.Of(stop) {
			for _, run := range p.runs.Of(visit.pattern) {
				for i := data.RunIndex(run); i < g.firstLive; i += data.RunIndex(len(g.table.Runs)) {
					if !yield(i) {
						return
					}
				}
			}
		}
		for i, run := range g.running {
			for _, call := range run.Calls {
				if call.Stop == stop && !yield(i) {
					return
				}
			}
		}
	}
}

// RegionsThrough returns those of all calls of the runs that have one at a stop.
func (g *Graph) RegionsThrough(p *Patterns, stop data.StopIndex) (regions Regions) {
	add := func(calls []table.Call) {
		for _, call := range calls {
			regions |= g.settled.Region[call.Stop].Set()
		}
	}
	for _, visit := range p.visits.Of(stop) {
		add(p.calls[visit.pattern])
	}
	for _, run := range g.running {
		if slices.ContainsFunc(run.Calls, func(call table.Call) bool { return call.Stop == stop }) {
			add(run.Calls)
		}
	}
	return regions
}

// running yields the runs of which there is news, and that run.
func (g *Graph) running(yield func(data.RunIndex, *live.Run) bool) {
	for i := 0; g.live != nil && i < len(g.live.Runs); i++ {
		if run := &g.live.Runs[i]; run.Status == live.Running && !yield(g.firstLive+data.RunIndex(i), run) {
			return
		}
	}
}
