//go:build !unix

package cli

// peakMemory returns 0, for not known.
func peakMemory() int64 { return 0 }
