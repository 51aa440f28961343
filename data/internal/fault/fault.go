// Package fault turns a crash into an error, so that the program can still tidy up.
package fault

import (
	"errors"
	"fmt"
	"runtime/debug"
)

// Error is a panic that Guard has stopped.
type Error struct{ cause error }

func (e Error) Error() string { return e.cause.Error() }

// Unwrap returns the cause.
func (e Error) Unwrap() error { return e.cause }

// ErrFault is in every Error.
var ErrFault = errors.New("perron has met a fault")

// Is reports whether target is ErrFault.
func (e Error) Is(target error) bool { return target == ErrFault }

// ErrCutShort is the cause of a read from a mapped file that is no longer there.
var ErrCutShort = errors.New("the compiled timetable in the cache was cut short while in use; start again, and it will be rebuilt")

// Guard calls f. If that panics, or reads a mapped file that has been cut short, it returns an Error.
// It guards only its own goroutine.
func Guard(f func() error) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case Error: // passed on from a helper
			err = cause
		case interface{ Addr() uintptr }:
			err = Error{ErrCutShort}
		default:
			err = Error{fmt.Errorf("%w: %v", ErrFault, cause)}
		}
	}()
	return f()
}
