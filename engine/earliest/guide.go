package earliest

import (
	"slices"

	"perron/engine/internal/latest"
	"perron/engine/internal/network"
)

// guide scans backwards from the destination until it meets the forward scan, and from then on gives
// that one only the connections that lead to the destination by some time.
//
// No journey that arrives by that time loses a connection.
type guide struct {
	network *network.Network
	view    *network.View
	end     network.Time // that time, or Never if the guide is not running
	period  network.Time // the earliest that it has been over

	scan    latest.Scan
	leading network.Selection // the last block first
	given   int               // of those blocks, counted from the earliest
	blocks  []network.Block
}

func (g *guide) stop() {
	g.end = network.Never
	g.leading.Reset()
}

func (g *guide) start(n *network.Network, v *network.View, end network.Time) {
	g.network, g.view = n, v
	g.end, g.period = end, network.PeriodOf(end)+network.PeriodLength
	g.scan.Start(v, end, nil)
	g.leading.Reset()
	g.given = 0
}

// scanPeriod goes over the period before those that it has been over.
func (g *guide) scanPeriod() {
	g.period -= network.PeriodLength
	g.blocks = g.network.AppendBlocks(g.blocks[:0], g.view, g.period)
	for _, block := range slices.Backward(g.blocks) {
		g.leading.Add(g.scan.Scan(block))
	}
}

// blocksOf returns what leads to the destination of the forward scan's next period, if the guide has been
// over it. Before they meet, it keeps up with the number of connections that the forward scan has reached.
func (g *guide) blocksOf(period network.Time, reached int) (blocks []network.Block, guided bool) {
	if g.end == network.Never {
		return nil, false
	}
	for g.period > period && g.leading.Length < reached {
		g.scanPeriod()
	}
	g.blocks = g.blocks[:0]
	for _, block := range slices.Backward(g.leading.Blocks[:len(g.leading.Blocks)-g.given]) {
		if block.Period > period {
			break
		}
		g.given++
		if block.Period == period { // on another core, the guide may have gone past the scan
			g.blocks = append(g.blocks, block)
		}
	}
	return g.blocks, period >= g.period
}
