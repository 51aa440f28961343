package journey

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"perron/data"
)

// Horizon is how long after the asked time a journey may arrive, unless its query says otherwise.
const Horizon = 24 * time.Hour

// LongestHorizon is the most that a query may say.
const LongestHorizon = 8 * Horizon

// ErrSamePlace is the error for a query whose two ends share a stop, or are one point.
var ErrSamePlace = errors.New("the origin and the destination are the same place")

// Query asks for a way from one end to another.
type Query struct {
	From, To data.End
	// At is the earliest departure or, with ArriveBy, the latest arrival.
	At       time.Time
	ArriveBy bool
	Without  data.Modes
	Needs    Needs
	// Walking is the timetable's DefaultWalking if it is zero.
	Walking data.Walking
	Access  Access
	// Horizon is the constant of that name if it is zero.
	Horizon time.Duration
	// Live has the times on which to search. If it is nil, those are the timetable's.
	Live *data.Live
}

// Access is the longest first walk, last walk, and walk all the way. Unless it is Given, that is the radius.
// If the radius is the default one too, a point with no stop so near reaches further: see Remote.
type Access struct {
	Metres float64
	Given  bool
}

// longestAccess is that of the largest radius.
const longestAccess = 5000

// Check returns an error that says which of a query's settings is out of bounds, if one is.
func (q Query) Check() error {
	switch {
	case q.Horizon < 0 || q.Horizon > LongestHorizon:
		return errors.New("the horizon must be more than 0, and at most 8 days")
	case !(q.Access.Metres >= 0 && q.Access.Metres <= longestAccess):
		return fmt.Errorf("the access must be from 0 to %d metres", longestAccess)
	}
	return cmp.Or(q.Needs.check(), data.CheckWalking(cmp.Or(q.Walking, data.DefaultWalking())))
}

// Remote is a point with no served stop within the radius. It reaches as far as its nearest one and 500 m
// more, up to 3 km.
type Remote struct {
	End data.End
	// Nearest lies so many Metres away. Its Index is data.NoStop if there is none so near.
	Nearest data.Stop
	Metres  float64
}
