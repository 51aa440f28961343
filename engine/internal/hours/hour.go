package hours

import (
	"cmp"
	"slices"

	"perron/data"
	"perron/data/graph"
	"perron/data/memory"
	"perron/engine/internal/csa"
)

const periodsPerHour = csa.HourLength / csa.PeriodLength

// hour holds the connections that leave in one hour.
type hour struct {
	key       Key
	periods   [periodsPerHour][]csa.Block
	length    int        // how many connections the periods have
	chargedTo *Allowance // the allowance that last paid for the hour

	// These two are made when they are first asked for.
	layered layeredHour
	sorted  []csa.Connection // by departure
}

// all yields the parts of all blocks, in their order.
func (h *hour) all(yield func(*csa.Part) bool) {
	for _, blocks := range &h.periods {
		for _, block := range blocks {
			for p := range block.Parts {
				if !yield(&block.Parts[p]) {
					return
				}
			}
		}
	}
}

// size returns how many connections the hour holds, counting their copies in the second layer of a via.
func (h *hour) size() int { return h.length + len(h.layered.second)*csa.PartLength }

// byDeparture returns the connections as the textbook scan takes them. Connections with equal times are sorted by run.
func (h *hour) byDeparture() []csa.Connection {
	sorted := memory.Large[csa.Connection](h.length)[:0]
	for part := range h.all {
		for _, c := range part.All() {
			sorted = append(sorted, *c)
		}
	}
	slices.SortStableFunc(sorted, func(a, b csa.Connection) int { return cmp.Or(slotOf(&a)-slotOf(&b), int(a.Run-b.Run)) })
	return sorted
}

// Key names an hour of connections.
type Key struct {
	Graph  *graph.Graph
	Number int64 // the hour starts so many hours after the Unix epoch or, if it is mirrored, before the epoch
	// Mirrored makes time run backwards, and the vehicles too. A search for the earliest arrival then finds the
	// latest departure.
	Mirrored bool
	Without  data.Modes
	Filter   *graph.Filter
}

// span returns the first and the last Unix time of the hour.
func (k Key) span() (from, to int64) {
	from, to = k.Number*csa.HourLength, (k.Number+1)*csa.HourLength-1
	if k.Mirrored {
		return -to, -from
	}
	return from, to
}

// later returns the key of the hour that comes so many hours later.
func (k Key) later(hours int) Key {
	k.Number += int64(hours)
	return k
}

// lasting returns the key under which the hour is kept. If live times change nothing in the hour, that key has the
// timetable's own graph, so that the hour outlasts the live message.
func (k Key) lasting() Key {
	k.Graph = k.Graph.Between(k.span())
	return k
}

// Nowhere returns the inner stop that stands in where riders may not board or alight. It comes after the graph's own.
func Nowhere(g *graph.Graph) csa.Stop { return csa.Stop(len(g.Positions())) }
