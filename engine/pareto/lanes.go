package pareto

import (
	"perron/data"
	"perron/engine/internal/network"
)

// lanes remembers when a run last left each call of each lane. Whoever was there by then is on that
// run, and gains nothing from one behind it.
type lanes struct {
	left  []network.Time // the calls of one lane after another
	start []int32        // by run slot: one more than where its lane starts in left, or 0 if not looked up
	// known is a hash table in which a lane may push out another. That one then starts afresh, which
	// costs time and changes no answer.
	known []knownLane
}

type knownLane struct {
	lane  data.Lane
	start int32
}

func (l *lanes) reset(runs int) {
	l.left, l.start, l.known = l.left[:0], network.Zeroed(l.start, runs), network.Zeroed(l.known, 2*min(runs, 1<<14)+1)
}

// served returns where the time is kept at which the lane of a hop last left that hop's stop.
func (l *lanes) served(v *network.View, c *network.Corridor, hop *network.Hop) *network.Time {
	if l.start[hop.Run] == 0 {
		const scatter = 0x9e3779b97f4a7c15
		lane := v.Lane(c.Runs[hop.Run])
		entry := &l.known[(uint64(lane)*scatter>>32)%uint64(len(l.known))]
		if entry.start == 0 || entry.lane != lane {
			*entry = knownLane{lane, int32(len(l.left)) + 1}
			for range v.Schedule(c.Runs[hop.Run]).Calls {
				l.left = append(l.left, network.Always)
			}
		}
		l.start[hop.Run] = entry.start
	}
	return &l.left[l.start[hop.Run]-1+int32(hop.Call)]
}
