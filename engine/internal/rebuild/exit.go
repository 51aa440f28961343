package rebuild

import (
	"slices"

	"perron/data"
	"perron/data/graph"
	"perron/engine/internal/csa"
	"perron/engine/journey"
)

// narrowWin is the most seconds by which getting off early may win, for a later stop to be worth mentioning.
const narrowWin = 3 * 60

// laterExit returns the call to which riders could stay aboard after their last segment, to be spared most
// of the walk that follows the segment; or nil. It follows the vehicle into later runs. See journey.Leg.StayAboard.
func (b Builder) laterExit(last Segment, walk graph.Move) (exit *journey.Call) {
	end := last.Arrive().Unix() + int64(walk.Takes()) + narrowWin
	shortest := walk.Takes()/2 + 1
	for runs, k, from := []graph.Run{last.Run}, 0, last.To+1; k < len(runs); k, from = k+1, 0 {
		run, s := runs[k], b.Schedule(runs[k].Index)
		for i := from; i < len(s.Calls) && run.Start+int64(s.Times[i].Arrive) < end; i++ {
			takes := b.lastWalk(s.Calls[i])
			if takes < shortest && run.Start+int64(s.Times[i].Arrive+takes) < end {
				exit, shortest = new(b.call(run, &s, i)), takes
			}
		}
		for _, next := range b.Continuations(run) {
			if next.Start < end && !slices.Contains(runs, next) {
				runs = append(runs, next)
			}
		}
	}
	return exit
}

// lastWalk returns the time from a call to the destination. That is Never unless riders may alight there, and the
// call's stop is one of the destination's own stops or lies near its point.
func (b Builder) lastWalk(call data.Call) data.Seconds {
	for _, way := range b.Ends.To.Ways.At(csa.Stop(call.Stop)) {
		if (way.End == call.Stop || way.End == data.NoStop) && call.Alight && !b.Closes(call.Stop) {
			return way.Takes()
		}
	}
	return csa.Never
}
