// Package network keeps what the searches on a timetable share: its graphs, filters and laid-out hours. From those it
// makes the view of each query.
package network

import (
	"context"
	"errors"
	"slices"
	"time"

	"perron/data"
	"perron/data/graph"
	"perron/engine/internal/csa"
	"perron/engine/internal/ends"
	"perron/engine/internal/hours"
	"perron/engine/internal/view"
	"perron/engine/journey"
	"perron/engine/option"
)

// largeSearch is the usual Network.LargeSearch. Scanning so many connections takes about as long as setting up a scan
// from the other end.
const largeSearch = 8000

// Network is a timetable, with all that has been prepared for searching it. It is not safe for concurrent use.
type Network struct {
	Timetable *data.Timetable
	Hours     hours.Cache
	// LargeSearch is the number of connections beyond which a search turns to means that cost time to set
	// up, such as starting from the destination too.
	LargeSearch int
	// WindowPart is how long a part of a window may be. A window is searched one part at a time.
	WindowPart csa.Time

	graphs   graphs
	patterns *graph.Patterns // nil until they are needed
	filters  []*graph.Filter // the oldest first
	took     time.Duration   // the time spent on making graphs and patterns

	// Each of these is kept for the next query, which mostly needs the same.
	connectivity connectivity
	via          *hours.Via
	toGo         ridesToGo
}

// New returns a network with nothing prepared yet.
func New(t *data.Timetable) *Network {
	return &Network{Timetable: t, LargeSearch: largeSearch, WindowPart: 2 * csa.HourLength}
}

// Check returns an error unless a query has a time, and places that belong to the timetable.
func (n *Network) Check(at time.Time, places ...data.End) error {
	if at.IsZero() {
		return errors.New("the query has no time: set its At")
	}
	for _, place := range places {
		if err := n.Timetable.CheckEnd(place); err != nil {
			return err
		}
	}
	return nil
}

func (n *Network) checkQuery(q journey.Query) error {
	if samePlace(q.From, q.To) {
		return journey.ErrSamePlace
	}
	if err := q.Check(); err != nil {
		return err
	}
	places := slices.Clip(q.Needs.Avoid)
	if q.Needs.Via.IsSet() {
		places = append(places, q.Needs.Via.Place)
	}
	return n.Check(q.At, places...)
}

func samePlace(a, b data.End) bool {
	if len(a.Stops) == 0 && len(b.Stops) == 0 {
		return a.Point.Known() && a.Point == b.Point
	}
	return slices.ContainsFunc(a.Stops, func(s data.StopIndex) bool { return slices.Contains(b.Stops, s) })
}

// View returns the view of a query. It can be scanned until a view with other walking settings, other live times
// or another via is made.
func (n *Network) View(ctx context.Context, q journey.Query) (*view.View, error) {
	if err := n.checkQuery(q); err != nil {
		return nil, err
	}
	if err := n.useWalking(ctx, q.Walking, q.Needs.StepFree); err != nil {
		return nil, err
	}
	if err := n.useLive(q.Live); err != nil {
		return nil, err
	}
	which := variant{long: q.Horizon > journey.Horizon, open: graph.NeedsOpening(q.Live)}
	if which.long && n.graphs.planned[which] == nil {
		// Making the long graph takes longer than finding out that there is no need for it.
		v, err := n.viewOn(ctx, q, variant{open: which.open})
		if err != nil {
			return nil, err
		}
		if option.IsSet(q.To) && len(v.Direct) == 0 && !n.MayConnect(v) {
			return v.NotRiding(), nil
		}
	}
	return n.viewOn(ctx, q, which)
}

func (n *Network) viewOn(ctx context.Context, q journey.Query, which variant) (*view.View, error) {
	g, err := n.graphOn(ctx, q.Live, which)
	if err != nil {
		return nil, err
	}
	finder := ends.Finder{Graph: g, Walker: n.graphs.walker}
	filter, err := n.filterFor(finder, q.Needs)
	if err != nil {
		return nil, err
	}
	return view.New(finder, q, filter, n.viaFor(finder, q.Needs.Via, filter, which)), nil
}

// AppendBlocks appends the blocks of a view's period that starts at some time.
func (n *Network) AppendBlocks(blocks []csa.Block, v *view.View, period csa.Time) []csa.Block {
	return n.Hours.AppendBlocks(blocks, v.FirstHour, v.Via, period)
}

// Preparing returns the time spent so far on laying out hours and footpaths.
func (n *Network) Preparing() time.Duration { return n.took + n.Hours.Took }

func (n *Network) addTime(since time.Time) { n.took += time.Since(since) }
