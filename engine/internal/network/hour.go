package network

import (
	"cmp"
	"math/bits"
	"slices"

	"perron/data"
	"perron/data/graph"
	"perron/data/memory"
)

const periodsPerHour = HourLength / PeriodLength

// hour holds the connections that leave in one hour.
type hour struct {
	key       hourKey
	periods   [periodsPerHour][]Block
	length    int        // how many connections they have
	chargedTo *Allowance // the allowance that last paid for the hour

	// These are there once they have been asked for.
	layered layeredHour
	sorted  []Connection // by departure
}

// all yields the parts of all blocks, in their order.
func (h *hour) all(yield func(*Part) bool) {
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

// size returns how many connections it holds, with those of a second layer.
func (h *hour) size() int { return h.length + len(h.layered.second)*PartLength }

func (h *hour) count() {
	for part := range h.all {
		h.length += bits.OnesCount64(part.Members)
	}
}

// byDeparture returns the connections as the textbook scan takes them. Those of one second are by run.
func (h *hour) byDeparture() []Connection {
	sorted := memory.Large[Connection](h.length)[:0]
	for part := range h.all {
		for _, c := range part.All() {
			sorted = append(sorted, *c)
		}
	}
	slices.SortStableFunc(sorted, func(a, b Connection) int { return cmp.Or(slotOf(&a)-slotOf(&b), int(a.Run-b.Run)) })
	return sorted
}

// hourKey names an hour. In a mirrored one, time runs backwards and so do the vehicles: a search for
// the earliest arrival in it finds the latest departure.
type hourKey struct {
	graph    *graph.Graph
	number   int64 // its start is so many hours after the Unix epoch, or before it if mirrored
	mirrored bool
	without  data.Modes
	filter   *graph.Filter
}

// span returns the first and the last Unix time of the hour.
func (k hourKey) span() (from, to int64) {
	from, to = k.number*HourLength, (k.number+1)*HourLength-1
	if k.mirrored {
		return -to, -from
	}
	return from, to
}

// lasting returns the key under which the hour is kept. If live times change nothing in it, that is the timetable's
// own, which outlasts the message.
func (k hourKey) lasting() hourKey {
	k.graph = k.graph.Between(k.span())
	return k
}

// later returns the lasting key of a later hour.
func (k hourKey) later(hours int) hourKey {
	k.number += int64(hours)
	return k.lasting()
}

// shifted is later, in real time.
func (k hourKey) shifted(hours int) hourKey {
	if k.mirrored {
		hours = -hours
	}
	return k.later(hours)
}
