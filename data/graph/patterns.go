package graph

import (
	"sync"

	"perron/data"
	"perron/data/internal/live"
	"perron/data/internal/table"
)

// Patterns is the timetable without its times: the sequences of calls that its trips share. The patterns never change,
// and hold for a graph on any live times.
type Patterns struct {
	calls  [][]table.Call // by pattern
	ofTrip []patternIndex // by trip
	visits table.Lists[data.StopIndex, visit]
	// runs is made at its first use, since it takes longer than all the rest and a flood does not need it.
	runs func() table.Lists[patternIndex, table.RunIndex]
	// after has the patterns into which riders may stay seated from each pattern, and before has the reverse.
	after, before table.Lists[patternIndex, patternIndex]
}

type patternIndex int32

// visit says that a pattern calls at a stop: which pattern, and which of the pattern's calls.
type visit struct {
	pattern patternIndex
	call    int32
}

// NewPatterns returns the patterns of the graph's timetable.
func (g *Graph) NewPatterns() *Patterns {
	t := g.table
	p := &Patterns{ofTrip: make([]patternIndex, len(t.Trips))}
	numbers := make([]patternIndex, len(t.Calls)) // by a pattern's first call, and counted from 1
	for i := range t.Trips {
		trip := &t.Trips[i]
		if numbers[trip.Calls] == 0 {
			calls, _ := t.CallsOf(trip)
			p.calls = append(p.calls, calls)
			numbers[trip.Calls] = patternIndex(len(p.calls))
		}
		p.ofTrip[i] = numbers[trip.Calls] - 1
	}
	p.visits = table.Group(len(t.Stops), func(add func(data.StopIndex, visit)) {
		for i, calls := range p.calls {
			for k, call := range calls {
				add(call.Stop, visit{patternIndex(i), int32(k)})
			}
		}
	})
	n, of := len(p.calls), p.ofTrip
	p.runs = sync.OnceValue(func() table.Lists[patternIndex, table.RunIndex] {
		return table.GroupFunc(n, t.Runs, func(i int, run *table.Run) (patternIndex, table.RunIndex) { return of[run.Trip], table.RunIndex(i) })
	})
	p.after = table.GroupFunc(n, t.Links, func(_ int, l *table.Link) (from, to patternIndex) { return of[l.From], of[l.To] })
	p.before = table.GroupFunc(n, t.Links, func(_ int, l *table.Link) (to, from patternIndex) { return of[l.To], of[l.From] })
	return p
}

// RunsAt returns the graph's runs that have a call at a stop, once for each such call. It also returns the regions of
// all calls of those runs.
func (g *Graph) RunsAt(p *Patterns, stop data.StopIndex) (runs []data.RunIndex, regions Regions) {
	addRegions := func(calls []table.Call) {
		for _, call := range calls {
			regions |= g.settled.Region[call.Stop].Set()
		}
	}
	byPattern := p.runs()
	for _, visit := range p.visits.Of(stop) {
		addRegions(p.calls[visit.pattern])
		for _, run := range byPattern.Of(visit.pattern) {
			for i := data.RunIndex(run); i < g.firstLive; i += data.RunIndex(len(g.table.Runs)) {
				runs = append(runs, i)
			}
		}
	}
	for i, run := range g.running {
		for _, call := range run.Calls {
			if call.Stop == stop {
				addRegions(run.Calls)
				runs = append(runs, i)
			}
		}
	}
	return runs, regions
}

// running yields the live runs that are neither cancelled nor removed.
func (g *Graph) running(yield func(data.RunIndex, *live.Run) bool) {
	for i := 0; g.live != nil && i < len(g.live.Runs); i++ {
		if run := &g.live.Runs[i]; run.Status == live.Running && !yield(g.firstLive+data.RunIndex(i), run) {
			return
		}
	}
}
