// Package fault turns a crash into an error, so that the program can still tidy up.
package fault

import (
	"errors"
	"fmt"
	"runtime/debug"
)

// ErrFault is in every error that Guard makes.
var ErrFault = errors.New("perron has met a fault")

// stopped is a panic that Guard has stopped.
type stopped string

func (s stopped) Error() string { return string(s) }
func (s stopped) Unwrap() error { return ErrFault }

const errCutShort = stopped("the compiled timetable or map in the cache was cut short while in use; start again, and it will be rebuilt")

// Stop panics in such a way that Guard returns an error with just this message.
func Stop(message string) { panic(stopped(message)) }

// Guard calls f. If that panics, or reads a mapped file that has been cut short, it returns an error.
// It guards only its own goroutine.
func Guard(f func() error) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case stopped: // passed on from a helper
			err = cause
		case interface{ Addr() uintptr }:
			err = errCutShort
		default:
			err = stopped(fmt.Sprintf("%v: %v", ErrFault, cause))
		}
	}()
	return f()
}
