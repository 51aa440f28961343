package pareto

import "perron/engine/internal/csa"

// vector is the time and the counts of a journey, or of the beginning of a journey. A list of vectors is sorted
// by time, and no vector in a list dominates another.
type vector struct {
	counts counts
	at     csa.Time
}

// insert adds a vector to a list and drops the vectors that it dominates. If the list has a vector that is as good,
// insert changes nothing and returns false.
func (f *frontier) insert(l *list, v vector) bool {
	vectors := f.vectors.of(*l)
	f.work += int64(len(vectors)) + 1
	after := len(vectors)
	for after > 0 && vectors[after-1].at > v.at {
		after--
	}
	for k := after - 1; k >= 0; k-- {
		if vectors[k].counts.within(v.counts, f.guards) {
			return false
		}
	}
	for after > 0 && vectors[after-1].at == v.at {
		after--
	}
	kept := after
	for _, other := range vectors[after:] {
		if !v.counts.within(other.counts, f.guards) {
			vectors[kept] = other
			kept++
		}
	}
	l.len = int32(kept)
	vectors = f.vectors.grow(l)
	copy(vectors[after+1:], vectors[after:])
	vectors[after] = vector{f.checked(v.counts), v.at}
	return true
}

// addToBag adds a rider's counts to a run's bag and drops the counts that they dominate, unless the bag has counts
// that are as good.
func (f *frontier) addToBag(l *list, c counts) {
	bag, kept := f.riders.of(*l), 0
	f.work += int64(len(bag)) + 1
	for _, other := range bag {
		if other.within(c, f.guards) {
			return
		}
	}
	for _, other := range bag {
		if !c.within(other, f.guards) {
			bag[kept] = other
			kept++
		}
	}
	l.len = int32(kept)
	f.riders.grow(l)[kept] = f.checked(c)
}
