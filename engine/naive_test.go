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

// outline has what the routing rules fix about a journey: its times, its counts and its rides.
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

// worldEnd is an end of a journey: some stops or, if it has no stops, a point.
type worldEnd struct {
	stops []int
	point geo.Point
}

// naive is a question to the naive router, without the question's time.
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

// walkingAt returns the settings for a walk at an end, with the end's range as the radius.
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

// allRides returns every journey by vehicle, at any time, that may be a trade-off. It drops a beginning only if another
// beginning, from the same trip at the same stop, leaves no earlier, is there no later, and has no more of anything.
func (n naive) allRides() []outline { return n.finish(n.beginnings(outline.noWorseThan)) }

// quickestRides is like allRides, but compares only the times.
func (n naive) quickestRides() []outline { return n.finish(n.beginnings(outline.isNoSlowerThan)) }

// beginnings tries every ride after every ride. It returns the ways from the origin that have met the via and end
// as a ride does, except the ways that an earlier found way beats.
func (n naive) beginnings(beats func(a, b outline) bool) (all []outline) {
	kept, changes := map[worldVisit][]outline{}, map[worldVisit][]worldChange{}
	var take func(ride *worldRide, o outline)
	take = func(ride *worldRide, o outline) {
		o.arrive, o.taken = ride.arrive, append(slices.Clip(o.taken), ride)
		for c, count := range ride.counts {
			o.counts[c] += count
		}
		if n.mostRides > 0 && o.rides() > n.mostRides {
			return
		}
		met := n.hasMet(o.taken)
		for _, other := range slices.Backward(kept[ride.to]) { // a recent way is the likeliest to beat the new way
			if beats(other, o) && (!met || n.hasMet(other.taken)) && (n.mostRides == 0 || other.rides() <= o.rides()) {
				return
			}
		}
		if kept[ride.to] == nil {
			changes[ride.to] = n.changesFrom(ride.to)
		}
		if kept[ride.to] = append(kept[ride.to], o); met {
			all = append(all, o)
		}
		for _, change := range changes[ride.to] {
			if change.onto.depart >= o.arrive+change.takes {
				take(change.onto, o.after(change.walk))
			}
		}
	}
	for stop, rides := range n.ridesFrom {
		for _, m := range n.moves(n.from, n.stops[stop], slices.Contains(n.from.stops, stop)) {
			for i := range rides {
				take(&rides[i], outline{depart: rides[i].depart - m.seconds}.after(m))
			}
		}
	}
	return all
}

// worldChange is a change to a ride, with its least time in seconds.
type worldChange struct {
	onto  *worldRide
	takes int
	walk  move
}

// changesFrom returns every change that the rules allow after alighting, whatever the times of the rides.
func (n naive) changesFrom(alighted worldVisit) (all []worldChange) {
	for stop, rides := range n.ridesFrom {
		var walk move
		if seconds, counted, _ := n.footpath(n.stops[alighted.stop], n.stops[stop], n.walking); counted && stop != alighted.stop {
			walk = move{seconds, 1}
		}
		takes, possible := 0, false
		for i := range rides {
			if i == 0 || rides[i].from != rides[i-1].from {
				takes, possible = n.change(alighted, rides[i].from, n.walking)
			}
			if possible {
				all = append(all, worldChange{&rides[i], takes, walk})
			}
		}
	}
	return all
}

// finish returns the journeys that go from some beginnings to the destination with no further ride.
func (n naive) finish(beginnings []outline) (journeys []outline) {
	movesFrom := make([][]move, len(n.stops))
	for stop := range n.stops {
		movesFrom[stop] = n.moves(n.to, n.stops[stop], slices.Contains(n.to.stops, stop))
	}
	for _, o := range beginnings {
		for _, m := range movesFrom[o.taken[len(o.taken)-1].to.stop] {
			whole := o.after(m)
			whole.arrive += m.seconds
			journeys = append(journeys, whole)
		}
	}
	return journeys
}

// worldRide is a ride aboard one vehicle, through one run or several.
type worldRide struct {
	from, to worldVisit
	runs     []worldRun
	meets    bool // whether the ride meets the via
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
			// Runs that take no time can lead round in a ring, even back to the first run's hops before the boarding.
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

// mirror reverses time, which makes an arrive-by question a depart-at question.
func mirror(all []outline) []outline {
	turned := slices.Clone(all)
	for i, o := range all {
		turned[i].depart, turned[i].arrive = -o.arrive, -o.depart
	}
	return turned
}

// open returns the journeys that can be made from a time, best first.
func (n naive) open(rides []outline, walks []move, at int) []outline {
	var all []outline
	add := func(o outline) {
		if o.depart >= at && o.arrive <= at+n.horizon {
			all = append(all, o)
		}
	}
	for _, o := range rides {
		add(o)
	}
	for _, m := range walks {
		add(outline{depart: at, arrive: at + m.seconds}.after(m))
	}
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
	all, counted := n.open(rides, walks, at), slices.Collect(criteria.All())
	within := func(a, b outline) bool {
		return a.arrive <= b.arrive && !slices.ContainsFunc(counted, func(c pareto.Criterion) bool { return a.counts[c] > b.counts[c] })
	}
	for _, o := range all {
		covers := func(other outline) bool { return within(other, o) }
		dominates := func(other outline) bool { return within(other, o) && !within(o, other) }
		if o.arrive <= all[0].arrive+slack && !slices.ContainsFunc(set, covers) && !slices.ContainsFunc(all, dominates) {
			set = append(set, o)
		}
	}
	return set
}

// describe returns as text what the rules fix about some journeys: their times, their rides, and some counts.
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
