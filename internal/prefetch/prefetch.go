// Package prefetch asks for memory before it is needed. The scans are short of time mostly because they wait for
// memory, and what is asked for together is waited for together.
package prefetch

import "unsafe"

// All brings some values into the cache, without waiting for them. It changes nothing.
func All[V any](values []V) {
	var v V
	fetch(unsafe.Pointer(unsafe.SliceData(values)), uintptr(len(values))*unsafe.Sizeof(v))
}

// One is All for one value.
func One[V any](value *V) { fetch(unsafe.Pointer(value), unsafe.Sizeof(*value)) }
