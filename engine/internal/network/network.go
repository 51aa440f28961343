// Package network lays a timetable out for the scans: as connections in the order of time, an hour at
// a time, and as the View that one query has of them.
package network

import (
	"context"
	"slices"
	"time"

	"perron/data"
)

// The hours that were used longest ago are dropped beyond these bounds. So memory does not grow with
// the number of dates explored.
const (
	mostHours       = 72
	mostConnections = 32 << 20
)

// largeSearch is the usual Network.LargeSearch. Scanning so many takes about as long as setting up the other end.
const largeSearch = 8000

// Network is a timetable, with the parts of it that have been laid out so far. It is not safe for
// concurrent use.
type Network struct {
	*data.Timetable
	// Preparing is the time spent so far on setting up, and on laying out hours and footpaths.
	Preparing time.Duration
	Zoning    Zoning
	// LargeSearch is the number of connections beyond which a search turns to means that cost time to set
	// up, such as starting from the destination too.
	LargeSearch int

	hours     []*Hour // the most recently used last
	builders  [2]hourBuilder
	walking   data.Walking
	walks     *data.Walks
	modes     data.Modes
	platforms []bool // by stop: it is in a station
}

// New returns a network with nothing laid out yet.
func New(t *data.Timetable) *Network {
	n := &Network{Timetable: t, Zoning: newZoning(t.NumStops()), LargeSearch: largeSearch, modes: t.Modes(), platforms: make([]bool, t.NumStops())}
	defer n.prepared(time.Now())
	for stop := range data.StopIndex(t.NumStops()) {
		n.platforms[stop] = t.SameStation(stop, stop)
	}
	return n
}

// Nowhere is the stop that stands in where riders may not board or alight. Arrays by stop have room
// for it, so that a scan needs no test for those cases.
func (n *Network) Nowhere() data.StopIndex { return data.StopIndex(n.NumStops()) }

// IsWalk reports whether the move between two stops counts as a walk: they differ, and are not of one
// station. Most stops are in none, which it tells without reading their records.
func (n *Network) IsWalk(a, b data.StopIndex) bool {
	return a != b && (!n.platforms[a] || !n.SameStation(a, b))
}

func (n *Network) find(key hourKey) int {
	return slices.IndexFunc(n.hours, func(h *Hour) bool { return h.key == key })
}

func (n *Network) hour(key hourKey) *Hour {
	if i := n.find(key); i >= 0 {
		h := n.hours[i]
		n.hours = append(slices.Delete(n.hours, i, i+1), h)
		return h
	}
	defer n.prepared(time.Now())
	// A scan mostly goes on into the next hour, so another core lays that out meanwhile.
	var (
		next   *Hour
		helper Helper
	)
	defer helper.Wait() // should this goroutine panic
	if after := key.later(1); n.find(after) < 0 {
		helper.Go(func() { next = n.builders[1].build(n, after) })
	}
	h := n.builders[0].build(n, key)
	helper.Wait()
	if next != nil {
		n.hours = append(n.hours, next)
	}
	n.hours = append(n.hours, h)
	n.forget()
	return h
}

// forget drops the hours that pass the bounds, but never the newest.
func (n *Network) forget() {
	held := 0
	for i, h := range slices.Backward(n.hours) {
		if held += len(h.Connections); i < len(n.hours)-1 && (held > mostConnections || len(n.hours)-i > mostHours) {
			n.hours = slices.Delete(n.hours, 0, i+1)
			return
		}
	}
}

func (n *Network) prepared(since time.Time) { n.Preparing += time.Since(since) }

func (n *Network) useWalking(ctx context.Context, w data.Walking) error {
	if w == (data.Walking{}) {
		w = data.DefaultWalking()
	}
	if n.walks != nil && w == n.walking {
		return nil
	}
	defer n.prepared(time.Now())
	walks, err := n.Walks(ctx, w)
	if err == nil {
		n.walks, n.walking = walks, w
	}
	return err
}
