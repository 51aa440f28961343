//go:build !unix

package tty

// CanSuspend reports false: this system has no job control.
func CanSuspend() bool { return false }

// Suspend does nothing.
func Suspend() {}
