package memory

import "syscall"

// adviseHugePages asks Linux for huge pages between two addresses. Linux is free to refuse.
func adviseHugePages(from, to uintptr) {
	_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, from, to-from, syscall.MADV_HUGEPAGE)
}
