package memory

import (
	"os"
	"runtime"
	"testing"
)

// nextCollection returns the size of the heap at which a collection is due.
func nextCollection() uint64 {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return stats.NextGC
}

func TestOnlyTheFirstCollectionIsPutOff(t *testing.T) {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		t.Skip("the environment sets the pace")
	}
	ReadyHeap()
	if due := nextCollection(); due < 2*startingHeap {
		t.Errorf("the first collection is due at %d bytes", due)
	}
	runtime.GC()
	if due := nextCollection(); due > startingHeap/4 {
		t.Errorf("the second collection is due at %d bytes", due)
	}
}
