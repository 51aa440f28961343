package network

import (
	"cmp"
	"iter"
	"slices"

	"perron/data"
	"perron/data/graph"
)

// The scans take the change that needs the least time. That may lie beyond the junction of two lines, so that
// riders go past it and come back. This file moves such a change, on the same vehicles.

// mostCallsAround bounds the work: a change is left alone if its two rides have more calls together.
const mostCallsAround = 500

// withoutDoublingBack moves changes for as long as a journey then passes fewer sites twice. Its times at both ends
// stay, and none of its counts grows. A change is moved only if the function allows accepts the new sections.
func (v *View) withoutDoublingBack(sections []section, allows func([]section) bool) []section {
	if len(sections) < 2 {
		return sections
	}
	for at, repeats := 1, v.countRepeats(sections); at < len(sections) && repeats > 0; at++ {
		for _, other := range v.otherChanges(sections, at) {
			if other.repeats < repeats && allows(other.sections) {
				sections, repeats, at = other.sections, other.repeats, 0 // the other changes may now be free to move
				break
			}
		}
	}
	return sections
}

// countRepeats returns how often a journey comes back to a site that it has left.
func (v *View) countRepeats(sections []section) int {
	passed := make([]graph.Site, 0, 128)
	for _, s := range sections {
		for _, call := range v.Schedule(s.Run.Index).Calls[s.From : s.To+1] {
			passed = append(passed, v.SiteOf(call.Stop))
		}
	}
	passed = slices.Compact(passed)
	slices.Sort(passed)
	return len(passed) - len(slices.Compact(passed))
}

// variation is a journey with one of its changes moved.
type variation struct {
	sections []section
	repeats  int
	takes    data.Seconds // the least time of the moved change
}

// spot is a call of one of a journey's sections.
type spot struct{ section, call int }

// otherChanges returns the ways to get off earlier and on later at the change into a section, at no cost in any
// count. Those with the fewest repeats come first, and among those the quickest changes.
func (v *View) otherChanges(sections []section, at int) (all []variation) {
	if sections[at].seated {
		return nil
	}
	first, last, calls := at-1, at, 0
	for sections[first].seated {
		first--
	}
	for last+1 < len(sections) && sections[last+1].seated {
		last++
	}
	for _, s := range sections[first : last+1] {
		calls += s.To - s.From
	}
	if calls > mostCallsAround {
		return nil
	}
	boardings := v.boardingsOf(sections[:last+1], at)
	changes, _ := v.Graph.Changes()
	for off := range v.alightingsOf(sections[:at], first) {
		for _, from := range v.innerStops(sections[off.section].Run, off.call, false) {
			for i, arc := range changes.Arcs(from) {
				for _, on := range boardings[arc.Stop] {
					move, inOneSite := changes.Walks(from)[i], v.SiteOf(v.positions[from]) == v.SiteOf(v.positions[arc.Stop])
					if v.gapBetween(sections, off, on) >= int64(arc.Takes) && v.mayReplace(sections[at].change, move, inOneSite) {
						moved := changingAt(sections, off, on, move)
						all = append(all, variation{moved, v.countRepeats(moved), arc.Takes})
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

// alightingsOf yields the calls at which riders may get off, in the sections from a first one on.
func (v *View) alightingsOf(sections []section, first int) iter.Seq[spot] {
	return func(yield func(spot) bool) {
		for k := first; k < len(sections); k++ {
			calls := v.Schedule(sections[k].Run.Index).Calls
			for i := sections[k].From + 1; i <= sections[k].To; i++ {
				if v.SetsDown(calls[i]) && !yield(spot{k, i}) {
					return
				}
			}
		}
	}
}

// boardingsOf returns, by inner stop, the calls at which riders may get on, in the sections from a first one on.
// A ride counts for the mode of the run that is boarded, so that must stay the same.
func (v *View) boardingsOf(sections []section, first int) map[Stop][]spot {
	boardings, mode := map[Stop][]spot{}, v.Schedule(sections[first].Run.Index).Mode
	for k := first; k < len(sections); k++ {
		s, schedule := sections[k], v.Schedule(sections[k].Run.Index)
		for i := s.From; i < s.To && schedule.Mode == mode; i++ {
			if call := schedule.Calls[i]; call.Board && !v.Closes(call.Stop) {
				for _, stop := range v.innerStops(s.Run, i, true) {
					boardings[stop] = append(boardings[stop], spot{k, i})
				}
			}
		}
	}
	return boardings
}

// gapBetween returns the seconds from the arrival at one call to the departure from another.
func (v *View) gapBetween(sections []section, off, on spot) int64 {
	before, after := sections[off.section].Run, sections[on.section].Run
	arrival := before.Start + int64(v.Schedule(before.Index).Times[off.call].Arrive)
	return after.Start + int64(v.Schedule(after.Index).Times[on.call].Depart) - arrival
}

// mayReplace reports whether a change may have another move. It gains no walk. Its walk may take more minutes only
// to reach another stop of the same site, and only if those minutes are not counted.
func (v *View) mayReplace(old, move graph.Move, inOneSite bool) bool {
	minutes := func(m graph.Move) data.Seconds { return (m.Takes() + 59) / 60 }
	if move.Kind() != graph.CountedWalk {
		return true
	}
	return old.Kind() == graph.CountedWalk && (minutes(move) <= minutes(old) || inOneSite && !v.CountsFoot)
}

// changingAt returns a journey's sections with a change between two calls, in place of all that lies between them.
func changingAt(sections []section, off, on spot, move graph.Move) []section {
	moved := slices.Concat(sections[:off.section+1], sections[on.section:])
	before, after := &moved[off.section], &moved[off.section+1]
	before.To, after.From, after.seated, after.change = off.call, on.call, false, move
	return moved
}
