// Package corridor cuts out of the network the part that journeys can use which arrive by some time. It
// is usually a small fraction of those hours, and the costlier scans go over it alone.
package corridor

import (
	"perron/data"
	"perron/engine/internal/network"
	"perron/engine/journey"
)

// A corridor numbers what it has for itself, so that its scans need only small arrays.
//
//nolint:revive // their names say all
type (
	Stop            int32
	Run             int32
	ConnectionIndex int32
)

// Nowhere stands in where no journey of the corridor boards or alights.
const Nowhere Stop = 0

// Nothing is the mode of what adds to no count.
const Nothing = data.Walk

// Corridor is a network of its own. It is only read.
type Corridor struct {
	View *network.View
	// Connections are in the order of a scan, and Batches divide them.
	Connections []Connection
	Batches     []Batch
	// Runs has the run of each Run. The first means nothing.
	Runs    []data.RunIndex
	Stops   Stops
	Changes Changes

	blocks []network.Block
	refs   []network.Ref // by connection
}

// Connection is a connection of a corridor. A run's connections follow each other without a gap.
type Connection struct {
	From, To       Stop
	Depart, Arrive network.Time
	Run            Run
	Call           uint16 // the earlier of its two calls in the run's schedule
	// These are the modes whose counts grow by boarding it, by riding it, and by alighting from it. A
	// ride counts where it really starts, which in a mirrored view is at its end.
	Boarding, Hop, Alighting data.Mode
}

// Batch is some consecutive connections, from From up to but not including To.
type Batch struct {
	From, To ConnectionIndex
	Instant  bool // they must be gone over until nothing changes
}

// IsEnd reports whether a stop is an origin or a target.
func (c *Corridor) IsEnd(stop Stop) bool { return c.Stops.isEnd[stop] }

// Origins returns the ways from the origin to a stop.
func (c *Corridor) Origins(stop Stop) []network.Access { return c.accesses(c.View.Origins, stop) }

// Targets returns the ways from a stop to the destination.
func (c *Corridor) Targets(stop Stop) []network.Access { return c.accesses(c.View.Targets, stop) }

func (c *Corridor) accesses(all []network.Access, stop Stop) []network.Access {
	if !c.IsEnd(stop) {
		return nil
	}
	return network.At(all, c.Stops.inner[stop])
}

// Ride is a stay aboard one run, from the start of one connection to the end of another.
type Ride struct{ Board, Exit ConnectionIndex }

// Journey returns the journey of some rides.
func (c *Corridor) Journey(origin network.Access, rides []Ride, target network.Access) journey.Journey {
	whole := make([]network.Ride, len(rides))
	for i, ride := range rides {
		whole[i] = network.Ride{Board: c.refs[ride.Board].In(c.blocks), Exit: c.refs[ride.Exit].In(c.blocks)}
	}
	return c.View.Journey(origin, whole, target).Journey
}
