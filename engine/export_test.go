package engine

import (
	"context"
	"slices"
	"time"

	"perron/data"
	"perron/engine/internal/arrays"
	"perron/engine/internal/csa"
	"perron/engine/internal/view"
	"perron/engine/journey"
)

// SetLargeSearch lets a small network use the speed-ups of a large network, or a large network do without them.
func (p *Planner) SetLargeSearch(connections int) { p.network.LargeSearch = connections }

// PlainArrival returns the earliest arrival by vehicle, or the latest departure, from a scan that takes every
// connection in the order of departure. It knows nothing of blocks and regions.
func (p *Planner) PlainArrival(ctx context.Context, q journey.Query) (time.Time, error) {
	v, err := p.network.View(ctx, q)
	if err != nil {
		return time.Time{}, err
	}
	ready, boarded, best := arrays.Fill(nil, v.Size(), csa.Never), make([]bool, v.NumRuns()), v.Limit
	for _, a := range v.Origins {
		ready[a.Stop] = min(ready[a.Stop], v.Start+a.Takes())
	}
	for hour := csa.Time(0); hour <= best; hour += csa.HourLength {
		connections := p.network.Hours.ByDeparture(v.FirstHour, hour)
		for len(connections) > 0 {
			departure := connections[0].Departure(hour)
			length := slices.IndexFunc(connections, func(c csa.Connection) bool { return c.Departure(hour) > departure })
			if length < 0 {
				length = len(connections)
			}
			best = min(best, scanSecond(v, hour, connections[:length], ready, boarded))
			connections = connections[length:]
		}
	}
	return v.Moment(best), nil
}

// scanSecond goes over the connections of one second until no connection makes a stop ready within that second.
func scanSecond(v *view.View, hour csa.Time, connections []csa.Connection, ready []csa.Time, boarded []bool) csa.Time {
	best, newly := csa.Never, []data.RunIndex(nil)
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
			for _, a := range v.Targets.At(c.To) {
				best = min(best, c.Arrival(hour)+a.Takes())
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

// SetWindowPart lets short windows fall into parts, as long windows do.
func (p *Planner) SetWindowPart(part time.Duration) {
	p.network.WindowPart = csa.Time(part / time.Second)
}
