package engine

import (
	"context"
	"slices"

	"perron/data"
	"perron/engine/internal/network"
	"perron/engine/journey"
)

// Departures returns the next n departures from q.From within a day of q.At, each as the ride to the
// last stop at which one may alight. Vehicles that pass through or end there are left out. From a
// point, the departures are those of the stops in walking range.
func (p *Planner) Departures(ctx context.Context, q journey.Query, n int) ([]journey.Leg, error) {
	return guarded(p, q.At, []data.End{q.From}, func() ([]journey.Leg, error) { return p.departures(ctx, q, n) })
}

func (p *Planner) departures(ctx context.Context, q journey.Query, n int) ([]journey.Leg, error) {
	q.To, q.ArriveBy = data.End{}, false
	v, err := p.network.View(ctx, q)
	if err != nil {
		return nil, err
	}
	v.ByDeparture()
	here := make([]bool, v.NumStops()+1)
	for _, a := range v.Origins {
		here[a.Stop] = a.End == a.Stop || a.End == data.NoStop
	}
	var rides []journey.Leg
	for k := 0; network.Time(k*network.HourLength) <= v.Limit && len(rides) < n && ctx.Err() == nil; k++ {
		hour, base := v.Hour(k), network.Time(k*network.HourLength)
		for i := hour.First(v.Start - base); i < len(hour.Connections) && len(rides) < n; i++ {
			c := &hour.Connections[i]
			if !here[c.From] || base+c.Second() > v.Limit {
				continue
			}
			onward := v.Schedule(c.Run).Calls[hour.Calls[i]:]
			if !slices.ContainsFunc(onward[1:], func(call data.Call) bool { return call.Alight && (!here[call.Stop] || len(q.From.Stops) == 0) }) {
				continue
			}
			last := len(onward) - 1
			for !onward[last].Alight {
				last--
			}
			rides = append(rides, v.RideLeg(c.Run, int(hour.Calls[i]), int(hour.Calls[i])+last, v.Moment(base+c.Second())))
		}
	}
	return rides, ctx.Err()
}
