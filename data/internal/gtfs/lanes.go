package gtfs

import (
	"slices"

	"perron/data/internal/table"
)

// lanesTried is how many of the newest lanes a run may join. It bounds the work where every run overtakes others.
const lanesTried = 8

// laneAssigner divides runs into lanes: runs with the same calls, of which none overtakes another.
type laneAssigner struct {
	*reader
	times, aheadTimes []table.Times // of the two runs that follows compares; times is filled when first needed
}

func (r *reader) assignLanes() {
	type line struct {
		calls table.CallIndex
		mode  table.Mode
	}
	t, l := r.table, laneAssigner{reader: r}
	tails, lanes := map[line][]*table.Run{}, table.LaneIndex(0)
	for i := range t.Runs {
		run := &t.Runs[i]
		trip := &t.Trips[run.Trip]
		key := line{trip.Calls, t.Routes[trip.Route].Mode}
		open := tails[key]
		l.times = l.times[:0]
		if k := slices.IndexFunc(open, func(tail *table.Run) bool { return l.follows(run, tail) }); k >= 0 {
			run.Lane, open[k] = open[k].Lane, run
		} else {
			run.Lane, lanes = lanes, lanes+1
			tails[key] = append(open[max(0, len(open)-lanesTried+1):], run)
		}
	}
}

// follows reports whether run never overtakes ahead. The two must have the same calls, and ahead must start no later.
func (l *laneAssigner) follows(run, ahead *table.Run) bool {
	switch {
	case run.End < ahead.End:
		return false
	case run.Start >= ahead.End:
		return true
	}
	own, other := l.table.Trips[run.Trip].Times, l.table.Trips[ahead.Trip].Times
	if own == other {
		return true
	}
	if len(l.times) == 0 {
		l.times = AppendTimes(l.times, l.schedules.times.Of(own))
	}
	l.aheadTimes = AppendTimes(l.aheadTimes[:0], l.schedules.times.Of(other))
	lead := run.Start - ahead.Start
	for i, at := range l.times {
		if at.Arrive+lead < l.aheadTimes[i].Arrive || at.Depart+lead < l.aheadTimes[i].Depart {
			return false
		}
	}
	return true
}
