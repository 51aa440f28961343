package engine

import (
	"cmp"
	"slices"

	"perron/data/graph"
	"perron/engine/internal/network"
	"perron/engine/journey"
)

// plannedCall is one of a run as the timetable has it.
type plannedCall struct {
	run    graph.Run
	call   int
	depart network.Time
}

// cancelledDepartures returns the first n that the timetable has for a board, and that will not take place.
func (b *board) cancelledDepartures(n int) (rides []journey.Leg) {
	var calls []plannedCall
	v := b.View
	start := v.Moment(v.Start).Unix()
	for run := range v.Disrupted {
		s := v.Schedule(run.Index)
		for i, call := range s.Calls {
			if !call.Board || !b.here[call.Stop] || v.Closes(call.Stop) {
				continue
			}
			if after := run.Start + int64(s.Times[i].Depart) - start; after >= 0 && after <= int64(v.Limit-v.Start) {
				calls = append(calls, plannedCall{run, i, v.Start + network.Time(after)})
			}
		}
	}
	slices.SortStableFunc(calls, func(a, b plannedCall) int { return cmp.Compare(a.depart, b.depart) })
	for _, c := range calls {
		if len(rides) >= n || b.takesPlace(c) {
			continue
		}
		if ride, isListed := b.departure(c.run, c.call); isListed {
			ride.Cancelled = true
			for _, end := range ride.Through {
				end.Legs[0].Cancelled = true
			}
			rides = append(rides, ride)
		}
	}
	return rides
}

// takesPlace reports whether, on live times, riders can board at a call and be taken where the board asks.
func (b *board) takesPlace(c plannedCall) bool {
	run, runs := b.Find(b.IDOf(c.run))
	if !runs || !b.Schedule(run.Index).Calls[c.call].Board {
		return false
	}
	_, isListed := b.departure(run, c.call)
	return isListed
}

// withCancelled puts those in their places on a board.
func withCancelled(rides, cancelled []journey.Leg) []journey.Leg {
	if len(cancelled) == 0 {
		return rides
	}
	rides = append(rides, cancelled...)
	slices.SortStableFunc(rides, func(a, b journey.Leg) int { return a.Depart.Compare(b.Depart) })
	return rides
}

// isCutShort reports whether a run skips the stop at which it was to end.
func isCutShort(v *network.View, run graph.Run) bool {
	news := v.NewsOf(run)
	return news != nil && news[len(news)-1].Skipped && len(v.Continuations(run)) == 0
}
