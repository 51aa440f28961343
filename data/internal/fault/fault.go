// Package fault turns a crash into an error, so that the program can still tidy up.
package fault

import (
	"errors"
	"fmt"
	"runtime/debug"
)

// ErrFault is wrapped by every error that Guard makes of a crash.
var ErrFault = errors.New("perron has met a fault")

// stopped is the error that Guard makes of a panic.
type stopped string

func (s stopped) Error() string { return string(s) }
func (s stopped) Unwrap() error { return ErrFault }

const errCutShort = stopped("the compiled timetable or map in the cache was cut short while in use; start again, and it will be rebuilt")

// Stop panics in such a way that the enclosing Guard returns an error with exactly this message.
func Stop(message string) { panic(stopped(message)) }

// Guard calls f, and returns an error if f panics or reads a mapped file that has been cut short. It guards only the
// calling goroutine.
func Guard(f func() error) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case stopped: // from Stop, or from the Guard of another goroutine
			err = cause
		case interface{ Addr() uintptr }:
			err = errCutShort
		default:
			err = stopped(fmt.Sprintf("%v: %v", ErrFault, cause))
		}
	}()
	return f()
}
