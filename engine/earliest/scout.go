package earliest

import (
	"context"

	"perron/engine/internal/network"
)

// estimate returns a time by which the destination can be reached, or Never. It sends a scout ahead of
// the scan, which takes only the trunk and the runs that call near the destination. A poor estimate
// costs time, and changes no answer.
func (s *Scan) estimate(ctx context.Context) moment {
	v, scout, best := s.view, &s.scout, s.best
	var near network.Regions
	for _, a := range v.Targets {
		near |= v.Zoning.Of(a.Stop)
	}
	for in, now := (stretch{}), s.now; now <= min(best, v.Limit); now += v.BlockLength() {
		// Laying out an hour that the scan may never need costs more than all this saves.
		if !in.inHour(now) && (!v.LaidOut(int(now/network.HourLength)) || ctx.Err() != nil) {
			break
		}
		in.moveTo(v, now)
		_, block := in.hour.Block(now - in.base)
		trunk := in.hour.Trunk(now - in.base)
		if now == s.now {
			if trunk.From-block.From < trunk.To-trunk.From {
				break // on a network of mostly trunk, the scout would be no quicker than the scan
			}
			scout.copy(&s.front)
		}
		if block.From == block.To {
			continue
		}
		scout.open(&in, block)
		for k, regions := range in.regions()[:trunk.From/network.PartLength-in.first] {
			if regions&near == 0 {
				in.usable[k] = 0
			}
		}
		scout.board(&in, block)
		scout.ride(&in)
		best = min(best, scout.atTargets())
	}
	return best
}
