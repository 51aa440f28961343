package engine_test

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"perron/data"
	"perron/engine/journey"
	"perron/engine/pareto"
	"perron/geo"
)

// outline is all that the routing rules say of a journey.
type outline struct {
	depart, arrive int
	counts         [pareto.Foot + 1]int
	taken          []*worldRide
}

func (a outline) rides() int { return a.counts[pareto.Rides] }

func (a outline) noWorseThan(b outline) bool {
	for c, n := range a.counts {
		if n > b.counts[c] {
			return false
		}
	}
	return a.isNoSlowerThan(b)
}

func (a outline) isNoSlowerThan(b outline) bool { return a.depart >= b.depart && a.arrive <= b.arrive }

// worldEnd is some stops or, with none, a point.
type worldEnd struct {
	stops []int
	point geo.Point
}

// naive is a question to the naive router, but for its time.
type naive struct {
	world
	worldNeeds
	from, to  worldEnd
	walking   data.Walking
	without   data.Modes
	byHops    bool
	access    journey.Access
	horizon   int           // in seconds
	ridesFrom [][]worldRide // by stop
}

// move is a way between an end and a stop.
type move struct{ seconds, walks int }

// after returns an outline with the counts of a move added.
func (a outline) after(m move) outline {
	a.counts[pareto.Walk] += m.walks
	a.counts[pareto.Foot] += m.walks * ((m.seconds + 59) / 60)
	return a
}

// walkingAt returns the settings for a walk at an end, with its range for their radius.
func (n naive) walkingAt(end worldEnd) data.Walking {
	w := n.walking
	if n.access.Given {
		w.Radius = n.access.Metres
	}
	if n.access.Given || w.Radius != n.usualRadius() || len(end.stops) > 0 {
		return w
	}
	nearest := math.Inf(1)
	for _, trip := range cmp.Or(n.planned, &n.world).trips {
		for i, c := range trip.calls {
			serves := !c.noBoard && i < len(trip.calls)-1 || !c.noAlight && i > 0
			if stop := n.stops[c.stop]; serves && stop.point.Known() {
				if metres, ok := n.metresOnFoot(end.point, stop.point); ok {
					nearest = min(nearest, metres)
				}
			}
		}
	}
	if nearest > w.Radius {
		w.Radius = min(nearest+500, 3000)
	}
	return w
}

func (n naive) moves(end worldEnd, stop worldStop, own bool) (all []move) {
	if own {
		return []move{{}}
	}
	starts := []worldStop{{point: end.point}}
	for _, s := range end.stops {
		starts = append(starts, n.stops[s])
	}
	walking := n.walkingAt(end)
	for _, start := range starts {
		if seconds, counted, ok := n.footpath(start, stop, walking); ok {
			all = append(all, move{seconds, map[bool]int{true: 1}[counted]})
		}
	}
	return all
}

// directWalks returns the ways to walk all the way.
func (n naive) directWalks() []move {
	if len(n.via) > 0 {
		return nil
	}
	all := n.moves(n.from, worldStop{point: n.to.point}, false)
	if len(n.to.stops) == 0 {
		all = append(all, n.moves(n.to, worldStop{point: n.from.point}, false)...)
		for _, s := range n.from.stops {
			all = append(all, n.moves(n.to, n.stops[s], false)...)
		}
	}
	for _, s := range n.to.stops {
		all = append(all, n.moves(n.from, n.stops[s], false)...)
	}
	return all
}

// allRides tries every ride after every ride, at any time. It drops a beginning only if another one, from
// the same trip at the same stop, leaves no earlier, is there no later, and has no more of anything.
func (n naive) allRides() []outline { return n.allRidesBut(outline.noWorseThan) }

// allRidesBut drops the beginnings that another one beats.
func (n naive) allRidesBut(beats func(a, b outline) bool) (journeys []outline) {
	rides, kept := n.ridesFrom, map[worldVisit][]outline{}
	var take func(ride worldRide, o outline)
	take = func(ride worldRide, o outline) {
		o.arrive, o.taken = ride.arrive, append(slices.Clip(o.taken), &ride)
		for c, count := range ride.counts {
			o.counts[c] += count
		}
		stop, met := ride.to.stop, n.hasMet(o.taken)
		isBeaten := slices.ContainsFunc(kept[ride.to], func(other outline) bool {
			return beats(other, o) && (!met || n.hasMet(other.taken)) && (n.mostRides == 0 || other.rides() <= o.rides())
		})
		if isBeaten || n.mostRides > 0 && o.rides() > n.mostRides {
			return
		}
		kept[ride.to] = append(kept[ride.to], o)
		for _, m := range n.moves(n.to, n.stops[stop], slices.Contains(n.to.stops, stop)) {
			done := o.after(m)
			if done.arrive += m.seconds; met {
				journeys = append(journeys, done)
			}
		}
		for next := range n.stops {
			changed := o
			if seconds, counted, _ := n.footpath(n.stops[stop], n.stops[next], n.walking); counted && next != stop {
				changed = o.after(move{seconds, 1})
			}
			for _, onward := range rides[next] {
				if onward.depart < o.arrive {
					continue
				}
				if takes, ok := n.change(ride.to, onward.from, n.walking); ok && onward.depart >= o.arrive+takes {
					take(onward, changed)
				}
			}
		}
	}
	for stop := range n.stops {
		for _, m := range n.moves(n.from, n.stops[stop], slices.Contains(n.from.stops, stop)) {
			for _, ride := range rides[stop] {
				take(ride, outline{depart: ride.depart - m.seconds}.after(m))
			}
		}
	}
	return journeys
}

