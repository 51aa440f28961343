// Package textbook is the baseline of "perron bench": the earliest-arrival Connection Scan as its paper
// gives it, with the start and stop criteria and limited walking, on perron's connections sorted by
// departure. It finds no journey, and its one label a stop makes it late now and then.
package textbook

import (
	"context"
	"time"

	"perron/data"
	"perron/engine/internal/network"
	"perron/engine/journey"
)

// Scan keeps its memory, and the hours that it has laid out, from one query to the next.
type Scan struct {
	network         *network.Network
	ready, toTarget []network.Time
	aboard          []bool
}

// New returns a scan on a timetable.
func New(t *data.Timetable) *Scan { return &Scan{network: network.New(t)} }

// Arrival returns the earliest arrival, which lies beyond the horizon if there is none, and how
// long the search took without laying out hours or footpaths.
func (s *Scan) Arrival(ctx context.Context, q journey.Query) (at time.Time, took time.Duration, err error) {
	start, prepared := time.Now(), s.network.Preparing
	err = data.Guard(func() error {
		if err := network.Check(s.network.Timetable, q.At, q.From, q.To); err != nil {
			return err
		}
		v, err := s.network.View(ctx, q)
		if err == nil {
			at = v.Moment(s.arrival(v))
		}
		return err
	})
	return at, time.Since(start) - (s.network.Preparing - prepared), err
}

func (s *Scan) arrival(v *network.View) network.Time {
	stops := v.Size()
	s.ready, s.toTarget = network.Fill(s.ready, stops, network.Never), network.Fill(s.toTarget, stops, network.Never)
	s.aboard = network.Zeroed(s.aboard, v.NumRuns())
	ready, toTarget, aboard, nowhere, best := s.ready, s.toTarget, s.aboard, v.Nowhere, v.Limit+1
	for _, a := range v.Origins {
		ready[a.Stop] = min(ready[a.Stop], v.Start+a.Walk.Takes())
	}
	for _, a := range v.Targets {
		toTarget[a.Stop] = min(toTarget[a.Stop], a.Walk.Takes())
	}
	for _, a := range v.Direct {
		best = min(best, v.Start+a.Walk.Takes())
	}
	for base := network.Time(0); base < best; base += network.HourLength {
		connections := s.network.ByDeparture(v, base)
		for i := range connections {
			c := &connections[i]
			depart := c.Departure(base)
			if depart >= best {
				return best
			}
			if !aboard[c.Run] && ready[c.From] > depart {
				continue
			}
			aboard[c.Run] = true
			if arrive := c.Arrival(base); arrive < ready[c.To] && c.To != nowhere {
				best = min(best, arrive+toTarget[c.To])
				for _, change := range v.Changes.Arcs(c.To) {
					ready[change.Stop] = min(ready[change.Stop], arrive+change.Takes)
				}
			}
		}
	}
	return best
}
