//go:build !linux

package network

// Large returns n zero values.
func Large[V any](n int) []V { return make([]V, n) }
