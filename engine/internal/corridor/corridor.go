// Package corridor cuts out of the network the part that can be used by the journeys which arrive by some time.
// That part is usually small, and the costlier scans go over it alone.
package corridor

import (
	"iter"

	"perron/data"
	"perron/engine/internal/csa"
	"perron/engine/internal/ends"
	"perron/engine/internal/view"
)

// A corridor has its own numbers for its stops, runs and connections, so that its scans need only small arrays.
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
	View *view.View
	// Connections are in the order of a scan, and Batches divide them.
	Connections []Connection
	Batches     []Batch
	// Runs has the view's run for each Run. Runs[0] means nothing.
	Runs  []data.RunIndex
	Stops Stops
	// Changes lead from alighting to boarding, and ChangesInto from boarding back to alighting.
	Changes, ChangesInto Edges

	blocks []csa.Block
	refs   []csa.Ref // by connection
}

// Connection is a connection of a corridor. A run's connections follow each other without a gap.
type Connection struct {
	From, To       Stop
	Depart, Arrive csa.Time
	Run            Run
	Call           uint16 // the earlier of its two calls in the run's schedule
	// These are the modes whose counts grow by boarding the connection, by riding it, and by alighting from it. A
	// ride counts where it really starts, which in a mirrored view is at its end.
	Boarding, Hop, Alighting data.Mode
}

// Batch is some consecutive connections, from From up to but not including To.
type Batch struct {
	From, To ConnectionIndex
	Instant  bool // see csa.Repeat
}

// Origins returns the ways from the origin to a stop.
func (c *Corridor) Origins(stop Stop) ends.Ways { return c.waysAt(c.View.Origins, stop) }

// Targets returns the ways from a stop to the destination.
func (c *Corridor) Targets(stop Stop) ends.Ways { return c.waysAt(c.View.Targets, stop) }

func (c *Corridor) waysAt(all ends.Ways, stop Stop) ends.Ways {
	if !c.Stops.IsEnd[stop] {
		return nil
	}
	return all.At(c.Stops.inner[stop])
}

// RunsOf yields the run of each connection of a batch.
func (c *Corridor) RunsOf(batch Batch) iter.Seq[Run] {
	return func(yield func(Run) bool) {
		for i := batch.From; i < batch.To && yield(c.Connections[i].Run); {
			i++
		}
	}
}

// Hop returns a connection as the view has it.
func (c *Corridor) Hop(i ConnectionIndex) csa.Hop { return c.refs[i].In(c.blocks) }
