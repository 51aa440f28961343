package network

import (
	"slices"
	"time"

	"perron/data"
	"perron/data/graph"
	"perron/data/memory"
)

// layeredHour is an hour with the layers of a via. Each block has the parts of the first layer, of the
// crossings, and of the second. A copy leaves and arrives as its original does, so their order still holds.
type layeredHour struct {
	// second has the connections of each part in the second layer. It serves any via with as many runs.
	second [][PartLength]Connection
	starts [periodsPerHour]int // where each period does in that
	runs   data.RunIndex

	via     *via
	periods [periodsPerHour][]Block // for that via, or nil until they are asked for
}

// layeredBlocks returns those of a period of an hour, with the layers of a via.
func (n *Network) layeredBlocks(h *hour, x *via, period Time) []Block {
	l := &h.layered
	if l.runs != x.runs {
		n.laySecondLayer(h, x)
	}
	if l.via != x {
		l.via, l.periods = x, [periodsPerHour][]Block{}
	}
	if l.periods[period] == nil {
		second := l.second[l.starts[period]:]
		for _, block := range h.periods[period] {
			block.Parts, second = x.layer(block.Parts, second, h.key.mirrored), second[len(block.Parts):]
			l.periods[period] = append(l.periods[period], block)
		}
	}
	return l.periods[period]
}

func (n *Network) laySecondLayer(h *hour, x *via) {
	defer n.prepared(time.Now())
	l, parts := layeredHour{runs: x.runs}, 0
	for period, blocks := range &h.periods {
		l.starts[period] = parts
		for _, block := range blocks {
			parts += len(block.Parts)
		}
	}
	l.second = memory.Large[[PartLength]Connection](parts)
	copies := l.second
	for part := range h.all {
		for i, c := range part.All() {
			copies[0][i] = Connection{x.inSecond(c.From), x.inSecond(c.To), c.Run + x.runs, c.times}
		}
		copies = copies[1:]
	}
	h.layered = l
}

func (x *via) nowhere() Stop { return x.After - 1 }

func (x *via) inSecond(stop Stop) Stop {
	if stop == x.nowhere() {
		return stop
	}
	return stop + x.After
}

// layer returns the parts of one of an hour's blocks in both layers, and its crossings. It is given their
// copies in the second.
func (x *via) layer(parts []Part, copies [][PartLength]Connection, mirrored bool) []Part {
	crossings := x.crossingsOf(parts, mirrored)
	layered := slices.Concat(parts, crossings, parts)
	first, second := layered[:len(parts)], layered[len(parts)+len(crossings):]
	for p := range parts {
		first[p].Regions, second[p].Regions = graph.InLayers(parts[p].Regions)
		second[p].Connections = &copies[p]
	}
	return layered
}

// crossingsOf returns those of the connections of some parts.
func (x *via) crossingsOf(parts []Part, mirrored bool) []Part {
	if x.room == 0 {
		return nil
	}
	var all []runHop
	block := Block{Parts: parts}
	for _, part := range block.Near(x.passed) {
		for i, c := range part.All() {
			if x.passing.Has(c.Run) {
				all = x.appendCrossings(all, *c, part.Details[i], mirrored)
			}
		}
	}
	var crossings []Part
	for hops := range slices.Chunk(all, PartLength) {
		s := x.slab.take()
		for i := range hops {
			s.put(i, &hops[i])
		}
		part := s.part(0, len(hops), nil, Everywhere)
		part.Trunk = true // no scan passes over them
		crossings = append(crossings, part)
	}
	return crossings
}

// appendCrossings appends a copy of a connection for each call at which its run meets the via.
func (x *via) appendCrossings(all []runHop, c Connection, detail Detail, mirrored bool) []runHop {
	boardAt, alightAt := c.From, c.To
	if mirrored {
		boardAt, alightAt = alightAt, boardAt
	}
	for k, call := range x.graph.Schedule(c.Run).Calls {
		if !x.isVia[call.Stop] || !call.Board && !call.Alight {
			continue
		}
		cross := Connection{x.nowhere(), x.nowhere(), x.indexOf(crossing{c.Run, uint16(k)}), c.times}
		if int(detail.Call) <= k {
			cross.From = boardAt
		}
		if int(detail.Call)+1 >= k {
			cross.To = x.inSecond(alightAt)
		}
		if mirrored {
			cross.From, cross.To = cross.To, cross.From
		}
		all = append(all, runHop{Connection: cross, Detail: detail})
	}
	return all
}
