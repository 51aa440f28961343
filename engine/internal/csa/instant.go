package csa

import (
	"iter"

	"perron/data"
	"perron/engine/internal/arrays"
)

// RunLabels is what a scan knows about each run: in the simplest scan, whether the run has been boarded.
type RunLabels[Run, Label any] interface {
	Get(Run) Label
	Set(Run, Label)
}

// Repeat makes a scan's pass over some connections, whose runs are given. The pass reports whether it has improved
// the label of a stop.
//
// One pass is enough unless the connections are instant. Hops and changes that take no time can lead to each other
// in any order, so the pass is then repeated until no stop improves. Each pass starts from the labels that the runs
// had before the first pass. Otherwise a rider who boards a run's last hop would be aboard for its earlier hops.
func Repeat[Run, Label any](instant bool, runs iter.Seq[Run], labels RunLabels[Run, Label], pass func() (improved bool)) {
	if !instant {
		pass()
		return
	}
	type saved struct {
		run   Run
		label Label
	}
	var before []saved
	for run := range runs {
		before = append(before, saved{run, labels.Get(run)})
	}
	for pass() {
		for _, s := range before {
			labels.Set(s.run, s.label)
		}
	}
}

// ByRun is the RunLabels of a scan that keeps a plain value for each run.
type ByRun[Run ~int32, Label any] []Label

// Get returns the label of a run.
func (b ByRun[Run, Label]) Get(run Run) Label { return b[run] }

// Set changes the label of a run.
func (b ByRun[Run, Label]) Set(run Run, label Label) { b[run] = label }

// RunSet is a set of runs, with a bit for each run.
type RunSet []uint64

// Emptied returns an empty set for some number of runs. It reuses the memory of s.
func (s RunSet) Emptied(runs int) RunSet { return arrays.Zeroed(s, runs/64+1) }

// Get reports whether a run is in the set.
func (s RunSet) Get(run data.RunIndex) bool { return s[uint32(run)/64]&(1<<(uint32(run)%64)) != 0 }

// Set puts a run in the set, or takes it out.
func (s RunSet) Set(run data.RunIndex, isIn bool) {
	if isIn {
		s[uint32(run)/64] |= 1 << (uint32(run) % 64)
	} else {
		s[uint32(run)/64] &^= 1 << (uint32(run) % 64)
	}
}
