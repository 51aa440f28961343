//go:build !unix

package cli

// peakMemory returns 0, which means that the peak is not known on this system.
func peakMemory() int64 { return 0 }
