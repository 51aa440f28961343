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

// Scan finds, for every stop, the earliest times at which one can be there. It keeps its memory from
// one query to the next. The zero value is ready for Start.
type Scan struct {
	view *network.View
	// Footpaths cut at a radius are not transitively closed, so each stop has two labels. With one, an
	// early arrival on foot would hide a later one by vehicle, from which one may still walk on.
	arrived []moment        // by vehicle
	ready   []moment        // to board
	aboard  []uint8         // by run: 1 once it has been boarded
	regions network.Regions // in which some stop is ready
	best    moment          // the earliest arrival at the destination so far
	now     moment          // the first second that has not been scanned

	reached trail
	usable  []uint64 // room for a stretch's
	walker  walker

	narrowing narrowing
	choice    choice
}

// Start sets the scan at the origin of a view.
func (s *Scan) Start(v *network.View) {
	stops := v.NumStops() + 1
	s.view, s.best, s.now = v, network.Never, v.Start-v.Start%v.BlockLength()
	s.regions = 0
	s.arrived, s.ready = network.Fill(s.arrived, stops, network.Never), network.Fill(s.ready, stops, network.Never)
	s.aboard = network.Zeroed(s.aboard, v.NumRuns())
	s.arrived[v.Nowhere()] = network.Always
	s.reached.reset()
	for _, a := range v.Origins {
		s.ready[a.Stop] = min(s.ready[a.Stop], v.Start+a.Takes)
		s.regions |= v.Zoning.Of(a.Stop)
	}
	if len(v.Direct) > 0 {
		s.best = v.Start + v.Direct[0].Takes
	}
}

// Arrival scans until the earliest arrival at the destination is known, and returns it if there is one.
func (s *Scan) Arrival(ctx context.Context) (at network.Time, found bool, err error) {
	return s.arrival(ctx, func() {})
}

// arrival is Arrival, and calls a function between the blocks.
func (s *Scan) arrival(ctx context.Context, between func()) (at network.Time, found bool, err error) {
	served := func(a network.Access) bool { _, ok := s.view.PlaceOf(a.Stop); return ok }
	if slices.ContainsFunc(s.view.Origins, served) && slices.ContainsFunc(s.view.Targets, served) {
		err = s.run(ctx, func() moment {
			between()
			return min(s.best, s.view.Limit)
		})
	}
	return s.best, s.best <= s.view.Limit, err
}

// Until scans every connection that leaves by a time, and returns the earliest arrival by vehicle at
// each stop. Those after that time may not be the earliest.
func (s *Scan) Until(ctx context.Context, end network.Time) ([]network.Time, error) {
	return s.arrived[:s.view.NumStops()], s.run(ctx, func() moment { return end })
}

// run goes on, block by block, until the departures pass end.
func (s *Scan) run(ctx context.Context, end func() moment) error {
	for s.now <= end() {
		if err := ctx.Err(); err != nil {
			return err
		}
		k := s.now / network.HourLength
		in := stretch{hour: s.view.Hour(int(k)), base: k * network.HourLength}
		for ; s.now < in.base+network.HourLength && s.now <= end(); s.now += s.view.BlockLength() {
			instant, block := in.hour.Block(s.now - in.base)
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
	in.start, in.instant = s.now, instant
	s.board(&in, block)
	for s.ride(&in); instant && s.settle(&in, block); {
		s.ride(&in)
	}
	s.reached.add(in)
	for _, a := range s.view.Targets {
		s.best = min(s.best, s.arrived[a.Stop]+a.Takes)
	}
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
