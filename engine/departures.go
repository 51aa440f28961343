package engine

import (
	"context"
	"slices"
	"time"

	"perron/data"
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

// departure returns the ride that leaves at a visit, and whether the board lists that ride.
func (b *board) departure(v visit) (journey.Leg, bool) {
	ride, leaves := rideToTheEnd(b.Builder, v.run, v.call)
	return ride, leaves && b.goesThere(&ride)
}

// addOnce adds a departure to a board. Of twins, it keeps the twin that goes further.
func addOnce(rides []journey.Leg, ride journey.Leg) []journey.Leg {
	for i := len(rides) - 1; i >= max(0, len(rides)-mostRivals) && ride.Depart.Sub(rides[i].Depart) <= twinTime; i-- {
		switch {
		case !areTwins(&rides[i], &ride):
		case ride.Arrive.Sub(rides[i].Arrive) > twinTime:
			return append(slices.Delete(rides, i, i+1), ride)
		default:
			return rides
		}
	}
	return append(rides, ride)
}
