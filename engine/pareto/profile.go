package pareto

import (
	"cmp"
	"slices"

	"perron/data"
	"perron/engine/internal/network"
	"perron/engine/journey"
)

// profiles is the state of the backward profile scan.
type profiles struct {
	labels shelf[label]
	stops  []stopProfiles
	seats  []list // by run slot: its bag
	ways   []way
	goals  []mark   // by arrival
	chosen []answer // by goal
}

// stopProfiles are the ways on from a stop, for those about to board and for those who alight.
type stopProfiles struct{ boarding, alighting list }

// label is the rest of a journey, from some point to the destination.
type label struct {
	counts counts
	arrive network.Time
	by     network.Time // in a profile: the latest time at which one can be at the stop for it
	// Of two labels with the same vector, the one with fewer rides wins, and then the one with fewer
	// seconds of changing and walking.
	rides, seconds int32
	exit           network.HopIndex // in a bag: where to alight
	next           wayIndex
}

// wayIndex refers to a way or, as its complement, to the target at which a journey ends.
type wayIndex int32

// way is a ride, and what follows it.
type way struct {
	board, exit network.HopIndex
	next        wayIndex
}

// answer is the best journey so far with a goal's vector. Its label's time is its departure.
type answer struct {
	label
	origin network.Access
}

// covers reports whether l leaves no reason to keep other.
func (l *label) covers(other *label, guards counts) bool {
	if l.by < other.by || l.arrive > other.arrive || !l.counts.within(other.counts, guards) {
		return false
	}
	return l.arrive < other.arrive || l.counts != other.counts || l.rides < other.rides || l.rides == other.rides && l.seconds <= other.seconds
}

// findJourneys runs the profile scan, and returns a journey for each goal.
func (s *Search) findJourneys(goals []mark) []journey.Journey {
	if len(goals) == 0 {
		return nil
	}
	p := &s.profiles
	p.labels.reset()
	p.stops, p.seats = network.Zeroed(p.stops, s.view.NumStops()+1), network.Zeroed(p.seats, len(s.corridor.Runs))
	p.ways, p.goals, p.chosen = p.ways[:0], goals, network.Zeroed(p.chosen, len(goals))
	for _, stretch := range slices.Backward(s.corridor.Stretches) {
		if s.work += int64(stretch.To - stretch.From); s.stopped() {
			return nil
		}
		if stretch.Instant {
			settle(s, stretch.Span, &p.labels, p.seats, func() bool { return s.retreat(stretch.Span) })
		} else {
			s.retreat(stretch.Span)
		}
	}
	var journeys []journey.Journey
	for i := 0; i < len(goals) && !s.check(); i++ {
		journeys = append(journeys, s.rebuild(goals[i], p.chosen[i]))
	}
	return journeys
}

// retreat goes backwards over some hops, and reports whether any profile gained a label.
func (s *Search) retreat(stretch network.Span) (changed bool) {
	p, nowhere := &s.profiles, s.view.Nowhere()
	for i := network.HopIndex(stretch.To) - 1; i >= network.HopIndex(stretch.From); i-- {
		hop := &s.corridor.Hops[i]
		mode, seat := hop.Mode, &p.seats[hop.Run]

		// Of the three ways on, staying aboard is in the bag already.
		if hop.To != nowhere {
			s.alightForGood(hop, i, seat)
			for _, l := range p.labels.of(p.stops[hop.To].alighting) {
				if l.by >= hop.Arrive && !s.stopped() {
					l.by, l.exit = 0, i
					s.insert(seat, l)
				}
			}
		}
		if seat.len == 0 {
			continue
		}
		s.ride(seat, s.hop[mode])
		if hop.From == nowhere {
			continue
		}
		for _, l := range p.labels.of(*seat) {
			l.counts, l.by, l.rides = l.counts+s.board[mode], hop.Depart, l.rides+1
			onward := way{i, l.exit, l.next}
			l.next = wayIndex(len(p.ways))
			if !s.stopped() && s.completes(s.frontier.stops[hop.From].ready, &l) && s.insert(&p.stops[hop.From].boarding, l) {
				p.ways, changed = append(p.ways, onward), true
				s.boardAt(hop.From, l)
			}
		}
	}
	return changed
}

// alightForGood adds the labels that end the journey after a hop.
func (s *Search) alightForGood(hop *network.Hop, i network.HopIndex, seat *list) {
	if !s.frontier.stops[hop.To].target {
		return
	}
	for k, a := range network.At(s.view.Targets, hop.To) {
		if from, to := s.goalsAt(hop.Arrive + a.Takes); from < to {
			s.insert(seat, label{counts: s.walkIf(a.IsWalk), arrive: hop.Arrive + a.Takes, seconds: int32(a.Takes), exit: i, next: ^wayIndex(k)})
		}
	}
}

