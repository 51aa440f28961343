package rebuild

import (
	"cmp"
	"slices"
	"time"

	"perron/data"
	"perron/data/graph"
	"perron/engine/internal/csa"
	"perron/engine/internal/view"
)

// The scans take the change that needs the least time. That change may lie beyond the junction of two lines, so that
// riders go past the junction and come back. This file moves such a change, on the same vehicles.

// mostCallsAround bounds the work: a change is left alone if its two rides have more calls together.
const mostCallsAround = 500

// withoutDoublingBack moves changes for as long as a journey then passes fewer sites twice. The journey keeps its times
// at both ends, still meets its via, and grows in none of its counts.
func withoutDoublingBack(v *view.View, segments []Segment) []Segment {
	if len(segments) < 2 {
		return segments
	}
	for at, repeats := 1, countRepeats(v, segments); at < len(segments) && repeats > 0; at++ {
		for _, other := range otherChanges(v, segments, at) {
			if other.repeats < repeats && MeetsVia(v, other.segments) {
				segments, repeats, at = other.segments, other.repeats, 0 // the other changes may have become free to move
				break
			}
		}
	}
	return segments
}

// countRepeats returns how often a journey comes back to a site that it has left.
func countRepeats(v *view.View, segments []Segment) int {
	passed := make([]graph.Site, 0, 128)
	for _, s := range segments {
		for _, call := range s.calls() {
			passed = append(passed, v.SiteOf(call.Stop))
		}
	}
	passed = slices.Compact(passed)
	slices.Sort(passed)
	return len(passed) - len(slices.Compact(passed))
}

// variation is a journey with one of its changes moved.
type variation struct {
	segments []Segment
	repeats  int
	takes    data.Seconds // the least time of the moved change
}

// spot is a call of one of a journey's segments.
type spot struct{ segment, call int }

// otherChanges returns the ways to get off earlier and on later at the change into a segment, at no cost in any
// count. They are sorted by their repeats, and then by the time that the change takes.
func otherChanges(v *view.View, segments []Segment, at int) (all []variation) {
	if segments[at].Seated {
		return nil
	}
	first, last, calls := at-1, at, 0
	for segments[first].Seated {
		first--
	}
	for last+1 < len(segments) && segments[last+1].Seated {
		last++
	}
	for _, s := range segments[first : last+1] {
		calls += s.To - s.From
	}
	if calls > mostCallsAround {
		return nil
	}
	boardings := boardingsOf(v, segments[:last+1], at)
	changes, _ := v.Graph.Changes()
	for _, off := range alightingsOf(v, segments[:at], first) {
		for _, from := range innerStops(v.Graph, segments[off.segment].Run, off.call, false) {
			for i, arc := range changes.Arcs(from) {
				for _, on := range boardings[arc.Stop] {
					before, after := segments[off.segment], segments[on.segment]
					before.To, after.From, after.Seated, after.Change = off.call, on.call, false, changes.Walks(from)[i]
					mayLengthen := !v.CountsFoot && v.SiteOf(v.Positions[from]) == v.SiteOf(v.Positions[arc.Stop])
					if gapBetween(before, after) >= duration(arc.Takes) && mayReplace(segments[at].Change, after.Change, mayLengthen) {
						moved := slices.Concat(segments[:off.segment], []Segment{before, after}, segments[on.segment+1:])
						all = append(all, variation{moved, countRepeats(v, moved), arc.Takes})
					}
				}
			}
		}
	}
	slices.SortStableFunc(all, func(a, b variation) int {
		return cmp.Or(cmp.Compare(a.repeats, b.repeats), cmp.Compare(a.takes, b.takes))
	})
	return all
}

// alightingsOf returns the calls at which riders may get off, from a first segment on.
func alightingsOf(v *view.View, segments []Segment, first int) (alightings []spot) {
	for k := first; k < len(segments); k++ {
		for i := segments[k].From + 1; i <= segments[k].To; i++ {
			if call := segments[k].Schedule.Calls[i]; call.Alight && !v.Closes(call.Stop) {
				alightings = append(alightings, spot{k, i})
			}
		}
	}
	return alightings
}

// boardingsOf returns, by inner stop, the calls at which riders may get on, from a first segment on.
// A ride counts for the mode of the run that is boarded, so that mode must not change.
func boardingsOf(v *view.View, segments []Segment, first int) map[csa.Stop][]spot {
	boardings := map[csa.Stop][]spot{}
	for k := first; k < len(segments); k++ {
		s := &segments[k]
		for i := s.From; i < s.To && s.Schedule.Mode == segments[first].Schedule.Mode; i++ {
			if call := s.Schedule.Calls[i]; call.Board && !v.Closes(call.Stop) {
				for _, stop := range innerStops(v.Graph, s.Run, i, true) {
					boardings[stop] = append(boardings[stop], spot{k, i})
				}
			}
		}
	}
	return boardings
}

func gapBetween(before, after Segment) time.Duration { return after.Depart().Sub(before.Arrive()) }

// mayReplace reports whether a change may have another move. A change with no walk must not gain a walk, and a walk
// must not take more minutes unless mayLengthen is set.
func mayReplace(old, move graph.Move, mayLengthen bool) bool {
	minutes := func(m graph.Move) data.Seconds { return (m.Takes() + 59) / 60 }
	return move.Kind() != graph.CountedWalk || old.Kind() == graph.CountedWalk && (mayLengthen || minutes(move) <= minutes(old))
}
