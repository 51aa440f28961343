//go:build unix

package cli

import (
	"runtime"
	"syscall"
)

// peakMemory returns the most bytes that the process has had in memory, or 0 if that is not known.
func peakMemory() int64 {
	var usage syscall.Rusage
	if syscall.Getrusage(syscall.RUSAGE_SELF, &usage) != nil {
		return 0
	}
	peak := int64(usage.Maxrss) //nolint:unconvert // Maxrss has 32 bits on some systems
	if runtime.GOOS == "darwin" {
		return peak
	}
	return peak << 10
}
