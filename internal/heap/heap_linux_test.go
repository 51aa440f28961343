package heap

import (
	"os"
	"runtime"
	"testing"
)

// nextCollection returns the size of the heap at which one is due.
func nextCollection() uint64 {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return stats.NextGC
}

var dueAtStart uint64

func TestMain(m *testing.M) {
	dueAtStart = nextCollection()
	m.Run()
}

func TestOnlyTheFirstCollectionIsPutOff(t *testing.T) {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		t.Skip("the environment sets the pace")
	}
	if dueAtStart < 2*roomBytes {
		t.Errorf("the first is due at %d bytes", dueAtStart)
	}
	runtime.GC()
	if due := nextCollection(); due > roomBytes/4 {
		t.Errorf("the second is due at %d bytes", due)
	}
}
