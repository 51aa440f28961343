package engine

import (
	"slices"

	"perron/data/graph"
	"perron/engine/internal/view"
	"perron/engine/journey"
)

// withCancelled puts on a board, in their places, the first n entries that the timetable has and that will not
// take place.
func (b *board) withCancelled(rides []journey.Leg, n int) []journey.Leg {
	var planned []visit
	for run := range b.Disrupted {
		planned = b.appendVisits(planned, run, b.Start, b.limit)
	}
	most := len(rides) + n
	for _, v := range byTime(planned) {
		if len(rides) >= most || b.takesPlace(v) {
			continue
		}
		if ride, isListed := b.entry(v); isListed {
			ride.Cancelled = true
			for _, end := range ride.Through {
				end.Legs[0].Cancelled = true
			}
			rides = append(rides, ride)
		}
	}
	slices.SortStableFunc(rides, func(x, y journey.Leg) int { return b.asked.timeOf(&x).Compare(b.asked.timeOf(&y)) })
	return rides
}

// takesPlace reports whether a visit of the timetable is listed on live times too.
func (b *board) takesPlace(planned visit) bool {
	run, runs := b.Find(b.IDOf(planned.run))
	if !runs || !b.isOpen(b.Schedule(run.Index).Calls[planned.call]) {
		return false
	}
	_, isListed := b.entry(visit{run: run, call: planned.call})
	return isListed
}

// isCutShort reports whether a run skips the stop at which it was to end.
func isCutShort(v *view.View, run graph.Run) bool {
	news := v.NewsOf(run)
	return news != nil && news[len(news)-1].Skipped && len(v.Continuations(run)) == 0
}
