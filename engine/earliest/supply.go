package earliest

import (
	"context"
	"math"
	"runtime"
	"slices"

	"perron/engine/internal/csa"
	"perron/engine/internal/ends"
	"perron/engine/internal/network"
)

// supply gives a scan the blocks of its next period. It watches the scan, and holds back connections as soon as it
// pays to find out that they cannot lead to the destination. That changes no answer. It never changes the scan.
type supply struct {
	network *network.Network
	scan    *Scan
	buffer  []csa.Block

	lookout    lookout
	hasScouted bool
	unguided   int // how many usable connections the scan had when it met the guide, or MaxInt until then

	isHopeless bool // no ride leads to the destination
	hasFlooded bool
	laidOut    int // how many connections had been laid out when the scan started
}

func (p *supply) start(n *network.Network, s *Scan) {
	p.network, p.scan, p.laidOut = n, s, n.Hours.LaidOut
	p.lookout.guide().stop()
	p.unguided = math.MaxInt
	p.hasScouted, p.hasFlooded = s.view.MostRides > 0, false // the scout counts no rides, so it cannot serve a limit
	p.isHopeless = !p.isServed(s.view.Origins) || !p.isServed(s.view.Targets) || !s.limited.mayArrive()
}

func (p *supply) isServed(ways ends.Ways) bool {
	v := p.scan.view
	return slices.ContainsFunc(ways, func(way ends.Way) bool { return v.IsInUse(v.Positions[way.Stop]) })
}

// blocks returns the blocks of the scan's next period, less what the guide has ruled out, if the guide is running.
func (p *supply) blocks() []csa.Block {
	s := p.scan
	if !p.lookout.isAway(p.network, s) && p.lookout.guide().hasMet(s.period, s.usable.Length) {
		p.unguided = min(p.unguided, s.usable.Length)
		p.buffer = p.lookout.guide().appendBlocks(p.buffer[:0], s.period)
	} else {
		p.buffer = p.network.AppendBlocks(p.buffer[:0], s.view, s.period)
	}
	return p.buffer
}

// towardDestination is like blocks, for a scan that needs only the journeys that arrive within some slack of the
// earliest.
func (p *supply) towardDestination(ctx context.Context, slack csa.Time) []csa.Block {
	s := p.scan
	if large, onOtherCore := p.scoutsFrom(); !p.hasScouted && s.usable.Length >= large && !p.isHopeless {
		p.hasScouted = true
		p.lookout.start(ctx, p.network, s, slack, onOtherCore)
	}
	if !p.hasFlooded && !p.lookout.isAway(p.network, s) && p.isInDoubt() {
		p.hasFlooded = true
		p.isHopeless = !s.limited.mayArriveAfterCounting(p.network) || !p.network.MayConnect(s.view)
	}
	if p.isHopeless {
		return nil
	}
	return p.blocks()
}

// rest ends any work of the supply on another core.
func (p *supply) rest() { p.lookout.guide() }

// scoutsFrom returns how many connections the scan must have used before the scout pays, and whether the scout
// should run on another core. Only the searches of a country outlast the waking of that core.
func (p *supply) scoutsFrom() (connections int, onOtherCore bool) {
	const sooner = 5 // so many times sooner it pays to scout, if another core does it
	if large := p.network.LargeSearch; p.scan.view.NumStops()/sooner > large && hasOtherCore {
		return large / sooner, true
	}
	return p.network.LargeSearch, false
}

var hasOtherCore = runtime.GOMAXPROCS(0) > 1

// isInDoubt reports whether to make sure that the ends are connected at all: many connections have been laid out
// for the scan with no sign of an arrival, and the scan needs yet another hour.
func (p *supply) isInDoubt() bool {
	const largeSearches = 160 // so many connections cost more to lay out than the flood does
	s, hours := p.scan, &p.network.Hours
	noSign := s.best == csa.Never && p.lookout.guide().end == csa.Never && !p.isHopeless
	return noSign && (hours.LaidOut-p.laidOut)/largeSearches >= p.network.LargeSearch && !hours.Has(s.view.FirstHour, s.period)
}

// isWide reports whether much of the network may make the scan's arrival: the journey may well hold a long wait, or
// the guide has let much of a large scan's connections through.
func (p *supply) isWide() bool {
	const longJourney, share = 5 * csa.HourLength, 10
	s := p.scan
	all := s.usable.Length
	guided := max(0, all-p.unguided)
	return s.best >= s.view.Start+longJourney || all > p.network.LargeSearch && guided*share > all
}
