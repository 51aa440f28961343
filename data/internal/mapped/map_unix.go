//go:build unix

package mapped

import (
	"os"

	"golang.org/x/sys/unix"
)

// mapping is a file's content in memory.
type mapping []byte

func mapFile(path string) (mapping, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	info, err := f.Stat()
	if err != nil {
		return nil, err
	}
	return unix.Mmap(int(f.Fd()), 0, int(info.Size()), unix.PROT_READ, unix.MAP_SHARED)
}

// dropPages gives the memory back. A page that is used again is read from the file.
func (m mapping) dropPages() error { return unix.Madvise(m, unix.MADV_DONTNEED) }

// unmap makes any further use of the mapping a segmentation fault.
func (m mapping) unmap() { _ = unix.Munmap(m) } // fails only for what is not mapped
