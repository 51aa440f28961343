//go:build amd64 || arm64

package memory

import "unsafe"

// fetch asks for each cache line that holds one of some bytes.
//
//go:noescape
func fetch(start unsafe.Pointer, bytes uintptr)
