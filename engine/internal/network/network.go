// Package network lays a timetable out for the scans: as connections in the order of time, an hour at
// a time, and as the View that one query has of them.
package network

import (
	"context"
	"slices"
	"sort"
	"sync"
	"time"

	"perron/data"
	"perron/data/graph"
)

// The hours that were used longest ago are dropped beyond these bounds. So memory does not grow with
// the number of dates explored.
const (
	mostHours       = 72
	mostConnections = 32 << 20
)

// largeSearch is the usual Network.LargeSearch. Scanning so many takes about as long as setting up the other end.
const largeSearch = 8000

// Network is a timetable, with the hours of it that have been laid out so far. Two scans of one view may
// call AppendBlocks and LaidOut at once. Nothing else is safe for concurrent use.
type Network struct {
	Timetable *data.Timetable
	// Preparing is the time spent so far on laying out hours and footpaths.
	Preparing time.Duration
	// Prepared is the number of connections that have been laid out so far.
	Prepared int
	// LargeSearch is the number of connections beyond which a search turns to means that cost time to set
	// up, such as starting from the destination too.
	LargeSearch int
	// WindowPart is how long a part of a window may be. A window is searched one part at a time.
	WindowPart Time

	scanning  sync.Mutex // held in AppendBlocks and LaidOut
	graphs    graphs
	walker    *graph.Walker
	hours     []*hour // of those graphs, the most recently used last
	builders  [2]hourBuilder
	trail     trail
	allowance *Allowance // or nil

	patterns *graph.Patterns // nil until they are needed
	filters  []*graph.Filter // the oldest first

	// These are the last that were asked for.
	connectivity connectivity
	via          *via
	toGo         ridesToGo
}

// New returns a network with nothing laid out yet.
func New(t *data.Timetable) *Network {
	return &Network{Timetable: t, LargeSearch: largeSearch, WindowPart: 2 * HourLength}
}

// AppendBlocks appends the blocks of the period of a view that starts at some time.
func (n *Network) AppendBlocks(blocks []Block, v *View, period Time) []Block {
	n.scanning.Lock()
	defer n.scanning.Unlock()
	h := n.hour(v.first, int(period/HourLength))
	own, layers := h.periods[period%HourLength/PeriodLength], 1
	if v.via != nil {
		own, layers = n.layeredBlocks(h, v.via, period%HourLength/PeriodLength), 2
	}
	n.allowance.charge(h, layers)
	for _, block := range own {
		block.Hour, block.Period = period-period%HourLength, period
		blocks = append(blocks, block)
	}
	return blocks
}

// ByDeparture returns the connections of the hour of a view that starts at some time, sorted by departure
// and from the view's Start on.
func (n *Network) ByDeparture(v *View, start Time) []Connection {
	h := n.hour(v.first, int(start/HourLength))
	if h.sorted == nil {
		defer n.prepared(time.Now())
		h.sorted = h.byDeparture()
	}
	all := h.sorted
	return all[sort.Search(len(all), func(i int) bool { return all[i].Departure(start) >= v.Start }):]
}

// LaidOut reports whether the blocks of a view at some time are there to be used at no cost.
func (n *Network) LaidOut(v *View, t Time) bool {
	n.scanning.Lock()
	defer n.scanning.Unlock()
	return n.find(v.first.later(int(t/HourLength))) >= 0
}

func (n *Network) find(key hourKey) int {
	for i, h := range slices.Backward(n.hours) {
		if h.key == key {
			return i
		}
	}
	return -1
}

// hour returns the one that comes so many after the first of a view.
func (n *Network) hour(first hourKey, later int) *hour {
	asked := first
	asked.number += int64(later)
	n.trail.add(asked)
	key := asked.lasting()
	i := n.find(key)
	if i < 0 {
		// A scan mostly goes on into the next hour, so another core lays that out meanwhile.
		keys := []hourKey{asked.later(1), key}
		n.layOut(context.Background(), slices.DeleteFunc(keys, func(k hourKey) bool { return n.find(k) >= 0 }))
		i = n.find(key)
	}
	h := n.hours[i]
	n.hours = append(slices.Delete(n.hours, i, i+1), h)
	return h
}

// layOut lays out one hour or two, and keeps those that it was not cancelled in.
func (n *Network) layOut(ctx context.Context, keys []hourKey) {
	defer n.prepared(time.Now())
	hours := make([]*hour, len(keys))
	build := func(i int) func() { return func() { hours[i] = n.builders[i].build(ctx, keys[i]) } }
	if len(keys) == 1 {
		build(0)()
	} else {
		SideBySide(build(0), build(1))
	}
	for _, h := range hours {
		if h != nil {
			n.hours = append(n.hours, h)
			n.Prepared += h.length
		}
	}
	n.forget()
}

// drop lets go of the hours whose keys no view can have any more.
func (n *Network) drop(isGone func(hourKey) bool) {
	n.hours = slices.DeleteFunc(n.hours, func(h *hour) bool { return isGone(h.key) })
	n.trail.used = slices.DeleteFunc(n.trail.used, isGone)
}

// forget drops the hours that pass the bounds, but never the newest.
func (n *Network) forget() {
	held := 0
	for i, h := range slices.Backward(n.hours) {
		held += h.size()
		if i < len(n.hours)-1 && (held > mostConnections || len(n.hours)-i > mostHours) {
			n.hours = slices.Delete(n.hours, 0, i+1)
			return
		}
	}
}

func (n *Network) prepared(since time.Time) { n.Preparing += time.Since(since) }
