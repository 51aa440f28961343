package table

import "iter"

// Mode is a kind of vehicle, or walking.
type Mode uint8

// The modes. The modes before Walk are vehicles.
const (
	Bus Mode = iota
	Tram
	Train
	Metro
	Other
	Walk
)

var modeNames = [...]string{"bus", "tram", "train", "metro", "other", "walk"}

// String returns the mode's name in lower case.
func (m Mode) String() string { return modeNames[min(m, Walk)] }

// Modes is a set of modes.
type Modes uint8

// Has reports whether m is in the set.
func (s Modes) Has(m Mode) bool { return s>>m&1 != 0 }

// With returns the set with m in it.
func (s Modes) With(m Mode) Modes { return s | 1<<m }

// All yields the modes of the set, in their order.
func (s Modes) All() iter.Seq[Mode] {
	return func(yield func(Mode) bool) {
		for m := range Walk + 1 {
			if s.Has(m) && !yield(m) {
				return
			}
		}
	}
}
