package network

import (
	"iter"
	"slices"

	"perron/data"
	"perron/data/graph"
	"perron/engine/journey"
)

// narrowWin is by how little getting off early must win for the later stop to be worth a word.
const narrowWin = 3 * 60

// exit is a call at which riders could alight, and the walk from there to the destination.
type exit struct {
	run  graph.Run
	call int
	walk data.Seconds
}

// laterExit returns the call to which riders could stay aboard after their last stay, to be spared most
// of the walk that follows it, or nil. See journey.Leg.StayAboard.
func (v *View) laterExit(last Stay, walk graph.Move) *journey.Call {
	arrival := last.Run.Start + int64(v.Schedule(last.Run.Index).Times[last.To].Arrive+walk.Takes())
	best := exit{call: -1, walk: walk.Takes()/2 + 1}
	for e := range v.exitsBefore(last.Run, last.To+1, arrival+narrowWin) {
		if e.walk < best.walk {
			best = e
		}
	}
	if best.call < 0 {
		return nil
	}
	s := v.Schedule(best.run.Index)
	return new(v.call(best.run, &s, best.call))
}

// exitsBefore yields, from one of a run's calls on and into the runs that it leads into, the exits by which
// the destination is reached before a Unix time.
func (v *View) exitsBefore(first graph.Run, from int, end int64) iter.Seq[exit] {
	return func(yield func(exit) bool) {
		for runs, k := []graph.Run{first}, 0; k < len(runs); k, from = k+1, 0 {
			run, s := runs[k], v.Schedule(runs[k].Index)
			for i := from; i < len(s.Calls) && run.Start+int64(s.Times[i].Arrive) < end; i++ {
				walk, ok := v.lastWalk(s.Calls[i].Stop)
				if ok && v.SetsDown(s.Calls[i]) && run.Start+int64(s.Times[i].Arrive+walk) < end && !yield(exit{run, i, walk}) {
					return
				}
			}
			for _, next := range v.Continuations(run) {
				if next.Start < end && !slices.Contains(runs, next) {
					runs = append(runs, next)
				}
			}
		}
	}
}

// lastWalk returns the time from a stop to the destination, if it is one of its own or near its point.
func (v *View) lastWalk(stop data.StopIndex) (takes data.Seconds, ok bool) {
	targets := v.Targets
	if v.Mirrored() {
		targets = v.Origins
	}
	inner := Stop(stop)
	if v.via != nil {
		inner += v.via.After
	}
	for _, a := range At(targets, inner) {
		if a.End == stop || a.End == data.NoStop {
			return a.Walk.Takes(), true
		}
	}
	return 0, false
}
