package gtfs

import (
	"math/rand/v2"
	"strconv"
	"testing"

	"perron/data/internal/table"
)

func TestIDsAreFoundAsInAMap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 3))
	var known ids[table.StopIndex]
	want, n := map[string]table.StopIndex{}, 0
	for record := range table.StopIndex(20_000) {
		n = []int{n, n + 1, n + 1, random.IntN(3000)}[random.IntN(4)] // ids often come in order, as in a file
		id := strconv.Itoa(n)
		wanted, isSet := want[id]
		if got, found := known.find([]byte(id)); got != wanted || found != isSet {
			t.Fatalf("%s: got %d, %v, want %d, %v", id, got, found, wanted, isSet)
		}
		if random.IntN(4) == 0 {
			known.set([]byte(id), record)
			want[id] = record
		}
	}
}

func TestAPoolTellsApartSequencesWithOneHash(t *testing.T) {
	var p pool[keyIndex, byte]
	p.intern([]byte("a"))
	if s := p.slotFor([]byte("b"), hashOf([]byte("a"))); s.hash != 0 {
		t.Errorf("b was given the slot of %q", p.Of(s.index))
	}
}
