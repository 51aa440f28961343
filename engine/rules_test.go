package engine_test

import (
	"cmp"
	"math"
	"slices"
	"time"

	"perron/data"
	"perron/geo"
)

// This file has the rules of walking, changing and staying seated for the naive router, as the docs state them.

// footpath returns how long the walk between two different stops takes, and whether there is a footpath.
func (w world) footpath(a, b worldStop, walking data.Walking) (seconds int, counted, ok bool) {
	together, metres := a.station > 0 && a.station == b.station, 0.0
	if a.point.Known() && b.point.Known() {
		metres, ok = geo.Distance(a.point, b.point), true
	}
	if ok && !together {
		metres, ok = w.metresOnFoot(a.point, b.point)
	}
	return int(math.Ceil(metres / (walking.Speed / 3.6))), !together, together || ok && metres <= walking.Radius
}

// metresOnFoot returns the length of a walk. If the streets give no walk, it returns the straight distance and false.
func (w world) metresOnFoot(a, b geo.Point) (metres float64, ok bool) {
	if w.ruler == nil {
		return geo.Distance(a, b), true
	}
	if metres, ok = w.ruler(a, b); !ok {
		metres = geo.Distance(a, b)
	}
	return metres, ok
}

func (w world) usualRadius() float64 { return map[bool]float64{true: 500, false: 700}[w.ruler == nil] }

// worldVisit is a trip at a stop, each by its index.
type worldVisit struct{ trip, stop int }

func (w world) binds(side worldSide, v worldVisit) bool {
	if side.node != v.stop && (side.node >= 0 || -side.node != w.stops[v.stop].station) {
		return false
	}
	if side.trip > 0 {
		plan, isPlanned := w.planOf(worldRun{trip: v.trip})
		return isPlanned && side.trip-1 == plan.trip
	}
	return side.route == 0 || side.route == w.trips[v.trip].route
}

// precedence returns a rule's place in the two lists that say which rule is the most specific.
func (r worldRule) precedence() []int {
	name := func(side worldSide) string {
		switch {
		case side.trip > 0:
			return "trip"
		case side.route > 0:
			return "route"
		}
		return ""
	}
	from, to := name(r.from), name(r.to)
	named := []string{"trip+trip", "trip+route", "trip+", "route+route", "route+", "+"}
	atStations := [][2]bool{{false, false}, {false, true}, {true, false}, {true, true}}
	return []int{slices.Index(named, max(from, to)+"+"+min(from, to)), slices.Index(atStations, [2]bool{r.from.node < 0, r.to.node < 0})}
}

// change returns the least time between alighting from one trip and leaving on another, if that is possible.
func (w world) change(from, to worldVisit, walking data.Walking) (seconds int, ok bool) {
	const never = math.MaxInt
	least := int(walking.Change / time.Second)
	walk, _, near := w.footpath(w.stops[from.stop], w.stops[to.stop], walking)
	if from.stop == to.stop {
		walk = 0
	}
	takes := func(r worldRule) int {
		switch {
		case r.kind == 3:
			return never
		case r.kind == 1:
			return 0
		case r.least >= 0:
			return max(r.least, least)
		}
		return max(walk, least)
	}
	var binding []worldRule
	for _, r := range w.rules {
		if w.binds(r.from, from) && w.binds(r.to, to) {
			binding = append(binding, r)
		}
	}
	if len(binding) == 0 {
		return max(walk, least), near || from.stop == to.stop
	}
	deciding := slices.MinFunc(binding, func(a, b worldRule) int {
		return cmp.Or(slices.Compare(a.precedence(), b.precedence()), cmp.Compare(takes(b), takes(a)))
	})
	return takes(deciding), takes(deciding) != never
}

// worldRun is a trip on a service day. Its offset is to be added to the times of the trip's calls.
type worldRun struct{ trip, day, offset int }

func (w world) runs() (all []worldRun) {
	for i, trip := range w.trips {
		for _, d := range trip.days {
			all = append(all, worldRun{i, d, d * day})
			if trip.headway > 0 {
				all = append(all, worldRun{i, d, d*day + trip.headway})
			}
		}
	}
	return slices.DeleteFunc(all, func(run worldRun) bool { return w.gone[run] })
}

func (w world) startOf(r worldRun) int { return r.offset + w.trips[r.trip].calls[0].depart }
func (w world) endOf(r worldRun) int   { return r.offset + w.trips[r.trip].last().arrive }

// leadsInto reports whether riders may stay seated from one run into another.
func (w world) leadsInto(a, b worldRun) bool {
	if w.planned != nil {
		return w.staysSeatedLive(a, b)
	}
	wait := w.startOf(b) - w.endOf(a)
	switch {
	case a == b, wait < 0, wait > 3*3600, slices.Contains(w.links, worldLink{a.trip, b.trip, 5}):
		return false
	case slices.Contains(w.links, worldLink{a.trip, b.trip, 4}):
		return !slices.ContainsFunc(w.runs(), func(sooner worldRun) bool {
			return sooner.trip == b.trip && sooner != a && w.startOf(sooner) >= w.endOf(a) && w.startOf(sooner) < w.startOf(b)
		})
	}
	x, y := w.trips[a.trip], w.trips[b.trip]
	alike := x.block > 0 && x.block == y.block && a.day == b.day && x.mode == y.mode && x.headway == 0 && y.headway == 0
	if !alike || !w.together(x.last(), y.calls[0]) || wait > 20*60 {
		return false
	}
	between := slices.ContainsFunc(w.runs(), func(other worldRun) bool {
		ofBlock := w.trips[other.trip].block == x.block && other.day == a.day && other != a && other != b
		return ofBlock && w.startOf(other) >= w.endOf(a) && w.endOf(other) <= w.startOf(b)
	})
	turnsBack := w.near(y.calls[1], x.calls[len(x.calls)-2]) || w.near(y.last(), x.calls[0]) && !w.near(x.calls[0], x.last())
	return !between && !turnsBack
}

// together reports whether two calls are at one stop, or in one station.
func (w world) together(a, b worldCall) bool {
	return a.stop == b.stop || w.stops[a.stop].station > 0 && w.stops[a.stop].station == w.stops[b.stop].station
}

func (w world) near(a, b worldCall) bool {
	from, to := w.stops[a.stop].point, w.stops[b.stop].point
	return w.together(a, b) || from.Known() && to.Known() && geo.Distance(from, to) <= 200
}
