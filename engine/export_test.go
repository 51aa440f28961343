package engine

import (
	"context"
	"slices"
	"time"

	"perron/data"
	"perron/engine/internal/network"
	"perron/engine/journey"
)

// SetLargeSearch lets small networks take the paths of large ones, or large ones those of small ones.
func (p *Planner) SetLargeSearch(connections int) {
	if p.network == nil {
		p.network = network.New(p.timetable)
	}
	p.network.LargeSearch = connections
}

// PlainArrival returns the earliest arrival by vehicle, or the latest departure, from a scan that takes every
// connection in the order of departure. It knows nothing of blocks and regions.
func (p *Planner) PlainArrival(ctx context.Context, q journey.Query) (time.Time, error) {
	v, err := p.network.View(ctx, q)
	if err != nil {
		return time.Time{}, err
	}
	ready, boarded, best := network.Fill(nil, v.Size(), network.Never), make([]bool, v.NumRuns()), v.Limit
	for _, a := range v.Origins {
		ready[a.Stop] = min(ready[a.Stop], v.Start+a.Walk.Takes())
	}
	for hour := network.Time(0); hour <= best; hour += network.HourLength {
		connections := p.network.ByDeparture(v, hour)
		for len(connections) > 0 {
			departure := connections[0].Departure(hour)
			length := slices.IndexFunc(connections, func(c network.Connection) bool { return c.Departure(hour) > departure })
			if length < 0 {
				length = len(connections)
			}
			best = min(best, scanSecond(v, hour, connections[:length], ready, boarded))
			connections = connections[length:]
		}
	}
	return v.Moment(best), nil
}

// scanSecond goes over the connections of one second until none of them makes a stop ready in it.
func scanSecond(v *network.View, hour network.Time, connections []network.Connection, ready []network.Time, boarded []bool) network.Time {
	best, newly := network.Never, []data.RunIndex(nil)
	for again := true; again; {
		for _, run := range newly {
			boarded[run] = false
		}
		again, newly = false, nil
		for _, c := range connections {
			if !boarded[c.Run] && ready[c.From] <= c.Departure(hour) {
				boarded[c.Run], newly = true, append(newly, c.Run)
			}
			if !boarded[c.Run] || c.To == v.Nowhere {
				continue
			}
			for _, a := range network.At(v.Targets, c.To) {
				best = min(best, c.Arrival(hour)+a.Walk.Takes())
			}
			for _, arc := range v.Changes.Arcs(c.To) {
				at := c.Arrival(hour) + arc.Takes
				again = again || at < ready[arc.Stop] && at == c.Departure(hour)
				ready[arc.Stop] = min(ready[arc.Stop], at)
			}
		}
	}
	return best
}

// SetWindowPart lets short windows fall into parts, as long ones do. SetLargeSearch comes first.
func (p *Planner) SetWindowPart(part time.Duration) {
	p.network.WindowPart = network.Time(part / time.Second)
}
