// Package textbook is the baseline of "perron bench": the earliest-arrival Connection Scan as its paper
// gives it, with the start and stop criteria and limited walking, on perron's connections sorted by
// departure. It finds no journey, and with only one label for each stop it is late now and then.
package textbook

import (
	"context"
	"sort"
	"time"

	"perron/data"
	"perron/engine/internal/arrays"
	"perron/engine/internal/csa"
	"perron/engine/internal/network"
	"perron/engine/internal/view"
	"perron/engine/journey"
)

// Scan keeps its memory, and the hours that it has laid out, from one query to the next.
type Scan struct {
	network         *network.Network
	ready, toTarget []csa.Time
	aboard          []bool
}

// New returns a scan on a timetable.
func New(t *data.Timetable) *Scan { return &Scan{network: network.New(t)} }

// Arrival returns the earliest arrival, which lies beyond the horizon if there is none, and how
// long the search took without laying out hours or footpaths.
func (s *Scan) Arrival(ctx context.Context, q journey.Query) (at time.Time, took time.Duration, err error) {
	start, prepared := time.Now(), s.network.Preparing()
	err = data.Guard(func() error {
		if err := s.network.Check(q.At, q.From, q.To); err != nil {
			return err
		}
		v, err := s.network.View(ctx, q)
		if err == nil {
			at = v.Moment(s.arrival(v))
		}
		return err
	})
	return at, time.Since(start) - (s.network.Preparing() - prepared), err
}

func (s *Scan) arrival(v *view.View) csa.Time {
	stops := v.Size()
	s.ready, s.toTarget = arrays.Fill(s.ready, stops, csa.Never), arrays.Fill(s.toTarget, stops, csa.Never)
	s.aboard = arrays.Zeroed(s.aboard, v.NumRuns())
	ready, toTarget, aboard, nowhere, best := s.ready, s.toTarget, s.aboard, v.Nowhere, min(v.Limit+1, v.ArrivalOnFoot())
	for _, way := range v.Origins {
		ready[way.Stop] = min(ready[way.Stop], v.Start+way.Takes())
	}
	for _, way := range v.Targets {
		toTarget[way.Stop] = min(toTarget[way.Stop], way.Takes())
	}
	for base := csa.Time(0); base < best; base += csa.HourLength {
		connections := s.network.Hours.ByDeparture(v.FirstHour, base)
		first := sort.Search(len(connections), func(i int) bool { return connections[i].Departure(base) >= v.Start })
		for i := first; i < len(connections); i++ {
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
