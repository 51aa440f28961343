package engine

import (
	"context"
	"slices"
	"time"

	"perron/data"
	"perron/data/graph"
	"perron/engine/internal/network"
	"perron/engine/journey"
)

// Departures returns the next n departures from q.From within the horizon of q.At, each as the ride to the
// last stop at which one may alight. Vehicles that pass through or end there are left out. From a
// point, the departures are those of the stops in walking range. A vehicle that two feeds have is listed once.
//
// A vehicle that goes on as other trips is followed until it ends or comes back: see journey.Leg.Through.
// On live times, one that will not leave after all is listed as Cancelled.
func (p *Planner) Departures(ctx context.Context, q journey.Query, n int) ([]journey.Leg, error) {
	return guarded(p, q.At, []data.End{q.From}, func() ([]journey.Leg, error) { return p.departures(ctx, q, n, 0) })
}

// departures makes the board. With a tail, that ends so long after its first departure.
func (p *Planner) departures(ctx context.Context, q journey.Query, n int, tail time.Duration) ([]journey.Leg, error) {
	v, err := p.network.View(ctx, fromOrigin(q))
	if err != nil {
		return nil, err
	}
	v.IsBoard = true
	here := make([]bool, v.Size())
	for _, a := range v.Origins {
		here[a.Stop] = a.Walk.Kind() == graph.StayingPut || a.End == data.NoStop
	}
	var rides []journey.Leg
	for hour := network.Time(0); hour <= v.Limit && ctx.Err() == nil; hour += network.HourLength {
		connections, details := p.network.ByDeparture(v, hour)
		for i := range connections {
			c := &connections[i]
			if !here[c.From] || c.Departure(hour) > v.Limit {
				continue
			}
			run := v.RunOf(network.Hop{Run: c.Run, Depart: c.Departure(hour), Detail: details[i]})
			ride, leaves := rideToTheEnd(v, q, run, int(details[i].Call))
			if !leaves {
				continue
			}
			ride.CutShort = isCutShort(v, run)
			rides = addOnce(rides, ride)
			if tail > 0 {
				v.Limit = min(v.Limit, v.TimeOf(ride.Depart.Add(tail)))
			}
			if len(rides) >= n { // all that may still matter is a twin of the last
				v.Limit = min(v.Limit, v.TimeOf(ride.Depart.Add(twinTime)))
			}
		}
	}
	rides = withCancelled(rides, cancelledDepartures(v, q, here, n))
	return rides[:max(0, min(n, len(rides)))], ctx.Err()
}

// addOnce adds a departure to a board. Of twins, it keeps the one that goes further.
func addOnce(rides []journey.Leg, ride journey.Leg) []journey.Leg {
	for i := len(rides) - 1; i >= 0 && ride.Depart.Sub(rides[i].Depart) <= twinTime; i-- {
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
