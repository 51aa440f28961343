package graph

import (
	"slices"

	"perron/data"
	"perron/data/internal/table"
)

// Rides is a number of rides.
type Rides uint8

// flood is a breadth-first search over the lines without their times, as if no vehicle were ever missed. Each round
// takes one ride and one change. It ignores the rules that tell vehicles apart, so it may find a way that no journey
// can take, but it overlooks none. A flood that goes backwards gets on where riders get off.
type flood struct {
	*Graph
	*Patterns
	forwards bool
	changes  *Edges
	further  table.Lists[data.StopIndex, data.StopIndex] // by stop: where else one may get on after getting off there
	// callsOf has the calls of each pattern: first the timetable's patterns, then one for each live run that is added.
	callsOf [][]table.Call
	ridden  []int // by pattern: how many of its calls the flood has passed, counted from the end that it rides towards

	rides         Rides            // the count that this round gives to the stops that it visits
	on, off       []Rides          // by stop: the count with which the flood first got on there, and got off
	gotOn, gotOff []data.StopIndex // the stops that are new in the last round
}

// newFlood returns a flood that gets on at some stops. Stops that it does not visit count as one more than most.
// Each of the links acts as a change, from the last stop of one trip to the first stop of the next.
func (g *Graph) newFlood(p *Patterns, starts []data.StopIndex, forwards bool, most Rides, links []table.Link) *flood {
	f := &flood{Graph: g, Patterns: p, forwards: forwards, changes: &g.settled.ChangesInto}
	if forwards {
		f.changes = &g.settled.Changes
	}
	f.further = table.Group(g.NumStops(), func(add func(from, to data.StopIndex)) {
		at := g.Positions()
		for inner := Stop(g.NumStops()); inner < g.firstSeat; inner++ {
			for _, arc := range f.changes.Arcs(inner) {
				add(at[inner], at[arc.Stop])
			}
		}
		for _, link := range links {
			before, _ := g.table.CallsOf(&g.table.Trips[link.From])
			after, _ := g.table.CallsOf(&g.table.Trips[link.To])
			add(before[len(before)-1].Stop, after[0].Stop)
		}
	})
	f.callsOf, f.ridden = slices.Clip(p.calls), make([]int, len(p.calls))
	f.on, f.off = slices.Repeat([]Rides{most + 1}, g.NumStops()), slices.Repeat([]Rides{most + 1}, g.NumStops())
	f.getOn(starts...)
	return f
}

// addLive adds the calls of a live run as a pattern.
func (f *flood) addLive(calls []table.Call) {
	f.callsOf, f.ridden = append(f.callsOf, calls), append(f.ridden, 0)
}

func (f *flood) getOn(stops ...data.StopIndex) {
	for _, stop := range stops {
		if f.rides < f.on[stop] {
			f.on[stop], f.gotOn = f.rides, append(f.gotOn, stop)
		}
	}
}

func (f *flood) getOff(stop data.StopIndex) {
	if f.rides < f.off[stop] {
		f.off[stop], f.gotOff = f.rides, append(f.gotOff, stop)
	}
}

// round calls ride for each call at a stop where the flood has newly got on. It then follows the changes from the
// stops where ride got off.
func (f *flood) round(ride func(visit)) {
	starts := f.gotOn
	f.gotOn, f.gotOff = nil, f.gotOff[:0]
	for _, stop := range starts {
		for _, v := range f.visits.Of(stop) {
			ride(v)
		}
	}
	for live := len(f.calls); live < len(f.callsOf); live++ {
		for k, call := range f.callsOf[live] {
			if f.on[call.Stop] <= f.rides {
				ride(visit{patternIndex(live), int32(k)})
			}
		}
	}
	at := f.Positions()
	for _, stop := range f.gotOff {
		for _, arc := range f.changes.Arcs(Stop(stop)) {
			f.getOn(at[arc.Stop])
		}
		f.getOn(f.further.Of(stop)...)
	}
}

// pass returns the calls beyond a visit that the flood has not passed before, and marks them as passed.
func (f *flood) pass(v visit) []table.Call {
	calls, ridden := f.callsOf[v.pattern], &f.ridden[v.pattern]
	from, to := *ridden, int(v.call)
	if f.forwards {
		from, to = int(v.call)+1, len(calls)-*ridden
	}
	if from >= to {
		return nil
	}
	*ridden += to - from
	return calls[from:to]
}

