package engine_test

import (
	"slices"

	"perron/engine/journey"
)

// This file has the rules of the list of successive journeys for the naive router. The rules leave open which of
// several equal answers is found, and that choice changes the rest of a list. So the naive router tries every list that the rules allow.

// naiveList is a question for a list of successive journeys.
type naiveList struct {
	naive
	rides    []outline // every candidate journey, including equally good ones
	fromHome []worldRide
	arriveBy bool
	count    int
	// asked is the time from which the horizon counts for the whole list, or nil if the horizon counts anew for each answer.
	asked *int
}

// askedBy returns the list for the time of a query. A horizon that the query gives binds the whole list.
func (l naiveList) askedBy(q journey.Query) naiveList {
	if q.Horizon > 0 {
		l.asked = new(secondsOf(q.At))
	}
	return l
}

func (n naive) lists(arriveBy bool, count int) naiveList {
	l := naiveList{naive: n, rides: n.finish(n.beginnings(outline.settles)), arriveBy: arriveBy, count: count}
	for stop, rides := range n.ridesFrom {
		if slices.Contains(n.from.stops, stop) {
			l.fromHome = append(l.fromHome, rides...)
		}
	}
	return l
}

// settles reports whether a beginning makes another beginning needless, even as one of several equal answers.
func (a outline) settles(b outline) bool {
	if !a.isNoSlowerThan(b) || a.rides() > b.rides() {
		return false
	}
	sameRuns := func(x, y *worldRide) bool { return slices.Equal(x.runs, y.runs) && x.meets == y.meets }
	return a.rides() < b.rides() || a.depart > b.depart || a.taken[0].isLike(b.taken[0]) && slices.EqualFunc(a.taken, b.taken, sameRuns)
}

func (r *worldRide) isLike(other *worldRide) bool {
	return r.from == other.from && r.to == other.to && r.depart == other.depart && r.arrive == other.arrive
}

// answers returns the best journeys from a time.
func (l naiveList) answers(walks []move, at int) []outline {
	whole := l.horizon
	if l.asked != nil {
		l.horizon -= max(at-*l.asked, *l.asked-at)
	}
	if l.arriveBy {
		latest := l.open(mirror(l.rides), walks, -at)
		if len(latest) == 0 {
			return nil
		}
		at, l.horizon = -latest[0].arrive, whole
	}
	all := l.open(l.rides, walks, at)
	return slices.DeleteFunc(slices.Clone(all), func(o outline) bool {
		return o.arrive != all[0].arrive || o.rides() != all[0].rides() || o.depart != all[0].depart
	})
}

// boardingAtHome returns an answer as it is shown: once for each way to board its first vehicle at the origin.
func (l naiveList) boardingAtHome(o outline, at int) (shown []outline) {
	if o.rides() == 0 || slices.Contains(l.from.stops, o.taken[0].from.stop) {
		return []outline{o}
	}
	first := o.taken[0]
	for _, ride := range l.fromHome {
		shorter := min(len(ride.runs), len(first.runs))
		same := ride.to == first.to && ride.arrive == first.arrive && slices.Equal(ride.runs[len(ride.runs)-shorter:], first.runs[len(first.runs)-shorter:])
		if same && (l.arriveBy || ride.depart >= at) && o.depart-ride.depart <= first.depart-o.depart {
			home := o
			home.depart, home.taken = ride.depart, slices.Concat([]*worldRide{&ride}, o.taken[1:])
			if l.hasMet(home.taken) {
				shown = append(shown, home)
			}
		}
	}
	if len(shown) == 0 {
		return []outline{o}
	}
	latest := slices.MaxFunc(shown, func(a, b outline) int { return a.depart - b.depart }).depart
	return slices.DeleteFunc(shown, func(o outline) bool { return o.depart < latest })
}

func (l naiveList) isPassedOver(o outline, listed []outline) bool {
	if o.rides() == 0 {
		return false
	}
	oneVehicle := func(a, b *worldRide) bool {
		return slices.ContainsFunc(a.runs, func(run worldRun) bool { return slices.Contains(b.runs, run) })
	}
	return len(listed) > 0 && slices.EqualFunc(o.taken, listed[len(listed)-1].taken, oneVehicle) ||
		slices.ContainsFunc(l.directWalks(), func(m move) bool { return o.arrive-o.depart >= m.seconds })
}

// allows reports whether the rules allow the rest of a list. listed has the list's first journeys, which have been
// checked, and at is the time from which the next journey is searched.
func (l naiveList) allows(list []string, listed []outline, at int) bool {
	if len(listed) == l.count {
		return true
	}
	walks, walked := l.directWalks(), slices.IndexFunc(listed, func(o outline) bool { return o.rides() == 0 })
	if walked >= 0 {
		walks = nil
	}
	answers, rest := l.answers(walks, at), list[len(listed):]
	for _, found := range answers {
		next := found.depart + 1
		if l.arriveBy {
			next = found.arrive - 1
		}
		for _, o := range l.boardingAtHome(found, at) {
			var allowed bool
			switch {
			case walked >= 0 && max(o.depart-listed[walked].depart, listed[walked].arrive-o.arrive) > 2*3600:
				allowed = len(rest) == 0
			case l.isPassedOver(o, listed):
				allowed = l.allows(list, listed, next)
			case len(rest) > 0 && rest[0] == describe([]outline{o}, 0)[0]:
				allowed = l.allows(list, append(slices.Clip(listed), o), next)
			}
			if allowed {
				return true
			}
		}
	}
	return len(answers) == 0 && len(rest) == 0
}
