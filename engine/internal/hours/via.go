package hours

import (
	"slices"

	"perron/data"
	"perron/data/graph"
	"perron/engine/internal/csa"
)

// Via doubles a graph into two layers: for riders who have yet to meet a via, and for riders who have met it.
// A journey starts in the first layer and ends in the second, so a scan needs to know nothing of vias.
//
// With a stay, edges lead from the first layer to the second. Otherwise crossings do. A crossing is a copy of a run
// for one of its calls at the via: riders board the copy in the first layer up to that call, and alight in the
// second layer from that call on.
type Via struct {
	ViaKey
	*graph.Layers
	Around csa.Regions // the regions around the via, in both layers
	isVia  []bool      // by stop

	// runs is what is added to a run's index in the second layer. The indices of the crossings follow both layers.
	runs      data.RunIndex
	passing   csa.RunSet  // the runs that call at the via
	passed    csa.Regions // the regions through which those runs pass
	room      int         // the most crossings that there can be
	crossings []crossing
	pool      sheetPool // for the connections of the crossings
	indices   map[crossing]data.RunIndex
}

// ViaKey is all that a Via depends on.
type ViaKey struct {
	Graph *graph.Graph
	Stops []data.StopIndex
	Stay  csa.Time // or NoStay
}

// NoStay is the stay of a via that riders may ride through.
const NoStay csa.Time = -1

// Equal reports whether two keys give the same Via.
func (k *ViaKey) Equal(other *ViaKey) bool {
	return k.Graph == other.Graph && k.Stay == other.Stay && slices.Equal(k.Stops, other.Stops)
}

type crossing struct {
	run  data.RunIndex
	call uint16
}

// NewVia joins the layers of a graph at a via. It asks for the graph's patterns only if it needs crossings.
func NewVia(key ViaKey, layers *graph.Layers, patterns func(*graph.Graph) *graph.Patterns) *Via {
	g := key.Graph
	x := &Via{ViaKey: key, Layers: layers, isVia: make([]bool, g.NumStops()), runs: data.RunIndex(g.NumRuns())}
	for _, stop := range key.Stops {
		before, after := graph.InLayers(g.Around(stop))
		x.isVia[stop] = true
		x.Around |= before | after
	}
	if key.Stay != NoStay {
		x.Layers = g.WithStay(layers, x.isVia, key.Stay)
		return x
	}
	x.passing, x.indices = x.passing.Emptied(g.NumRuns()), map[crossing]data.RunIndex{}
	for _, stop := range key.Stops {
		runs, regions := g.RunsAt(patterns(g), stop)
		for _, run := range runs {
			x.passing.Set(run, true)
		}
		x.room += len(runs)
		x.passed |= regions
	}
	return x
}

// NumRuns returns the length of an array by run. It is rounded up, so that such arrays seldom grow for the next via.
func (x *Via) NumRuns() int {
	const step = 1 << 16
	return 2*int(x.runs) + (x.room/step+1)*step
}

// indexOf returns the index that a crossing has as a run.
func (x *Via) indexOf(c crossing) data.RunIndex {
	if _, known := x.indices[c]; !known {
		x.indices[c] = 2*x.runs + data.RunIndex(len(x.crossings))
		x.crossings = append(x.crossings, c)
	}
	return x.indices[c]
}

// OwnRun returns the graph's own run for a run of either layer, or for a crossing.
func (x *Via) OwnRun(run data.RunIndex) data.RunIndex {
	if run >= 2*x.runs {
		return x.crossings[run-2*x.runs].run
	}
	return run % x.runs
}