// RidesToGo has, by stop, the fewest rides that lead to a destination if no vehicle is ever missed. The counts
// may be too low, and are never too high.
type RidesToGo struct {
	Alighted []Rides // for riders who have alighted at the stop
	Boarding []Rides // for riders who board at the stop, counting that ride
}

// RidesToGo counts the rides to some stops, up to most. A stop that needs more rides counts as most+1.
// If mirrored is set, the vehicles run backwards.
func (g *Graph) RidesToGo(p *Patterns, targets []data.StopIndex, most Rides, mirrored bool) RidesToGo {
	f := g.newFlood(p, targets, mirrored, most, nil)
	for _, run := range g.running {
		if run.IsExtra() {
			f.addLive(run.Calls)
		}
	}
	for f.rides < most && len(f.gotOn) > 0 {
		f.rides++
		f.round(f.rideThrough)
	}
	return RidesToGo{f.on, f.off}
}

// rideThrough gets off at every call beyond a visit, since live times may open any call. It rides on through the
// patterns that a link joins, since staying seated is no new ride.
func (f *flood) rideThrough(v visit) {
	passed := f.pass(v)
	for _, call := range passed {
		f.getOff(call.Stop)
	}
	switch {
	case len(passed) == 0 || int(v.pattern) >= len(f.calls):
	case f.forwards:
		for _, next := range f.after.Of(v.pattern) {
			f.rideThrough(visit{next, 0})
		}
	default:
		for _, previous := range f.before.Of(v.pattern) {
			f.rideThrough(visit{previous, int32(len(f.calls[previous]) - 1)})
		}
	}
}

// Connects reports whether rides and changes could lead from some stops to others, if no vehicle were ever missed.
// It takes the lines that run between two Unix times, except the lines of some modes and the runs that a filter bars.
// It may find a way that no journey can take, but it overlooks none.
func (g *Graph) Connects(p *Patterns, from, to []data.StopIndex, without data.Modes, filter *Filter, first, last int64) bool {
	taken, linked := g.patternsBetween(p, without, filter, first, last)
	f := g.newFlood(p, from, true, 0, g.table.Links)
	for i, run := range g.running {
		if !without.Has(g.table.Routes[run.LooksLike].Mode) && g.Admits(filter, i) {
			f.addLive(run.Calls)
			taken, linked = append(taken, true), append(linked, !run.IsExtra() && g.table.Runs[run.Like].Linked)
		}
	}
	ride := func(v visit) {
		calls := f.callsOf[v.pattern]
		if mayBoard := calls[v.call].Board || v.call == 0 && linked[v.pattern]; !mayBoard || !taken[v.pattern] {
			return
		}
		passed := f.pass(v)
		for _, call := range passed {
			if call.Alight {
				f.getOff(call.Stop)
			}
		}
		if len(passed) > 0 && linked[v.pattern] {
			f.getOn(f.further.Of(calls[len(calls)-1].Stop)...)
		}
	}
	for len(f.gotOn) > 0 {
		f.round(ride)
		if slices.ContainsFunc(to, func(stop data.StopIndex) bool { return f.off[stop] == 0 }) {
			return true
		}
	}
	return false
}

// patternsBetween returns, by pattern, whether Connects takes one of the pattern's planned runs. It also returns
// whether riders may stay seated into or out of such a run, whatever the pattern's first and last calls allow.
func (g *Graph) patternsBetween(p *Patterns, without data.Modes, filter *Filter, first, last int64) (taken, linked []bool) {
	t, inService := g.table, g.servicesBetween(first, last)
	taken, linked = make([]bool, len(p.calls)), make([]bool, len(p.calls))
	for i := range t.Runs {
		run := &t.Runs[i]
		pattern := p.ofTrip[run.Trip]
		mayAdd := inService[run.Service] && (!taken[pattern] || run.Linked) // spares most runs the look at their trip
		if mayAdd && !without.Has(t.Routes[t.Trips[run.Trip].Route].Mode) && g.Admits(filter, data.RunIndex(i)) {
			taken[pattern], linked[pattern] = true, linked[pattern] || run.Linked
		}
	}
	return taken, linked
}

// servicesBetween returns, by service, whether its runs may be under way at some moment between two Unix times.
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
