package engine

import (
	"context"

	"perron/data"
	"perron/data/graph"
	"perron/engine/internal/network"
	"perron/engine/journey"
)

// Departures returns the next n departures from q.From within a day of q.At, each as the ride to the
// last stop at which one may alight. Vehicles that pass through or end there are left out. From a
// point, the departures are those of the stops in walking range.
//
// A vehicle that goes on as other trips is followed until it ends or comes back: see journey.Leg.Through.
func (p *Planner) Departures(ctx context.Context, q journey.Query, n int) ([]journey.Leg, error) {
	return guarded(p, q.At, []data.End{q.From}, func() ([]journey.Leg, error) { return p.departures(ctx, q, n) })
}

func (p *Planner) departures(ctx context.Context, q journey.Query, n int) ([]journey.Leg, error) {
	q.To, q.ArriveBy = data.End{}, false
	v, err := p.network.View(ctx, q)
	if err != nil {
		return nil, err
	}
	here := make([]bool, v.Size())
	for _, a := range v.Origins {
		here[a.Stop] = a.Walk.Kind() == graph.StayingPut || a.End == data.NoStop
	}
	var rides []journey.Leg
	for hour := network.Time(0); hour <= v.Limit && len(rides) < n && ctx.Err() == nil; hour += network.HourLength {
		connections, details := p.network.ByDeparture(v, hour)
		for i := 0; i < len(connections) && len(rides) < n; i++ {
			c := &connections[i]
			if !here[c.From] || c.Departure(hour) > v.Limit {
				continue
			}
			run := v.RunOf(network.Hop{Run: c.Run, Depart: c.Departure(hour), Detail: details[i]})
			if ride, ok := rideToTheEnd(v, q, run, int(details[i].Call)); ok {
				rides = append(rides, ride)
			}
		}
	}
	return rides, ctx.Err()
}
