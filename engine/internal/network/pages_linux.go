package network

import (
	"syscall"
	"unsafe"
)

// Large returns n zero values, in huge pages if they are many. Touching fresh memory costs more than
// sorting connections into it, and several times less in huge pages, which many systems give only on request.
func Large[V any](n int) []V {
	const hugePage = 2 << 20
	values := make([]V, n)
	if n > 0 && uintptr(n)*unsafe.Sizeof(values[0]) >= hugePage/4 {
		start := uintptr(unsafe.Pointer(&values[0]))
		from, to := start&^(hugePage-1), (start+uintptr(n)*unsafe.Sizeof(values[0])+hugePage-1)&^(hugePage-1)
		_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, from, to-from, syscall.MADV_HUGEPAGE) // only advice
	}
	return values
}
