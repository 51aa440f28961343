//go:build !unix

package mapped

import "os"

// mapping is a file's content in memory. Outside Unix the content is a copy: on Windows a file that is mapped can be
// neither replaced nor removed.
type mapping []byte

func mapFile(path string) (mapping, error) { return os.ReadFile(path) }

func (mapping) dropPages() error { return nil }

func (mapping) unmap() {}
