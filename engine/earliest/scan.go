// Package earliest is the forward Connection Scan, and the journey that it leads to: the one that
// arrives earliest, then has the fewest rides, then leaves latest. docs/algorithms.md explains it.
//
// It works on the engine's internal types. Programs reach it through engine.Planner.
package earliest

import (
	"context"
	"slices"

	"perron/engine/internal/network"
)

type (
	moment = network.Time
	span   = network.Span
)

// Scan finds the earliest times at which one can be at the stops. It keeps its memory from one query to
// the next. The zero value is ready for Start.
type Scan struct {
	front
	best    moment // the earliest arrival at the destination so far
	now     moment // the first second that has not been scanned
	reached trail

	scout     front
	guide     guide
	narrowing narrowing
	choice    choice
}

// Start sets the scan at the origin of a view.
func (s *Scan) Start(v *network.View) {
	s.start(v, v.Origins, v.Start)
	s.best, s.now = network.Never, v.Start-v.Start%v.BlockLength()
	s.reached.reset()
	s.guide.drop()
	if len(v.Direct) > 0 {
		s.best = v.Start + v.Direct[0].Takes
	}
}

// Arrival scans until the earliest arrival at the destination is known, and returns it if there is one.
// It prepares for a call of Until with that time plus a slack.
func (s *Scan) Arrival(ctx context.Context, slack network.Time) (at network.Time, found bool, err error) {
	return s.arrival(ctx, slack, func() {})
}

// arrival is Arrival, and calls a function between the blocks.
func (s *Scan) arrival(ctx context.Context, slack moment, between func()) (at network.Time, found bool, err error) {
	v := s.view
	served := func(a network.Access) bool { _, ok := v.PlaceOf(a.Stop); return ok }
	if slices.ContainsFunc(v.Origins, served) && slices.ContainsFunc(v.Targets, served) {
		mayScout := v.BlockLength() > 1 && s.now <= v.Start
		err = s.run(ctx, func() moment {
			if between(); mayScout && s.reached.length >= v.LargeSearch && s.now <= s.best {
				mayScout = false
				if at := s.estimate(ctx); at <= v.Limit {
					s.guide.start(v, min(at+slack, v.Limit))
				}
			}
			return min(s.best, v.Limit)
		})
	}
	return s.best, s.best <= v.Limit, err
}

// Until scans every connection that leaves by a time, and returns the earliest arrival by vehicle at
// each stop. Those after that time may not be the earliest. Nor, if Arrival came first, may those from
// which the destination cannot be reached by then.
func (s *Scan) Until(ctx context.Context, end network.Time) ([]network.Time, error) {
	if end > s.guide.end {
		s.Start(s.view) // the guide has hidden what may matter now
	}
	return s.arrived[:s.view.NumStops()], s.run(ctx, func() moment { return end })
}

// run goes on, block by block, until the departures pass end.
func (s *Scan) run(ctx context.Context, end func() moment) error {
	for in := (stretch{}); s.now <= end(); {
		if err := ctx.Err(); err != nil {
			return err
		}
		for in.moveTo(s.view, s.now); s.now < in.base+network.HourLength && s.now <= end(); s.now += s.view.BlockLength() {
			instant, block := in.hour.Block(s.now - in.base)
			if block.From == block.To {
				continue
			}
			in.start = s.now
			s.guide.keepUp(s.now, s.reached.length)
			if s.view.LeastChange == 0 {
				s.take(in, instant, true)
				block.From = instant.To
			}
			s.take(in, block, false)
		}
	}
	return nil
}

// take scans one block of an hour, and notes what it reached.
func (s *Scan) take(in stretch, block span, instant bool) {
	if block.From == block.To {
		return
	}
	in.instant = instant
	s.open(&in, block)
	s.guide.narrow(&in)
	s.board(&in, block)
	for s.ride(&in); instant && s.settle(&in, block); {
		s.ride(&in)
	}
	s.reached.add(in)
	s.best = min(s.best, s.atTargets())
}

// settle marks more of a group of connections that take no time as usable, now that others have been
// ridden, and reports whether there were any. A run carries riders onwards from the hop at which they
// board, and never back to its earlier hops.
func (s *Scan) settle(in *stretch, instant span) (more bool) {
	group, usable, carried, offset := in.connections(), in.usable, false, int(in.first)*network.PartLength
	for i := int(instant.From) - offset; i < int(instant.To)-offset; i++ {
		c, bit := &group[i], uint64(1)<<(i%64)
		if usable[i/64]&bit == 0 && (s.ready[c.From] <= in.base+c.Second() || carried && group[i-1].Run == c.Run) {
			usable[i/64], s.aboard[c.Run], more = usable[i/64]|bit, 1, true
		}
		carried = usable[i/64]&bit != 0
	}
	return more
}
