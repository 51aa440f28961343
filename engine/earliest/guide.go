package earliest

import (
	"math/bits"

	"perron/data"
	"perron/engine/internal/network"
)

// guide is the scan's mirror image. It goes backwards from the destination until it meets the scan, and
// finds the connections that lead there by some time. From then on the scan looks at those alone.
//
// Its front has the times negated: ready is for alighting, and arrived for boarding.
type guide struct {
	front
	end   moment  // Never if there is no guide
	at    stretch // the earliest block that it has been over
	leads trail   // the last first
}

func (g *guide) drop() {
	g.end, g.at = network.Never, stretch{start: network.Never}
	g.leads.reset()
}

// start sets the guide at the destination. The view's blocks must last more than a second: the guide
// knows nothing of instants.
func (g *guide) start(v *network.View, end moment) {
	g.drop()
	g.front.start(v, v.Targets, -end)
	g.end, g.at.start = end, end-end%v.BlockLength()+v.BlockLength()
}

// keepUp goes backwards until it has found so many connections, or has met a scan that is at some time.
func (g *guide) keepUp(now moment, length int) {
	for in := &g.at; g.end != network.Never && in.start > now && g.leads.length < length; {
		in.moveTo(g.view, in.start-g.view.BlockLength())
		if _, block := in.hour.Block(in.start - in.base); block.From < block.To {
			g.take(in, block)
		}
	}
}

// narrow drops from a stretch what does not lead to the destination, if the guide has been over it.
func (g *guide) narrow(in *stretch) {
	if in.start < g.at.start {
		return
	}
	last := len(g.leads.stretches) - 1
	if last < 0 || g.leads.stretches[last].start != in.start {
		clear(in.usable)
		return
	}
	for k, word := range g.leads.stretches[last].usable {
		in.usable[k] &= word
	}
	g.leads.stretches[last], g.leads.stretches = stretch{}, g.leads.stretches[:last]
}

func (g *guide) take(in *stretch, block span) {
	g.open(in, block)
	g.fetch(in)
	room, n := g.walker.room(in), 0
	for k := len(in.usable) - 1; k >= 0; k-- {
		if in.usable[k] != 0 {
			part, skipped := in.part(k, block)
			leading := leadPart(part, in.base-1, g.ready, g.aboard)
			n += boardingsOf(part, leading, in.base, g.arrived, room[n:])
			in.usable[k] = leading << skipped
		}
	}
	g.walk(room[:n], true)
	g.leads.add(*in)
}

// leadPart is boardPart backwards.
//
//go:noinline
func leadPart(connections []network.Connection, beforeBase moment, ready []moment, aboard []uint8) (leading uint64) {
	for i := len(connections) - 1; i >= 0; i-- {
		c := &connections[i]
		on := uint32(aboard[uint32(c.Run)])
		if inTime := uint32(ready[uint32(c.To)]+beforeBase+c.Second()+c.Takes()) >> 31; inTime > on {
			aboard[uint32(c.Run)], on = 1, 1
		}
		leading = leading*2 + uint64(on)
	}
	return leading
}

// boardingsOf is ridePart backwards.
//
//go:noinline
func boardingsOf(part []network.Connection, leading uint64, base moment, arrived []moment, improved []data.StopIndex) (n int) {
	for ; leading != 0; leading &= leading - 1 {
		c := &part[bits.TrailingZeros64(leading)]
		difference := -base - c.Second() - arrived[uint32(c.From)]
		arrived[uint32(c.From)] += fall(difference)
		improved[n] = c.From
		n += int(uint32(difference) >> 31)
	}
	return n
}