// worldRide is a stay aboard one vehicle, through one run or several.
type worldRide struct {
	from, to worldVisit
	runs     []worldRun
	meets    bool // the via
	outline
}

// ridesByStop returns every ride, by the stop at which it starts.
func (n naive) ridesByStop() [][]worldRide {
	rides, runs := make([][]worldRide, len(n.stops)), n.runs()
	onward := map[worldRun][]worldRun{}
	for _, run := range runs {
		onward[run] = slices.DeleteFunc(slices.Clone(runs), func(next worldRun) bool { return !n.leadsInto(run, next) })
	}
	var goOn func(ride worldRide, call int, aboard []worldRun)
	goOn = func(ride worldRide, call int, aboard []worldRun) {
		run := aboard[len(aboard)-1]
		trip := n.trips[run.trip]
		if !n.takes(trip) {
			return
		}
		ride.meets = ride.meets || n.meetsAt(trip, call)
		for i, c := range trip.calls[call+1:] {
			ride.meets = ride.meets || n.meetsAt(trip, call+1+i)
			if n.byHops {
				ride.counts[trip.mode]++
			}
			ride.to, ride.arrive, ride.runs = worldVisit{run.trip, c.stop}, run.offset+c.arrive, aboard
			if !c.noAlight && !n.isClosed(c.stop) {
				rides[ride.from.stop] = append(rides[ride.from.stop], ride)
			}
		}
		for _, next := range onward[run] {
			// Runs of no time can lead round in a ring, to the hops before the boarding too.
			if !slices.Contains(aboard[1:], next) {
				goOn(ride, 0, append(slices.Clone(aboard), next))
			}
		}
	}
	for _, run := range runs {
		trip := n.trips[run.trip]
		for i, c := range trip.calls[:len(trip.calls)-1] {
			ride := worldRide{from: worldVisit{run.trip, c.stop}, outline: outline{depart: run.offset + c.depart}}
			ride.counts[pareto.Rides] = 1
			if !n.byHops {
				ride.counts[trip.mode] = 1
			}
			if !c.noBoard && !n.isClosed(c.stop) {
				goOn(ride, i, []worldRun{run})
			}
		}
	}
	return rides
}

// mirror turns time round.
func mirror(all []outline) []outline {
	turned := slices.Clone(all)
	for i, o := range all {
		turned[i].depart, turned[i].arrive = -o.arrive, -o.depart
	}
	return turned
}

// open returns the journeys that can be made from a time, best first.
func (n naive) open(rides []outline, walks []move, at int) []outline {
	all := slices.Clone(rides)
	for _, m := range walks {
		all = append(all, outline{depart: at, arrive: at + m.seconds}.after(m))
	}
	all = slices.DeleteFunc(all, func(o outline) bool { return o.depart < at || o.arrive > at+n.horizon })
	slices.SortFunc(all, func(a, b outline) int {
		return cmp.Or(cmp.Compare(a.arrive, b.arrive), cmp.Compare(a.rides(), b.rides()), cmp.Compare(b.depart, a.depart))
	})
	return all
}

// paretoSet returns the best journey for each vector that no other dominates.
func (n naive) paretoSet(rides []outline, walks []move, at int, arriveBy bool, criteria pareto.Criteria, slack int) (set []outline) {
	if arriveBy {
		return mirror(n.paretoSet(mirror(rides), walks, -at, false, criteria, slack))
	}
	all := n.open(rides, walks, at)
	within := func(a, b outline) bool {
		return a.arrive <= b.arrive && !slices.ContainsFunc(slices.Collect(criteria.All()), func(c pareto.Criterion) bool { return a.counts[c] > b.counts[c] })
	}
	for _, o := range all {
		dominated := slices.ContainsFunc(all, func(other outline) bool { return within(other, o) && !within(o, other) })
		if o.arrive <= all[0].arrive+slack && !dominated && !slices.ContainsFunc(set, func(other outline) bool { return within(other, o) }) {
			set = append(set, o)
		}
	}
	return set
}

// describe words what the rules fix of some journeys: their times, their rides, and some counts.
func describe(all []outline, criteria pareto.Criteria) (lines []string) {
	for _, o := range all {
		line := fmt.Sprintf("%d→%d", o.depart, o.arrive)
		for c := range criteria.With(pareto.Rides).All() {
			line += fmt.Sprintf(" %s=%d", c, o.counts[c])
		}
		lines = append(lines, line)
	}
	return lines
}
