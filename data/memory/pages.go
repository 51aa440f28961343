// Package memory gives hints to the processor and the system: what will be read next, and what should lie in
// huge pages. No hint changes a result, and a system that does not know a hint ignores it.
//
// The first touch of a page costs more than sorting connections into it. A huge page is touched once where
// 512 small pages would be, but many systems give huge pages only on request.
package memory

import (
	"runtime"
	"runtime/debug"
	"unsafe"
)

// HugePage is the size of a huge page on most processors.
const HugePage = 2 << 20

// Large returns n zero values, in huge pages if n is large.
func Large[V any](n int) []V {
	values := make([]V, n)
	PreferHugePages(values)
	return values
}

// PreferHugePages asks for huge pages for the memory of a large slice, which may be a mapped file.
func PreferHugePages[V any](values []V) {
	var v V
	if bytes := uintptr(len(values)) * unsafe.Sizeof(v); bytes >= HugePage/4 {
		start := uintptr(unsafe.Pointer(&values[0]))
		adviseHugePages(start&^(HugePage-1), (start+bytes+HugePage-1)&^(HugePage-1))
	}
}

// startingHeap is the size of the heap that ReadyHeap prepares.
const startingHeap = 32 * HugePage

// ReadyHeap prepares the Go heap for a program that may be done within a twentieth of a second. It bears on
// the whole process, so only a main function should call it.
//
// The first 64 MiB of the heap come in huge pages, and about as much is allocated before any garbage is
// collected. From then on the heap behaves as usual.
func ReadyHeap() {
	usual := debug.SetGCPercent(-1)
	defer debug.SetGCPercent(usual)
	// Advice can be given only for memory that the heap has already. The collection below frees it for use.
	Large[byte](startingHeap)
	// The next collection is due when the heap is twice what this collection finds alive. The ballast is never
	// touched, so it takes no memory.
	ballast := make([]byte, startingHeap)
	runtime.GC()
	runtime.KeepAlive(ballast)
}
