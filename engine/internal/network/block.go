package network

import "iter"

// Block is connections of one period, none of which leads to another of it but by staying aboard. Each
// run's are in their order, and a connection leads only to those of later blocks.
//
// An instant block is the exception. Its connections leave in one second, take no time, and may lead to
// each other in any order. A scan must go over it until nothing changes.
type Block struct {
	Parts        []Part
	Hour, Period Time // when those start
	Instant      bool
}

// Near yields the parts that lie in some regions, each with its index. The next ones come from memory meanwhile.
func (b *Block) Near(regions Regions) iter.Seq2[int, *Part] {
	return func(yield func(int, *Part) bool) { b.sweep(0, 1, regions, yield) }
}

// NearBackward is Near, the last first.
func (b *Block) NearBackward(regions Regions) iter.Seq2[int, *Part] {
	return func(yield func(int, *Part) bool) { b.sweep(len(b.Parts)-1, -1, regions, yield) }
}

// sweep yields each part a few turns after it has asked for it.
func (b *Block) sweep(first, step int, regions Regions, yield func(int, *Part) bool) {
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
