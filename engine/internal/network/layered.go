package network

import (
	"slices"
	"time"

	"perron/data"
	"perron/data/graph"
)

// layeredHour is an hour with the layers of a via. Each block has the parts of the first layer, of the
// crossings, and of the second. A copy leaves and arrives as its original does, so their order still holds.
type layeredHour struct {
	// second has the hour's connections in the second layer. It serves any via with as many runs.
	second []Connection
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
		for _, block := range h.periods[period] {
			block.Parts = x.layer(h, block.Parts)
			l.periods[period] = append(l.periods[period], block)
		}
	}
	return l.periods[period]
}

func (n *Network) laySecondLayer(h *hour, x *via) {
	defer n.prepared(time.Now())
	second := Large[Connection](len(h.connections) + PartLength)
	for i, c := range h.connections {
		second[i] = Connection{x.inSecond(c.From), x.inSecond(c.To), c.Run + x.runs, c.times}
	}
	h.layered = layeredHour{second: second, runs: x.runs}
}

func (x *via) nowhere() Stop { return x.After - 1 }

func (x *via) inSecond(stop Stop) Stop {
	if stop == x.nowhere() {
		return stop
	}
	return stop + x.After
}

// layer returns the parts of one of an hour's blocks in both layers, and its crossings.
func (x *via) layer(h *hour, parts []Part) []Part {
	crossings := x.crossingsOf(parts, h.key.mirrored)
	layered := slices.Concat(parts, crossings, parts)
	first, second := layered[:len(parts)], layered[len(parts)+len(crossings):]
	for p := range parts {
		first[p].Regions, second[p].Regions = graph.InLayers(parts[p].Regions)
		second[p].Connections = (*[PartLength]Connection)(h.layered.second[parts[p].first:])
	}
	return layered
}

// crossingsOf returns those of the connections of some parts.
func (x *via) crossingsOf(parts []Part, mirrored bool) []Part {
	if x.room == 0 {
		return nil
	}
	var all hour
	for p := range parts {
		for i, c := range parts[p].All() {
			if x.passing.Has(c.Run) {
				x.addCrossings(&all, *c, parts[p].Details[i], mirrored)
			}
		}
	}
	length := len(all.connections)
	all.connections, all.details = slices.Grow(all.connections, PartLength), slices.Grow(all.details, PartLength)
	return all.parts(0, int32(length))
}

// addCrossings adds a copy of a connection for each call at which its run meets the via.
func (x *via) addCrossings(to *hour, c Connection, detail Detail, mirrored bool) {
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
		to.connections, to.details = append(to.connections, cross), append(to.details, detail)
	}
}
