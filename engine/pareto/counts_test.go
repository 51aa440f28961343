package pareto

import (
	"math/bits"
	"math/rand/v2"
	"testing"

	"perron/data"
)

func TestPackedArithmeticAgreesWithEachField(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 5000 {
		p, _ := newPacking(Criteria(r.Uint32()), r.IntN(2) == 0, data.Modes(r.IntN(1<<data.Walk)), 0)
		a, b := counts(r.Uint64())&p.most, counts(r.Uint64()|r.Uint64())&p.most
		var least, sum counts
		within := true
		for _, f := range p.fields {
			full := counts(1)<<bits.TrailingZeros64(uint64(p.guards>>f.shift)) - 1
			x, y := a>>f.shift&full, b>>f.shift&full
			least, sum, within = least|min(x, y)<<f.shift, sum|min(x+y, full)<<f.shift, within && x <= y
		}
		if p.least(a, b) != least || p.sum(a, b) != sum || a.within(b, p.guards) != within {
			t.Fatalf("%+v miscalculates with the counts %x and %x", p, a, b)
		}
	}
}

func TestCountersAreAsWideAsDocumented(t *testing.T) {
	for criteria, want := range map[Criteria]int{EachMode: 1023, 1<<(Foot+1) - 1: 127} {
		p, fits := newPacking(criteria, true, 1<<data.Walk-1, 0)
		if most := 1<<(p.wideBits-1) - 1; !fits || most != want {
			t.Errorf("with the criteria %b, a counter of hops holds %d, want %d", criteria, most, want)
		}
	}
}

func TestListsInAnArenaKeepTheirItems(t *testing.T) {
	var s arena[int]
	for range 2 {
		s.reset()
		lists := make([]list, 3)
		const n = 3 * pageLength
		for i := range n {
			for k := range lists {
				s.grow(&lists[k])[i] = i * (k + 1)
			}
		}
		for k, l := range lists {
			for i, item := range s.of(s.clone(l)) {
				if item != i*(k+1) || l.len != n {
					t.Fatalf("item %d of list %d is %d", i, k, item)
				}
			}
		}
	}
}
