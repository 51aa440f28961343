package cache

import "golang.org/x/sys/unix"

// preferHugePages asks that what has to come from the disk be read into those.
func (m mapping) preferHugePages() { _ = unix.Madvise(m, unix.MADV_HUGEPAGE) } // only advice
