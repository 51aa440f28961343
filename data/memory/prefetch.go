package memory

import "unsafe"

// Prefetch brings values into the processor's cache, without waiting for them. It changes nothing.
// The scans mostly wait for memory, and what is asked for together is waited for together.
func Prefetch[V any](values []V) {
	var v V
	fetch(unsafe.Pointer(unsafe.SliceData(values)), uintptr(len(values))*unsafe.Sizeof(v))
}

// PrefetchOne is Prefetch for a single value.
func PrefetchOne[V any](value *V) { fetch(unsafe.Pointer(value), unsafe.Sizeof(*value)) }
