package network

import (
	"slices"
	"time"

	"perron/data"
	"perron/data/graph"
)

// A view with a via has the network twice, in layers: for riders who have yet to meet the via, and for those who
// have. Its journeys start in the one and end in the other, so a scan needs to know nothing of vias.
//
// With a stay, edges lead from the first layer to the second. Otherwise crossings do. A crossing is a copy of a run
// for one of its calls at the via: riders board it in the first layer up to that call, and alight in the second
// from that call on.

// via is what the layers of one via have, beyond those of its graph.
type via struct {
	viaKey
	*graph.Layers
	isVia   []bool  // by stop
	regions Regions // around it, in both layers

	// runs is what is added to a run's index in the second layer. The indices of the crossings follow those.
	runs      data.RunIndex
	passing   RunSet  // the runs that call at the via
	passed    Regions // by those
	room      int     // for crossings
	crossings []crossing
	slab      slab // for their connections
	indices   map[crossing]data.RunIndex
}

// viaKey is all that a via depends on.
type viaKey struct {
	graph *graph.Graph
	stops []data.StopIndex
	stay  Time // or noStay
}

const noStay Time = -1

func (k *viaKey) equal(other *viaKey) bool {
	return k.graph == other.graph && k.stay == other.stay && slices.Equal(k.stops, other.stops)
}

type crossing struct {
	run  data.RunIndex
	call uint16
}

// applyVia gives a view the layers of its query's via, if that has one.
func (n *Network) applyVia(v *View, which variant) {
	asked := v.query.Needs.Via
	if !asked.IsSet() {
		return
	}
	key := viaKey{v.Graph, slices.DeleteFunc(slices.Clone(v.StopsAt(asked.Place)), v.Closes), noStay}
	if asked.NeedsChange() {
		key.stay = Time((asked.Stay + time.Second - 1) / time.Second)
	}
	if n.via == nil || !n.via.equal(&key) {
		n.via = n.newVia(key, n.layersOf(which))
	}
	v.via, v.Direct = n.via, nil
	v.positions, v.regions = v.via.Positions, v.via.Region
	v.useChanges(&v.via.Changes, &v.via.ChangesInto)
	last := v.Targets
	if v.Mirrored() {
		last = v.Origins
	}
	for i := range last {
		last[i].Stop += v.via.After
	}
}

func (n *Network) newVia(key viaKey, layers *graph.Layers) *via {
	g := key.graph
	x := &via{viaKey: key, Layers: layers, isVia: make([]bool, g.NumStops()), runs: data.RunIndex(g.NumRuns())}
	for _, stop := range key.stops {
		before, after := graph.InLayers(g.Around(stop))
		x.isVia[stop] = true
		x.regions |= before | after
	}
	if key.stay != noStay {
		x.Layers = g.WithStay(layers, x.isVia, key.stay)
		return x
	}
	x.passing, x.indices = x.passing.Emptied(g.NumRuns()), map[crossing]data.RunIndex{}
	for _, stop := range key.stops {
		for run := range g.RunsAt(n.patternsOf(g), stop) {
			x.passing.Add(run)
			x.room++
		}
		x.passed |= g.RegionsThrough(n.patternsOf(g), stop)
	}
	return x
}

// numRuns returns the length of an array by run. It is rounded up, so that those seldom grow for the next via.
func (x *via) numRuns() int {
	const step = 1 << 16
	return 2*int(x.runs) + (x.room/step+1)*step
}

// indexOf returns the index that a crossing has as a run.
func (x *via) indexOf(c crossing) data.RunIndex {
	if _, known := x.indices[c]; !known {
		x.indices[c] = 2*x.runs + data.RunIndex(len(x.crossings))
		x.crossings = append(x.crossings, c)
	}
	return x.indices[c]
}

// Own returns the graph's own inner stop for one of either layer.
func (v *View) Own(stop Stop) Stop {
	if stop > v.Nowhere {
		return stop - v.Nowhere - 1
	}
	return stop
}

// ownHop returns a hop with the graph's own stops and run.
func (v *View) ownHop(h Hop) Hop {
	if v.via == nil {
		return h
	}
	h.From, h.To = v.Own(h.From), v.Own(h.To)
	if crossings := 2 * v.via.runs; h.Run >= crossings {
		h.Run = v.via.crossings[h.Run-crossings].run
	} else {
		h.Run %= v.via.runs
	}
	return h
}

// ViaRegions returns, of the layer in which the view starts and of the other, all regions and those around the via.
func (v *View) ViaRegions() (first, second, around Regions) {
	if v.via == nil {
		return 0, 0, 0
	}
	first, second = graph.InLayers(Everywhere)
	if v.Mirrored() {
		first, second = second, first
	}
	return first, second, v.via.regions
}

// HasVia reports whether the view has layers.
func (v *View) HasVia() bool { return v.via != nil }

// Arrivals returns the earliest by vehicle at each of the graph's own inner stops, for those who have met the via.
func (r Reached) Arrivals() []Time {
	if v := r.View; v.via != nil {
		return r.Arrival[v.via.After:]
	}
	return r.Arrival[:r.View.Nowhere]
}
