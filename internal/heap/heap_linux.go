package heap

// With no more imports than these, the package is initialised before all that allocate much.
import (
	"runtime"
	"syscall"
	"unsafe"
)

const (
	hugePage  = 2 << 20
	roomBytes = 32 * hugePage
)

// setGCPercent is that of runtime/debug, which is initialised late.
//
//go:linkname setGCPercent runtime/debug.setGCPercent
func setGCPercent(percent int32) (before int32)

func init() {
	usual := setGCPercent(-1)
	defer setGCPercent(usual)

	enlargePageInUse()
	makeRoom()

	// The next collection is due when the heap is twice what this one finds alive. The ballast is never
	// touched, so it takes no memory.
	ballast := make([]byte, roomBytes)
	runtime.GC()
	runtime.KeepAlive(ballast)
}

// enlargePageInUse gathers into a huge page the small ones from which the heap is being served.
func enlargePageInUse() {
	const (
		probeBytes = 128 << 10 // too large for the stack
		collapse   = 25        // MADV_COLLAPSE
	)
	advise(make([]byte, probeBytes)[:1], collapse)
}

// makeRoom grows the heap in huge pages, and leaves those for a collection to free. Advice can be given
// only for what the heap has already.
func makeRoom() { advise(make([]byte, roomBytes), syscall.MADV_HUGEPAGE) }

// advise tells the system how to treat the huge pages in which some memory lies. It is free to refuse.
func advise(memory []byte, advice uintptr) {
	start := uintptr(unsafe.Pointer(&memory[0]))
	from := start &^ (hugePage - 1)
	to := (start + uintptr(len(memory)) + hugePage - 1) &^ (hugePage - 1)
	_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, from, to-from, advice)
}
