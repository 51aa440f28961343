package data

import "perron/data/internal/fault"

// ErrFault is in the error that Guard makes of a panic.
var ErrFault = fault.ErrFault

// Guard calls f, and returns f's error. If f panics, or reads a timetable whose file in the cache has
// been cut short, or a large map whose file there is damaged, Guard returns an error with ErrFault in it.
// Such a read would end the program otherwise.
//
// Guard protects only the calling goroutine. The searches of package engine guard themselves.
func Guard(f func() error) error { return fault.Guard(f) }
