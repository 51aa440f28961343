package csa

import (
	"iter"

	"perron/data"
)

// Block holds connections of one period, between which nobody can change. The connections of each run are in their
// order, and a change leads only to a later block. So a block need not be sorted by departure.
//
// An instant block is the exception. Its connections leave in one second, take no time, and may lead to
// each other in any order: see Repeat.
type Block struct {
	Parts        []Part
	Hour, Period Time // when the block's hour and its period start
	Instant      bool
}

// Runs yields the run of each of the block's connections.
func (b *Block) Runs(yield func(data.RunIndex) bool) {
	for p := range b.Parts {
		for _, c := range b.Parts[p].All() {
			if !yield(c.Run) {
				return
			}
		}
	}
}

// Near yields the parts that lie in some regions, each with its index. The next parts come from memory meanwhile.
func (b *Block) Near(regions Regions) iter.Seq2[int, *Part] {
	return func(yield func(int, *Part) bool) { b.yieldNear(0, 1, regions, yield) }
}

// NearBackward is like Near, but yields the last part first.
func (b *Block) NearBackward(regions Regions) iter.Seq2[int, *Part] {
	return func(yield func(int, *Part) bool) { b.yieldNear(len(b.Parts)-1, -1, regions, yield) }
}

// yieldNear prefetches each part in the regions, and yields that part a few turns later.
func (b *Block) yieldNear(first, step int, regions Regions, yield func(int, *Part) bool) {
	var (
		queue        [4]int
		asked, given int
	)
	giveOne := func() bool {
		p := queue[given%len(queue)]
		given++
		return yield(p, &b.Parts[p])
	}
	for p := first; p >= 0 && p < len(b.Parts); p += step {
		if b.Parts[p].Regions&regions == 0 {
			continue
		}
		b.Parts[p].prefetch()
		queue[asked%len(queue)] = p
		asked++
		if asked-given == len(queue) && !giveOne() {
			return
		}
	}
	for given < asked {
		if !giveOne() {
			return
		}
	}
}
