package hours

import (
	"slices"
	"time"

	"perron/data"
	"perron/data/graph"
	"perron/data/memory"
	"perron/engine/internal/csa"
)

// layeredHour is an hour with the layers of a via. Each block has the parts of the first layer, then the
// crossings, and then the second layer. A copy leaves and arrives as its original does, so it belongs in the same block.
type layeredHour struct {
	// second has the connections of each part in the second layer. It serves any via with as many runs.
	second [][csa.PartLength]csa.Connection
	starts [periodsPerHour]int // where each period starts in second
	runs   data.RunIndex

	via     *Via
	periods [periodsPerHour][]csa.Block // the blocks for that via; each period is nil until it is asked for
}

// layeredBlocks returns the blocks of a period of an hour, with the layers of a via.
func (c *Cache) layeredBlocks(h *hour, x *Via, period csa.Time) []csa.Block {
	l := &h.layered
	if l.runs != x.runs {
		c.laySecondLayer(h, x)
	}
	if l.via != x {
		l.via, l.periods = x, [periodsPerHour][]csa.Block{}
	}
	if l.periods[period] == nil {
		second := l.second[l.starts[period]:]
		for _, block := range h.periods[period] {
			block.Parts, second = x.layer(block.Parts, second, h.key.Mirrored), second[len(block.Parts):]
			l.periods[period] = append(l.periods[period], block)
		}
	}
	return l.periods[period]
}

func (c *Cache) laySecondLayer(h *hour, x *Via) {
	defer c.addTime(time.Now())
	l, parts := layeredHour{runs: x.runs}, 0
	for period, blocks := range &h.periods {
		l.starts[period] = parts
		for _, block := range blocks {
			parts += len(block.Parts)
		}
	}
	l.second = memory.Large[[csa.PartLength]csa.Connection](parts)
	copies := l.second
	for part := range h.all {
		for i, first := range part.All() {
			second := &copies[0][i]
			*second = *first
			second.From, second.To, second.Run = x.inSecond(first.From), x.inSecond(first.To), first.Run+x.runs
		}
		copies = copies[1:]
	}
	h.layered = l
}

func (x *Via) nowhere() csa.Stop { return x.After - 1 }

func (x *Via) inSecond(stop csa.Stop) csa.Stop {
	if stop == x.nowhere() {
		return stop
	}
	return stop + x.After
}

// layer returns the parts of a block in both layers, with the block's crossings between them. It is given the
// copies of the parts' connections in the second layer.
func (x *Via) layer(parts []csa.Part, copies [][csa.PartLength]csa.Connection, mirrored bool) []csa.Part {
	crossings := x.crossingsOf(parts, mirrored)
	layered := slices.Concat(parts, crossings, parts)
	first, second := layered[:len(parts)], layered[len(parts)+len(crossings):]
	for p := range parts {
		first[p].Regions, second[p].Regions = graph.InLayers(parts[p].Regions)
		second[p].Connections = &copies[p]
	}
	return layered
}

// crossingsOf returns the copies that the connections of some parts have in the crossings.
func (x *Via) crossingsOf(parts []csa.Part, mirrored bool) []csa.Part {
	if x.room == 0 {
		return nil
	}
	var all []runHop
	block := csa.Block{Parts: parts}
	for _, part := range block.Near(x.passed) {
		for i, c := range part.All() {
			if x.passing.Get(c.Run) {
				all = x.appendCrossings(all, *c, part.Details[i], mirrored)
			}
		}
	}
	sheets := newPack(&x.pool, len(all))
	for i := range all {
		sheets.put(i, &all[i])
	}
	crossings := sheets.parts(0, len(all), nil, slices.Repeat([]csa.Regions{csa.Everywhere}, len(sheets)))
	for i := range crossings {
		crossings[i].Trunk = true // so that no scan skips the crossings
	}
	return crossings
}

// appendCrossings appends a copy of a connection for each call at which its run meets the via.
func (x *Via) appendCrossings(all []runHop, c csa.Connection, detail csa.Detail, mirrored bool) []runHop {
	boardAt, alightAt := c.From, c.To
	if mirrored {
		boardAt, alightAt = alightAt, boardAt
	}
	for k, call := range x.Graph.Schedule(c.Run).Calls {
		if !x.isVia[call.Stop] || !call.Board && !call.Alight {
			continue
		}
		cross := c
		cross.From, cross.To, cross.Run = x.nowhere(), x.nowhere(), x.indexOf(crossing{c.Run, uint16(k)})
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
