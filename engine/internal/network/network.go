// Package network lays a timetable out for the scans: as connections in the order of time, an hour at
// a time, and as the View that one query has of them.
package network

import (
	"context"
	"slices"
	"sort"
	"time"

	"perron/data"
	"perron/data/graph"
	"perron/engine/journey"
)

// The hours that were used longest ago are dropped beyond these bounds. So memory does not grow with
// the number of dates explored.
const (
	mostHours       = 72
	mostConnections = 32 << 20
)

// largeSearch is the usual Network.LargeSearch. Scanning so many takes about as long as setting up the other end.
const largeSearch = 8000

// Network is a timetable, with the hours of it that have been laid out so far. It is not safe for
// concurrent use.
type Network struct {
	Timetable *data.Timetable
	// Preparing is the time spent so far on laying out hours and footpaths.
	Preparing time.Duration
	// Prepared is the number of connections that have been laid out so far.
	Prepared int
	// LargeSearch is the number of connections beyond which a search turns to means that cost time to set
	// up, such as starting from the destination too.
	LargeSearch int

	walking  data.Walking
	graph    *graph.Graph // under walking
	walker   *graph.Walker
	long     *graph.Graph // the same for horizons of over a day, or nil until one is asked for
	hours    []*hour      // of those graphs, the most recently used last
	builders [2]hourBuilder

	connectivity connectivity // the last that was asked for
}

// New returns a network with nothing laid out yet.
func New(t *data.Timetable) *Network { return &Network{Timetable: t, LargeSearch: largeSearch} }

// AppendBlocks appends the blocks of the period of a view that starts at some time.
func (n *Network) AppendBlocks(blocks []Block, v *View, period Time) []Block {
	h := n.hour(v.first.later(int(period / HourLength)))
	for _, block := range h.periods[period%HourLength/PeriodLength] {
		block.Hour, block.Period = period-period%HourLength, period
		blocks = append(blocks, block)
	}
	return blocks
}

// ByDeparture returns the connections of the hour of a view that starts at some time, sorted by departure
// and from the view's Start on.
func (n *Network) ByDeparture(v *View, start Time) ([]Connection, []Detail) {
	key := v.first.later(int(start / HourLength))
	key.byDeparture = true
	h := n.hour(key)
	first := sort.Search(len(h.connections), func(i int) bool { return h.connections[i].Departure(start) >= v.Start })
	return h.connections[first:], h.details[first:]
}

// LaidOut reports whether the blocks of a view at some time are there to be used at no cost.
func (n *Network) LaidOut(v *View, t Time) bool { return n.find(v.first.later(int(t/HourLength))) >= 0 }

func (n *Network) find(key hourKey) int {
	for i, h := range slices.Backward(n.hours) {
		if h.key == key {
			return i
		}
	}
	return -1
}

func (n *Network) hour(key hourKey) *hour {
	if i := n.find(key); i >= 0 {
		h := n.hours[i]
		n.hours = append(slices.Delete(n.hours, i, i+1), h)
		return h
	}
	defer n.prepared(time.Now())
	g := n.graphOf(key)
	// A scan mostly goes on into the next hour, so another core lays that out meanwhile.
	var (
		next   *hour
		helper Helper
	)
	defer helper.Wait() // should this goroutine panic
	if after := key.later(1); n.find(after) < 0 {
		helper.Go(func() { next = n.builders[1].build(g, after) })
	}
	h := n.builders[0].build(g, key)
	helper.Wait()
	if next != nil {
		n.keep(next)
	}
	n.keep(h)
	n.forget()
	return h
}

func (n *Network) keep(h *hour) {
	n.hours = append(n.hours, h)
	n.Prepared += len(h.connections)
}

// forget drops the hours that pass the bounds, but never the newest.
func (n *Network) forget() {
	held := 0
	for i, h := range slices.Backward(n.hours) {
		held += len(h.connections)
		if i < len(n.hours)-1 && (held > mostConnections || len(n.hours)-i > mostHours) {
			n.hours = slices.Delete(n.hours, 0, i+1)
			return
		}
	}
}

func (n *Network) prepared(since time.Time) { n.Preparing += time.Since(since) }

// useWalking takes the graph of some settings. The order of an hour depends on its changes, so other
// settings need new hours.
func (n *Network) useWalking(ctx context.Context, w data.Walking) error {
	if w == (data.Walking{}) {
		w = n.Timetable.DefaultWalking()
	}
	if n.graph != nil && w == n.walking {
		return nil
	}
	defer n.prepared(time.Now())
	g, err := graph.New(ctx, n.Timetable, w)
	if err != nil {
		return err
	}
	n.walking, n.graph, n.walker, n.long, n.hours = w, g, g.NewWalker(), nil, nil
	return nil
}

func (n *Network) makeLong() (err error) {
	defer n.prepared(time.Now())
	n.long, err = n.graph.For(journey.LongestHorizon)
	return err
}

func (n *Network) graphOf(key hourKey) *graph.Graph {
	if key.long {
		return n.long
	}
	return n.graph
}
