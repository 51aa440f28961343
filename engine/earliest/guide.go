package earliest

import (
	"slices"

	"perron/engine/internal/csa"
	"perron/engine/internal/latest"
	"perron/engine/internal/network"
	"perron/engine/internal/view"
)

// guide scans backwards from the destination until it meets the forward scan. From then on, the forward scan gets
// only the connections that lead to the destination by the guide's end. What a scan reaches grows like a disc, so
// two half scans cost less than a whole scan.
type guide struct {
	network *network.Network
	view    *view.View
	end     csa.Time // or Never if the guide is not running
	period  csa.Time // the earliest period that the guide has been over

	scan    latest.Scan
	leading csa.Selection // the connections that lead to the destination, the last block first
	given   int           // how many of those blocks the forward scan has had
	buffer  []csa.Block
}

func (g *guide) stop() {
	g.end, g.given = csa.Never, 0
	g.leading.Reset()
}

// start sets a stopped guide at the destination.
func (g *guide) start(n *network.Network, v *view.View, end csa.Time) {
	g.network, g.view = n, v
	g.end, g.period = end, csa.PeriodOf(end)+csa.PeriodLength
	g.scan.Start(v, end, nil)
}

// hasMet reports whether the guide has been over the forward scan's next period. Until then, the guide goes on
// whenever it has found fewer connections than the forward scan.
func (g *guide) hasMet(period csa.Time, found int) bool {
	if g.end == csa.Never {
		return false
	}
	for g.period > period && g.leading.Length < found {
		g.scanPeriod()
	}
	return period >= g.period
}

// scanPeriod goes over one more period, the period before the last that the guide has been over.
func (g *guide) scanPeriod() {
	g.period -= csa.PeriodLength
	g.buffer = g.network.AppendBlocks(g.buffer[:0], g.view, g.period)
	for i := range slices.Backward(g.buffer) {
		g.leading.Add(g.scan.Scan(&g.buffer[i]))
	}
}

// appendBlocks appends what leads to the destination in the forward scan's next period, once the two have met.
func (g *guide) appendBlocks(blocks []csa.Block, period csa.Time) []csa.Block {
	for _, block := range slices.Backward(g.leading.Blocks[:len(g.leading.Blocks)-g.given]) {
		if block.Period > period {
			break
		}
		g.given++
		if block.Period == period { // on another core, the guide may have gone past the scan
			blocks = append(blocks, block)
		}
	}
	return blocks
}
