//go:build amd64 || arm64

package memory

import "unsafe"

// fetch asks for every cache line in a range of memory.
//
//go:noescape
func fetch(start unsafe.Pointer, bytes uintptr)
