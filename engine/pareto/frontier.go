package pareto

import (
	"slices"

	"perron/data"
	"perron/engine/internal/network"
	"perron/engine/journey"
)

// frontier is the forward pass that bounds the profile scan. It finds the counts with which one can
// be at each stop by each time. It keeps no journeys and no departure times, which makes it cheap, and
// it tells the profile scan exactly which labels can be part of an answer.
type frontier struct {
	marks shelf[mark]
	stops []stopMarks
	bags  shelf[counts]
	seats []list // by run slot: the counts of those aboard
	lanes lanes
	// rivals are the counts of some journeys that arrive earliest. They may not belong in the set.
	rivals []counts
	// finished has the journeys that reach the destination. Those of earlier steps are at Always.
	finished list
	bound    network.Time
}

type stopMarks struct {
	ready, alighted list
	target          bool
}

// findGoals returns the vectors that are new in this step, by arrival.
func (s *Search) findGoals(rivals, known []journey.Journey, bound network.Time) []mark {
	f, v := &s.frontier, s.view
	f.marks.reset()
	f.bags.reset()
	f.stops, f.seats = network.Zeroed(f.stops, v.NumStops()+1), network.Zeroed(f.seats, len(s.corridor.Runs))
	f.lanes.reset(len(s.corridor.Runs))
	f.finished, f.bound = list{}, bound
	f.rivals = f.rivals[:0]
	for _, j := range rivals {
		if c, fits := s.of(j); fits {
			f.rivals = append(f.rivals, c)
		}
	}
	for _, j := range known {
		if c, fits := s.of(j); fits {
			s.note(&f.finished, mark{c, network.Always})
		}
	}
	for _, way := range v.Direct {
		s.finish(mark{s.walkIf(way.IsWalk), v.Start + way.Takes})
	}
	for _, a := range v.Targets {
		f.stops[a.Stop].target = true
	}
	for _, a := range v.Origins {
		s.note(&f.stops[a.Stop].ready, mark{s.walkIf(a.IsWalk), v.Start + a.Takes})
	}
	for _, stretch := range s.corridor.Stretches {
		if s.work += int64(stretch.To - stretch.From); s.stopped() {
			return nil
		}
		if stretch.Instant {
			settle(s, stretch.Span, &f.bags, f.seats, func() bool { return s.advance(stretch) })
		} else {
			s.advance(stretch)
		}
	}
	return slices.DeleteFunc(slices.Clone(f.marks.of(f.finished)), func(m mark) bool { return m.at == network.Always })
}

// settle repeats a pass over an instant until it changes nothing, each time from the bags that its
// runs had before. So nobody who boards late in the group rides its earlier hops.
func settle[V any](s *Search, instant network.Span, bags *shelf[V], seats []list, pass func() (changed bool)) {
	hops := s.corridor.Hops[instant.From:instant.To]
	before := make([]list, len(hops))
	for i := range hops {
		before[i] = seats[hops[i].Run]
	}
	for again := true; again && !s.stopped(); again = pass() {
		for i := range hops {
			seats[hops[i].Run] = bags.clone(before[i])
		}
	}
}

// advance goes forwards over some hops, and reports whether anyone alighted who had not before.
func (s *Search) advance(stretch network.Stretch) (changed bool) {
	f, nowhere := &s.frontier, s.view.Nowhere()
	for i := stretch.From; i < stretch.To; i++ {
		hop := &s.corridor.Hops[i]
		seat := &f.seats[hop.Run]
		if waiting := f.marks.of(f.stops[hop.From].ready); len(waiting) > 0 && waiting[0].at <= hop.Depart {
			served := f.lanes.served(s.view, s.corridor, hop)
			for k := len(waiting) - 1; k >= 0 && waiting[k].at > *served; k-- {
				if m := waiting[k]; m.at <= hop.Depart && !s.stopped() && !s.beaten(m, s.bounds.hops[i].boarding) {
					s.seat(seat, m.counts+s.board[hop.Mode])
				}
			}
			if !stretch.Instant {
				*served = hop.Depart
			}
		}
		if seat.len == 0 {
			continue
		}
		bag := f.bags.of(*seat)
		if step := s.hop[hop.Mode]; step != 0 {
			for k := range bag {
				bag[k] = s.checked(bag[k] + step)
			}
		}
		if hop.To != nowhere {
			for _, c := range bag {
				if m := (mark{c, hop.Arrive}); !s.stopped() && !s.beaten(m, s.bounds.hops[i].alighting) && s.note(&f.stops[hop.To].alighted, m) {
					s.alight(hop.To, m)
					changed = true
				}
			}
		}
	}
	return changed
}

// checked ends the search if a counter has run into its guard bit.
func (s *Search) checked(c counts) counts {
	if c&s.guards != 0 {
		s.stop(CounterLimit)
	}
	return c
}

// seat adds counts to a run's bag, unless those of another rider are within them.
func (s *Search) seat(seat *list, c counts) {
	bag, kept := s.frontier.bags.of(*seat), 0
	s.work += int64(len(bag)) + 1
	for _, other := range bag {
		if other.within(c, s.guards) {
			return
		}
	}
	for _, other := range bag {
		if !c.within(other, s.guards) {
			bag[kept], kept = other, kept+1
		}
	}
	seat.len = int32(kept)
	s.frontier.bags.grow(seat)[kept] = s.checked(c)
}

// beaten reports whether a finished journey dominates all that can follow from a mark, to which at
// least rest will be added.
func (s *Search) beaten(m mark, rest counts) bool {
	m.counts = s.sum(m.counts, rest)
	for _, rival := range s.frontier.rivals {
		if rival.within(m.counts, s.guards) && rival != m.counts {
			return true
		}
	}
	finished := s.frontier.marks.of(s.frontier.finished)
	s.work += int64(len(finished))
	for _, other := range finished {
		if other.at >= m.at {
			break
		}
		if other.counts.within(m.counts, s.guards) {
			return true
		}
	}
	return false
}

// alight takes a new mark to the destination, and along the stop's changes: limited walking.
func (s *Search) alight(stop data.StopIndex, m mark) {
	if s.frontier.stops[stop].target {
		for _, a := range network.At(s.view.Targets, stop) {
			s.finish(mark{m.counts + s.walkIf(a.IsWalk), m.at + a.Takes})
		}
	}
	for _, change := range s.view.Changes(stop) {
		if at := m.at + change.Takes; at <= s.corridor.Board[change.Stop] {
			next := mark{s.checked(m.counts + s.change(stop, change.Stop)), at}
			if !s.beaten(next, s.bounds.stops[change.Stop].boarding) {
				s.note(&s.frontier.stops[change.Stop].ready, next)
			}
		}
	}
}

// change returns the counts of changing between two stops.
func (s *Search) change(a, b data.StopIndex) counts {
	return s.walkIf(s.view.IsWalk(a, b))
}

func (s *Search) finish(m mark) {
	if m.at <= s.frontier.bound {
		s.note(&s.frontier.finished, m)
	}
}
