package engine

import (
	"context"
	"slices"
	"time"

	"perron/data"
	"perron/data/graph"
	"perron/engine/internal/view"
	"perron/engine/journey"
)

// Departures returns the next n departures from q.From within the horizon of q.At, each as the ride to the
// last stop at which one may alight. Vehicles that pass through or end there are left out. From a
// point, the departures are from the stops in walking range. A vehicle that two feeds have is listed once.
//
// A vehicle that goes on as other trips is followed until it ends or comes back: see journey.Leg.Through.
// On live times, a vehicle that will not leave after all is listed as Cancelled. For a narrower board, or a board of
// arrivals, see Request.Board.
func (p *Planner) Departures(ctx context.Context, q journey.Query, n int) ([]journey.Leg, error) {
	return guarded(p, q.At, []data.End{q.From}, func() ([]journey.Leg, error) { return p.departures(ctx, q, Board{}, n, 0) })
}

// departures makes a board. Unless the tail is 0, the board ends so long after its first entry.
func (p *Planner) departures(ctx context.Context, q journey.Query, asked Board, n int, tail time.Duration) ([]journey.Leg, error) {
	b, err := p.newBoard(ctx, q, asked)
	if err != nil {
		return nil, err
	}
	rides := b.withCancelled(b.entries(ctx, n, tail), n)
	return rides[:max(0, min(n, len(rides)))], ctx.Err()
}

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
