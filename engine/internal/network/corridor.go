package network

import "perron/data"

// Corridor is the part of a view that journeys can use which arrive by some time. It is usually a
// small fraction of the connections of those hours, and the costlier scans go over it alone.
type Corridor struct {
	Hops      []Hop           // block by block, as in an Hour
	Stretches []Stretch       // all the hops, in their order
	Runs      []data.RunIndex // by RunSlot
	// Board has, by stop, the latest time at which one can board there and still arrive.
	Board []Time
}

// Stretch is some consecutive hops of a corridor.
type Stretch struct {
	Span
	Instant bool // they must be gone over until nothing changes
}

// Piece is a Stretch of a corridor that is still being found.
type Piece struct {
	Hops    []Hop
	Instant bool
	Runs    int // the run slots so far
}

// RunSlot numbers the runs of one corridor.
type RunSlot int32

// HopIndex refers to a hop of a corridor.
type HopIndex int32

// Hop is a connection of a corridor. From and To are Nowhere if no journey of the corridor can board
// or alight there. A run's hops follow each other without a gap.
type Hop struct {
	From, To       data.StopIndex
	Depart, Arrive Time
	Run            RunSlot
	Mode           data.Mode
	Call           uint16 // the earlier of its two calls in the run's schedule
}
