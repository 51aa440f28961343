package pareto

import (
	"perron/data"
	"perron/engine/internal/corridor"
	"perron/engine/internal/network"
)

// lanes remembers when a run last left each call of each lane. Whoever was there by then is on that
// run, and gains nothing from one behind it. A run that some rule or link tells apart is in no lane,
// and nor is any in the layers of a via.
type lanes struct {
	corridor *corridor.Corridor
	left     []network.Time // the calls of one lane after another
	starts   []laneStart    // by run
	// known is a hash table in which a lane may push out another. That one then starts afresh, which
	// costs time and changes no answer.
	known []knownLane
}

// laneStart is where a lane starts in left, which is never at 0.
type laneStart int32

const (
	notLookedUp laneStart = 0
	noLane      laneStart = -1
)

type knownLane struct {
	lane  data.Lane
	start laneStart
}

func (l *lanes) reset(c *corridor.Corridor) {
	l.corridor, l.left = c, append(l.left[:0], network.Always)
	l.starts = network.Zeroed(l.starts, len(c.Runs))
	l.known = network.Zeroed(l.known, 2*min(len(c.Runs), 1<<14)+1)
}

// serve notes that a connection leaves, and returns when a run ahead of it did. That is Always if none did.
func (l *lanes) serve(c *corridor.Connection) network.Time {
	if l.starts[c.Run] == notLookedUp {
		l.starts[c.Run] = l.lookUp(l.corridor.Runs[c.Run])
	}
	if l.starts[c.Run] == noLane {
		return network.Always
	}
	left := &l.left[int(l.starts[c.Run])+int(c.Call)]
	before := *left
	if before >= c.Depart { // a block is not sorted by departure
		return network.Always
	}
	*left = c.Depart
	return before
}

func (l *lanes) lookUp(run data.RunIndex) laneStart {
	const scatter = 0x9e3779b97f4a7c15
	v := l.corridor.View
	if v.HasVia() || !v.IsPlain(run) {
		return noLane
	}
	lane := v.Lane(run)
	entry := &l.known[(uint64(lane)*scatter>>32)%uint64(len(l.known))]
	if entry.start == notLookedUp || entry.lane != lane {
		*entry = knownLane{lane, laneStart(len(l.left))}
		for range v.Schedule(run).Calls {
			l.left = append(l.left, network.Always)
		}
	}
	return entry.start
}
