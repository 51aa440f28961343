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

// Scan finds the earliest times at which one can be at the stops. It keeps its memory from one query to
// the next. The zero value is ready for Start.
type Scan struct {
	network *network.Network
	view    *network.View

	forward  forward
	limited  limited // takes its place if the view has MostRides
	reached  network.Selection
	unguided int          // how many of those it reached before it met the guide
	period   network.Time // the first that has not been scanned
	best     network.Time // the earliest arrival at the destination so far
	blocks   []network.Block

	lookout  lookout
	fewest   fewest
	profiles profiles
}

// Start sets the scan at the origin of a view.
func (s *Scan) Start(n *network.Network, v *network.View) {
	s.network, s.view = n, v
	s.forward.start(v)
	if s.isLimited() {
		s.limited.start(n, &s.forward)
	}
	s.reached.Reset()
	s.unguided = 0
	s.lookout.guide.stop()
	s.period = network.PeriodOf(v.Start) // the starting criterion
	s.best = network.Never
	if len(v.Direct) > 0 {
		s.best = v.Start + v.Direct[0].Walk.Takes()
	}
}

func (s *Scan) isLimited() bool { return s.view.MostRides > 0 }

// scanPeriod scans the connections of the next period.
func (s *Scan) scanPeriod() {
	blocks, guided := s.guidedBlocks()
	if !guided {
		s.blocks = s.network.AppendBlocks(s.blocks[:0], s.view, s.period)
		blocks = s.blocks
	}
	for _, block := range blocks {
		if s.isLimited() {
			s.reached.Add(s.limited.scan(block))
		} else {
			s.reached.Add(s.forward.scan(block))
		}
	}
	if !guided {
		s.unguided = s.reached.Length
	}
	s.best = min(s.best, s.forward.atDestination())
	s.period += network.PeriodLength
}

// guidedBlocks returns those of the next period that lead to the destination, if the guide has been over it.
func (s *Scan) guidedBlocks() (blocks []network.Block, guided bool) {
	const patience = 2 // large searches, after which the scan takes it that no core is free
	if l := &s.lookout; l.isOut {
		isStarved := s.reached.Length >= patience*s.view.LargeSearch && !l.hasRun.Load()
		if !l.isMet(s.period) && !isStarved {
			return nil, false
		}
		l.callBack()
	}
	return s.lookout.guide.blocksOf(s.period, s.reached.Length)
}

// Arrival scans until the earliest arrival at the destination is known, and returns it if there is one.
// It prepares for a call of Until with that time plus a slack.
func (s *Scan) Arrival(ctx context.Context, slack network.Time) (at network.Time, found bool, err error) {
	v := s.view
	mayScout := s.period <= v.Start && !s.isLimited() // the scout counts no rides
	connected := isServed(v, v.Origins) && isServed(v, v.Targets) && (!s.isLimited() || s.limited.mayArrive())
	mayDoubt, prepared := true, s.network.Prepared
	defer s.lookout.callBack()
	for connected && s.period <= min(s.best, v.Limit) { // the stopping criterion
		if err := ctx.Err(); err != nil {
			return s.best, false, err
		}
		if mayScout && s.isLarge() {
			mayScout = false
			s.startGuide(ctx, slack)
		}
		if mayDoubt && !s.lookout.isOut && s.isInDoubt(s.network.Prepared-prepared) {
			mayDoubt, connected = false, s.mayConnect()
			continue
		}
		s.scanPeriod()
	}
	return s.best, s.best <= v.Limit, nil
}

// sooner is how many times sooner it pays to start from the destination too, if another core does that.
const sooner = 5

// isCountry reports whether the network is so large that its searches outlast the waking of another core.
func (s *Scan) isCountry() bool { return s.view.NumStops()/sooner > s.view.LargeSearch }

// isLarge reports whether the scan has come far enough to start from the destination too.
func (s *Scan) isLarge() bool {
	if s.isCountry() {
		return s.reached.Length >= s.view.LargeSearch/sooner
	}
	return s.reached.Length >= s.view.LargeSearch
}

// startGuide starts from the destination too, if the scout finds a time to start from.
func (s *Scan) startGuide(ctx context.Context, slack network.Time) {
	s.lookout.scout.start(&s.forward)
	e := errand{s.network, s.period, s.best, slack}
	if s.isCountry() {
		s.lookout.send(ctx, e)
	} else {
		s.lookout.startGuide(ctx, e)
	}
}

func isServed(v *network.View, end []network.Access) bool {
	return slices.ContainsFunc(end, func(a network.Access) bool { return v.IsInUse(v.Positions()[a.Stop]) })
}

// mayConnect reports whether the lines, without their times, could lead to the destination.
func (s *Scan) mayConnect() bool {
	if s.isLimited() {
		if s.limited.countAll(s.network); !s.limited.mayArrive() {
			return false
		}
	}
	return s.network.MayConnect(s.view)
}

// isInDoubt reports whether to make sure that the ends are connected at all: the scan has had many
// connections laid out with no sign of an arrival, and needs more.
func (s *Scan) isInDoubt(laidOut int) bool {
	const largeSearches = 160 // so many connections cost more to lay out than the check does
	noSign := s.best == network.Never && s.lookout.guide.end == network.Never
	return noSign && laidOut/largeSearches >= s.view.LargeSearch && !s.network.LaidOut(s.view, s.period)
}

// Until scans every connection that leaves by a time. Arrivals after that time may not be the earliest.
// Nor, if Arrival came first, may those from which the destination cannot be reached by then.
func (s *Scan) Until(ctx context.Context, end network.Time) (network.Reached, error) {
	if end > s.lookout.guide.end {
		s.Start(s.network, s.view) // the guide has hidden what may matter now
	}
	for s.period <= end && ctx.Err() == nil {
		s.scanPeriod()
	}
	return s.result(), ctx.Err()
}

// Toward is Until for a scan that starts afresh on a view, and needs only what reaches the destination by then.
func (s *Scan) Toward(ctx context.Context, v *network.View, end network.Time) (network.Reached, error) {
	s.Start(s.network, v)
	s.lookout.guide.start(s.network, v, end)
	return s.Until(ctx, end)
}

// Restart is Start for another view of the same network.
func (s *Scan) Restart(v *network.View) { s.Start(s.network, v) }

func (s *Scan) result() network.Reached {
	return network.Reached{View: s.view, Blocks: s.reached.Blocks, Arrival: s.forward.arrival, Ready: s.forward.ready}
}
