package network

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"perron/data"
	"perron/data/graph"
	"perron/engine/journey"
)

// View is the network as one query sees it. With ArriveBy the view is mirrored: time runs backwards
// and the ends change roles, so the scans know only one direction. No scan changes it.
type View struct {
	*graph.Graph
	*graph.Walker
	// Start is the asked time, and Limit the latest arrival that counts.
	Start, Limit Time
	// Origins and Targets, each sorted by stop, are where a journey may first board and last alight.
	Origins, Targets []Access
	// Direct are the ways to walk all the way, the quickest first.
	Direct []DirectWalk
	// Remote has the ends that reach further than the radius, for want of a stop.
	Remote []journey.Remote
	// OriginRange is the longest first walk, in metres.
	OriginRange float64
	// Changes lead from alighting to boarding, and ChangesInto from boarding back to alighting.
	Changes, ChangesInto *graph.Edges
	// Nowhere stands in where riders may not board or alight. Arrays by stop have room for it, so
	// that a scan needs no test for those cases.
	Nowhere Stop
	// Modes are those that a journey can use.
	Modes data.Modes
	// MostRides is the most that a journey may have, or 0 for any number.
	MostRides   graph.Rides
	LargeSearch int // see Network
	// CountsFoot is set if the minutes on foot are a criterion.
	CountsFoot bool
	// IsBoard is set if its rides are departures, which nobody needs to take to their end; or else arrivals.
	IsBoard, IsOfArrivals bool

	query journey.Query
	first hourKey

	via *via // or nil
	// These are the graph's or, with a via, those of its layers.
	positions []data.StopIndex
	regions   []graph.Region
}

// Check returns an error unless a query has a time, and ends that are the timetable's.
func Check(t *data.Timetable, at time.Time, ends ...data.End) error {
	if at.IsZero() {
		return errors.New("the query has no time: set its At")
	}
	for _, end := range ends {
		if err := t.CheckEnd(end); err != nil {
			return err
		}
	}
	return nil
}

// View returns the view of a query. It can be scanned until one with other walking settings, live times
// or via is made.
func (n *Network) View(ctx context.Context, q journey.Query) (*View, error) {
	if samePlace(q.From, q.To) {
		return nil, journey.ErrSamePlace
	}
	if err := q.Check(); err != nil {
		return nil, err
	}
	if err := checkNeeds(n.Timetable, q.Needs); err != nil {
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
		v, err := n.view(ctx, q, variant{open: which.open})
		if err != nil {
			return nil, err
		}
		if v.hasDestination() && len(v.Direct) == 0 && !n.MayConnect(v) {
			v.Origins, v.Targets = nil, nil
			return v, nil
		}
	}
	return n.view(ctx, q, which)
}

func (n *Network) view(ctx context.Context, q journey.Query, which variant) (*View, error) {
	g, err := n.graphOn(ctx, q.Live, which)
	if err != nil {
		return nil, err
	}
	v := &View{Graph: g, Walker: n.walker, Nowhere: nowhereIn(g), Modes: g.Modes() &^ q.Without, LargeSearch: n.LargeSearch, query: q}
	from, to, at := q.From, q.To, q.At.Add(time.Second-1).Unix()
	if q.ArriveBy {
		from, to, at = to, from, -q.At.Unix()
	}
	second := (at%HourLength + HourLength) % HourLength
	v.first = hourKey{graph: g, number: (at - second) / HourLength, mirrored: q.ArriveBy, without: q.Without}
	v.Start = Time(second)
	v.Limit = v.Start + Time(cmp.Or(q.Horizon, journey.Horizon)/time.Second)
	v.positions, v.regions = g.Positions(), g.Regions()
	v.useChanges(g.Changes())
	v.findEnds(from, to)
	if err := n.applyNeeds(v); err != nil {
		return nil, err
	}
	n.applyVia(v, which)
	return v, nil
}

// useChanges takes some edges, which are in the real direction.
func (v *View) useChanges(from, into *graph.Edges) {
	if v.Mirrored() {
		from, into = into, from
	}
	v.Changes, v.ChangesInto = from, into
}

// Later returns the same view from a later Start.
func (v *View) Later(start Time) *View {
	later := *v
	later.Start = start
	return &later
}

// Within returns the same view for journeys of at most some rides, which arrive by some time.
func (v *View) Within(rides graph.Rides, limit Time) *View {
	within := *v
	within.MostRides, within.Limit = rides, limit
	return &within
}

func samePlace(a, b data.End) bool {
	if len(a.Stops) == 0 && len(b.Stops) == 0 {
		return a.Point.Known() && a.Point == b.Point
	}
	return slices.ContainsFunc(a.Stops, func(s data.StopIndex) bool { return slices.Contains(b.Stops, s) })
}

func nowhereIn(g *graph.Graph) Stop { return Stop(len(g.Positions())) }

// Size returns the length of an array by stop.
func (v *View) Size() int { return max(len(v.positions), int(v.Nowhere)+1) }

// NumRuns returns the length of an array by run.
func (v *View) NumRuns() int {
	if v.via != nil {
		return v.via.numRuns()
	}
	return v.Graph.NumRuns()
}

// Positions returns, for each stop of the view, where it lies.
func (v *View) Positions() []data.StopIndex { return v.positions }

// Region returns the set of just a stop's.
func (v *View) Region(stop Stop) Regions { return regionOf(v.regions, stop) }

// Around returns the regions of a stop, and of those to which its arcs lead.
func (v *View) Around(stop Stop, arcs []graph.Arc) Regions {
	byStop := v.regions
	regions := regionOf(byStop, stop)
	for _, arc := range arcs {
		regions |= regionOf(byStop, arc.Stop)
	}
	return regions
}

// StaysPut reports whether an edge between two stops has no walk.
func (v *View) StaysPut(a, b Stop) bool { return v.positions[a] == v.positions[b] }

// IsSeat is the graph's, for a stop of either layer.
func (v *View) IsSeat(stop Stop) bool { return v.Graph.IsSeat(v.Own(stop)) }

func (v *View) hasDestination() bool { return len(v.query.To.Stops) > 0 || v.query.To.Point.Known() }

// Mirrored reports whether time runs backwards.
func (v *View) Mirrored() bool { return v.first.mirrored }

// Moment returns the real time of t.
func (v *View) Moment(t Time) time.Time {
	unix := v.first.number*HourLength + int64(t)
	if v.first.mirrored {
		unix = -unix
	}
	return time.Unix(unix, 0)
}

// TimeOf is the inverse of Moment.
func (v *View) TimeOf(moment time.Time) Time {
	unix := moment.Unix()
	if v.first.mirrored {
		unix = -unix
	}
	return Time(unix - v.first.number*HourLength)
}

// ArrivalOf returns when a journey ends, which in a mirrored view is when it really leaves.
func (v *View) ArrivalOf(j journey.Journey) Time {
	if v.Mirrored() {
		return v.TimeOf(j.Depart())
	}
	return v.TimeOf(j.Arrive())
}