// ride adds a hop to the labels of a bag. One that overflows is beyond every goal.
func (s *Search) ride(seat *list, step counts) {
	if step == 0 {
		return
	}
	bag, kept := s.profiles.labels.of(*seat), 0
	for _, l := range bag {
		if l.counts += step; l.counts&s.guards == 0 {
			bag[kept], kept = l, kept+1
		}
	}
	seat.len = int32(kept)
}

// boardAt takes a new label of a stop to the origin, and back along the stop's changes: limited walking.
func (s *Search) boardAt(stop data.StopIndex, l label) {
	for _, a := range network.At(s.view.Origins, stop) {
		s.choose(answer{l.after(s.walkIf(a.IsWalk), a.Takes), a})
	}
	for _, change := range s.view.ChangesInto(stop) {
		if before := s.frontier.stops[change.Stop].alighted; before.len > 0 {
			earlier := l.after(s.change(change.Stop, stop), change.Takes)
			if change.Stop != stop {
				earlier.seconds++ // staying put beats a walk that fits in the change time
			}
			if s.completes(before, &earlier) {
				s.insert(&s.profiles.stops[change.Stop].alighting, earlier)
			}
		}
	}
}

// after returns l with a move on foot before it.
func (l label) after(move counts, takes data.Seconds) label {
	l.counts, l.by, l.seconds = l.counts+move, l.by-takes, l.seconds+int32(takes)
	return l
}

// goalsAt returns the range of the goals that arrive at a time.
func (s *Search) goalsAt(arrive network.Time) (from, to int) {
	goals := s.profiles.goals
	from, _ = slices.BinarySearchFunc(goals, arrive, func(g mark, t network.Time) int { return cmp.Compare(g.at, t) })
	for to = from; to < len(goals) && goals[to].at == arrive; {
		to++
	}
	return from, to
}

// completes reports whether one of some marks of the frontier, followed by a label, gives a goal.
func (s *Search) completes(beginnings list, l *label) bool {
	from, to := s.goalsAt(l.arrive)
	marks := s.frontier.marks.of(beginnings)
	for _, goal := range s.profiles.goals[from:to] {
		if s.work++; l.counts&s.guards != 0 || !l.counts.within(goal.counts, s.guards) {
			continue
		}
		s.work += int64(len(marks))
		for _, m := range marks {
			if m.at > l.by {
				break
			} else if m.counts+l.counts == goal.counts {
				return true
			}
		}
	}
	return false
}

// insert adds a label to a bag or a profile and drops those that it covers, unless one there covers it.
func (s *Search) insert(into *list, l label) bool {
	labels, kept := s.profiles.labels.of(*into), 0
	s.work += int64(len(labels)) + 1
	for k := range labels {
		if labels[k].covers(&l, s.guards) {
			return false
		}
	}
	for k := range labels {
		if !l.covers(&labels[k], s.guards) {
			labels[kept], kept = labels[k], kept+1
		}
	}
	into.len = int32(kept)
	s.profiles.labels.grow(into)[kept] = l
	return true
}

// choose takes a whole journey for its goal if it has fewer rides, or leaves later, or asks less.
func (s *Search) choose(a answer) {
	from, to := s.goalsAt(a.arrive)
	for i := from; i < to && a.by >= s.view.Start; i++ {
		best := &s.profiles.chosen[i]
		order := cmp.Or(cmp.Compare(a.rides, best.rides), cmp.Compare(best.by, a.by), cmp.Compare(a.seconds, best.seconds))
		if s.profiles.goals[i].counts == a.counts && (best.rides == 0 || order < 0) {
			*best = a
		}
	}
}

// rebuild follows an answer's labels, unless walking all the way meets its goal.
func (s *Search) rebuild(goal mark, a answer) journey.Journey {
	v := s.view
	for _, walk := range v.Direct {
		if goal == (mark{s.walkIf(walk.IsWalk), v.Start + walk.Takes}) {
			return v.Walk(walk)
		}
	}
	var rides []network.Ride
	w := a.next
	for ; w >= 0; w = s.profiles.ways[w].next {
		board, exit := s.corridor.Hops[s.profiles.ways[w].board], s.corridor.Hops[s.profiles.ways[w].exit]
		rides = append(rides, network.Ride{Run: s.corridor.Runs[board.Run], Board: board, Exit: exit})
	}
	return v.Journey(a.origin, rides, network.At(v.Targets, rides[len(rides)-1].Exit.To)[^w])
}
