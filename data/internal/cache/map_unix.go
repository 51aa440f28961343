//go:build unix

package cache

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

// shed gives the memory back. What is used again comes from the file.
func (m mapping) shed() error { return unix.Madvise(m, unix.MADV_DONTNEED) }

// unmap makes any further use a segmentation fault.
func (m mapping) unmap() { _ = unix.Munmap(m) } // fails only for what is not mapped
