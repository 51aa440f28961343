package earliest

import (
	"context"

	"perron/engine/internal/csa"
	"perron/engine/internal/view"
)

// Reachable is the result of a forward scan. It is only read, and is valid until that scan goes on.
type Reachable struct {
	View   *view.View
	Blocks []csa.Block // the connections that some journey can use, in their order
	// Arrival has, by stop, the earliest arrival by vehicle, and Ready the earliest time for boarding.
	Arrival, Ready []csa.Time

	earliest csa.Time // the arrival at the destination
	isWide   bool     // much of the network may make that arrival
}

func (s *Scan) reachable() Reachable {
	return Reachable{s.view, s.usable.Blocks, s.arrival, s.ready, s.best, s.supply.isWide()}
}

// Until scans every connection that leaves by some end. Arrivals after the end may not be the earliest. If Arrival
// was called first, the result covers only what leads to the destination by the end.
func (s *Scan) Until(ctx context.Context, end csa.Time) (Reachable, error) {
	if end > s.supply.lookout.guide().end {
		s.Restart(s.view) // the guide has hidden connections that may matter for this end
	}
	for s.period <= end && ctx.Err() == nil {
		s.scanPeriod(s.supply.blocks())
	}
	return s.reachable(), ctx.Err()
}

// Toward starts afresh on a view and scans Until some end, but only what leads to the destination by that end.
func (s *Scan) Toward(ctx context.Context, v *view.View, end csa.Time) (Reachable, error) {
	s.Restart(v)
	s.supply.lookout.guide().start(s.supply.network, v, end)
	return s.Until(ctx, end)
}

// Restart sets the scan at the origin of another view of the same network.
func (s *Scan) Restart(v *view.View) { s.Start(s.supply.network, v) }
