package pareto

import (
	"perron/data"
	"perron/engine/internal/arrays"
	"perron/engine/internal/corridor"
	"perron/engine/internal/csa"
)

// lanes remembers when a run last left each call of each lane. A lane is the runs with the same calls that do not
// overtake each other. So a rider who could board one run gains nothing from a later run of its lane.
// A run that some rule or link tells apart is in no lane, and a query with a via uses no lanes.
type lanes struct {
	corridor *corridor.Corridor
	left     []csa.Time  // when a run last left each call, for one lane after another
	starts   []laneStart // by run
	byLane   map[data.Lane]laneStart
}

// laneStart is the index in lanes.left of a lane's first call. No lane starts at 0.
type laneStart int32

const (
	notLookedUp laneStart = 0
	noLane      laneStart = -1
)

func (l *lanes) reset(c *corridor.Corridor) {
	l.corridor, l.left = c, append(l.left[:0], csa.Always)
	l.starts = arrays.Zeroed(l.starts, len(c.Runs))
	l.byLane = map[data.Lane]laneStart{}
}

// serve notes that a connection leaves, and returns when the run ahead in its lane left the same call, or Always if
// no run did.
func (l *lanes) serve(c *corridor.Connection) csa.Time {
	if l.starts[c.Run] == notLookedUp {
		l.starts[c.Run] = l.lookUp(l.corridor.Runs[c.Run])
	}
	if l.starts[c.Run] == noLane {
		return csa.Always
	}
	left := &l.left[int(l.starts[c.Run])+int(c.Call)]
	before := *left
	if before >= c.Depart { // a block is not sorted by departure
		return csa.Always
	}
	*left = c.Depart
	return before
}

func (l *lanes) lookUp(run data.RunIndex) laneStart {
	v := l.corridor.View
	if v.Via != nil || !v.IsPlain(run) {
		return noLane
	}
	lane := v.Lane(run)
	if l.byLane[lane] == notLookedUp {
		l.byLane[lane] = laneStart(len(l.left))
		for range v.Schedule(run).Calls {
			l.left = append(l.left, csa.Always)
		}
	}
	return l.byLane[lane]
}
