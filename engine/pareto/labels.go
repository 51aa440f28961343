package pareto

import (
	"perron/data"
	"perron/engine/internal/corridor"
	"perron/engine/internal/csa"
)

// label is the rest of a journey, from some point to the destination. A stop's profile is a list of
// labels, and so is a run's bag.
type label struct {
	counts counts
	arrive csa.Time
	by     csa.Time // in a profile: the latest time at which one can be at the stop and still take this way
	// Of two labels with the same vector, the one with fewer rides wins, and then the one with fewer
	// seconds of changing and walking.
	rides, seconds int32
	exit           corridor.ConnectionIndex // in a bag: where to alight
	next           pointerIndex
}

// pointerIndex is the index of a journey pointer. If it is negative, its complement is the index of the target at
// which the journey ends.
type pointerIndex int32

// pointer is a journey pointer: a ride, and what follows it.
type pointer struct {
	board, exit corridor.ConnectionIndex
	next        pointerIndex
}

// dominates reports whether l leaves no reason to keep other.
func (l *label) dominates(other *label, guards counts) bool {
	if l.by < other.by || l.arrive > other.arrive || !l.counts.within(other.counts, guards) {
		return false
	}
	if l.arrive < other.arrive || l.counts != other.counts {
		return true
	}
	return l.rides < other.rides || l.rides == other.rides && l.seconds <= other.seconds
}

// addRide counts a ride of some mode, unless the mode is corridor.Nothing.
func (l *label) addRide(p *packing, mode data.Mode) {
	l.counts += p.ride[mode]
	if mode != corridor.Nothing {
		l.rides++
	}
}

// after returns l with a move on foot before it.
func (l *label) after(move counts, takes data.Seconds) label {
	before := *l
	before.counts += move
	before.by -= takes
	before.seconds += int32(takes)
	return before
}

// insert adds a label to a bag or a profile and drops the labels that it dominates. If the new label is dominated
// itself, insert changes nothing and returns false.
func (p *profiles) insert(into *list, l label) bool {
	labels, kept := p.labels.of(*into), 0
	p.work += int64(len(labels)) + 1
	for k := range labels {
		if labels[k].dominates(&l, p.guards) {
			return false
		}
	}
	for k := range labels {
		if !l.dominates(&labels[k], p.guards) {
			labels[kept] = labels[k]
			kept++
		}
	}
	into.len = int32(kept)
	p.labels.grow(into)[kept] = l
	return true
}
