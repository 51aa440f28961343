// Package view is the network as one query sees it: its stops, changes and ends, and its clock.
package view

import (
	"cmp"
	"slices"
	"time"

	"perron/data"
	"perron/data/graph"
	"perron/engine/internal/csa"
	"perron/engine/internal/ends"
	"perron/engine/internal/hours"
	"perron/engine/journey"
)

// View is all that a scan needs to know of a query. With ArriveBy the view is mirrored: time runs backwards
// and the ends change roles, so the scans know only one direction.
//
// A view is constant. Whoever needs a slightly different view takes a copy from a method such as Later.
type View struct {
	*graph.Graph
	Query journey.Query
	Ends  ends.Pair
	// Finder finds further walks. It remembers its results, so only one goroutine at a time may use it.
	Finder ends.Finder
	// FirstHour is the hour in which the search starts. Every time of the view counts from the start of that hour.
	FirstHour hours.Key
	Via       *hours.Via // or nil

	// Start is the asked time, and Limit the latest arrival that counts.
	Start, Limit csa.Time
	// Origins and Targets are the ways of the ends at which the scans start and finish.
	Origins, Targets ends.Ways
	// Direct are the walks all the way that count as journeys, the quickest first.
	Direct []ends.Direct
	// Changes lead from alighting to boarding, and ChangesInto from boarding back to alighting.
	Changes, ChangesInto *graph.Edges
	// Positions and regions say where each inner stop lies. With a via they cover both layers.
	Positions []data.StopIndex
	regions   []graph.Region
	// Nowhere stands in where riders may not board or alight. Arrays by stop have room for it, so
	// that a scan needs no test for those cases.
	Nowhere csa.Stop
	// Modes are the modes that a journey can use.
	Modes data.Modes
	// MostRides is the most rides that a journey may have, or 0 for any number.
	MostRides graph.Rides
	// CountsFoot is set if the minutes on foot are a criterion.
	CountsFoot bool
}

// New returns the view of a query on a finder's graph. The filter and the via are nil unless the query's needs call
// for them.
func New(finder ends.Finder, q journey.Query, filter *graph.Filter, via *hours.Via) *View {
	g, pair := finder.Graph, finder.Find(q)
	v := &View{
		Graph: g, Query: q, Ends: pair, Finder: finder, Via: via,
		Origins: pair.From.Ways, Targets: pair.To.Ways, Direct: pair.Direct,
		Positions: g.Positions(), regions: g.Regions(), Nowhere: hours.Nowhere(g),
		Modes: g.Modes() &^ q.Without, MostRides: graph.Rides(q.Needs.MostRides),
	}
	v.Changes, v.ChangesInto = g.Changes()
	if via != nil {
		v.Changes, v.ChangesInto, v.Positions, v.regions = &via.Changes, &via.ChangesInto, via.Positions, via.Region
		v.Targets, v.Direct = slices.Clone(v.Targets), nil // nobody meets a via on foot
		for i := range v.Targets {
			v.Targets[i].Stop += via.After
		}
	}
	at := q.At.Add(time.Second - 1).Unix()
	if q.ArriveBy {
		at = -q.At.Unix()
		v.Origins, v.Targets = v.Targets, v.Origins
		v.Changes, v.ChangesInto = v.ChangesInto, v.Changes
	}
	second := (at%csa.HourLength + csa.HourLength) % csa.HourLength
	v.FirstHour = hours.Key{Graph: g, Number: (at - second) / csa.HourLength, Mirrored: q.ArriveBy, Without: q.Without, Filter: filter}
	v.Start = csa.Time(second)
	v.Limit = v.Start + csa.Time(cmp.Or(q.Horizon, journey.Horizon)/time.Second)
	return v
}

func (v *View) with(change func(*View)) *View {
	changed := *v
	change(&changed)
	return &changed
}

// Later returns the same view from a later Start.
func (v *View) Later(start csa.Time) *View { return v.with(func(c *View) { c.Start = start }) }

// Within returns the same view for journeys of at most some rides, which arrive by some time.
func (v *View) Within(rides graph.Rides, limit csa.Time) *View {
	return v.with(func(c *View) { c.MostRides, c.Limit = rides, limit })
}

// OnlyRiding returns the same view without the walks all the way.
func (v *View) OnlyRiding() *View { return v.with(func(c *View) { c.Direct = nil }) }

// NotRiding returns the same view without the ways to and from the stops.
func (v *View) NotRiding() *View { return v.with(func(c *View) { c.Origins, c.Targets = nil, nil }) }

// CountingFoot returns the same view with CountsFoot set.
func (v *View) CountingFoot() *View { return v.with(func(c *View) { c.CountsFoot = true }) }

// Size returns the length of an array by stop.
func (v *View) Size() int { return max(len(v.Positions), int(v.Nowhere)+1) }

// NumRuns returns the length of an array by run.
func (v *View) NumRuns() int {
	if v.Via != nil {
		return v.Via.NumRuns()
	}
	return v.Graph.NumRuns()
}

// Region returns the set that holds just a stop's region.
func (v *View) Region(stop csa.Stop) csa.Regions { return csa.RegionOf(v.regions, stop) }

// RegionsOf returns the regions of the stops to which some ways lead.
func (v *View) RegionsOf(ways ends.Ways) (regions csa.Regions) {
	for _, way := range ways {
		regions |= v.Region(way.Stop)
	}
	return regions
}

// Around returns the regions of some stops, and of all stops that a change joins them with.
func (v *View) Around(stops []csa.Stop) csa.Regions {
	var first, second csa.Regions
	for _, stop := range stops {
		if stop < v.Nowhere {
			first |= v.Graph.Around(v.Positions[stop])
		} else {
			second |= v.Graph.Around(v.Positions[stop])
		}
	}
	if v.Via == nil {
		return first
	}
	first, _ = graph.InLayers(first)
	_, second = graph.InLayers(second)
	if v.Via.Stay != hours.NoStay && (first|second)&v.Via.Around != 0 {
		first |= v.Via.Around // the changes around the via lead into the other layer
	}
	return first | second
}

// Own returns the graph's own inner stop for an inner stop of either layer.
func (v *View) Own(stop csa.Stop) csa.Stop {
	if stop > v.Nowhere {
		return stop - v.Nowhere - 1
	}
	return stop
}

// IsSeat reports whether an inner stop of either layer is for staying seated from one run into the next.
func (v *View) IsSeat(stop csa.Stop) bool { return v.Graph.IsSeat(v.Own(stop)) }

// Allows reports whether the query lets riders take a run.
func (v *View) Allows(run data.RunIndex) bool {
	return !v.Query.Without.Has(v.Schedule(run).Mode) && v.Admits(v.FirstHour.Filter, run)
}

// Closes reports whether the query lets nobody on or off at a stop.
func (v *View) Closes(stop data.StopIndex) bool { return v.FirstHour.Filter.Closes(stop) }

// Continuations returns the runs into which riders may stay seated at the end of a run, if the query allows them.
func (v *View) Continuations(run graph.Run) []graph.Run {
	return slices.DeleteFunc(v.Onward(run), func(next graph.Run) bool { return !v.Allows(next.Index) })
}

// ArrivalOnFoot returns when the quickest walk all the way arrives, or Never if the view has no such walk.
func (v *View) ArrivalOnFoot() csa.Time {
	if len(v.Direct) == 0 {
		return csa.Never
	}
	return v.Start + v.Direct[0].Takes()
}

// Mirrored reports whether time runs backwards.
func (v *View) Mirrored() bool { return v.FirstHour.Mirrored }

// Moment returns the real time of t.
func (v *View) Moment(t csa.Time) time.Time {
	unix := v.FirstHour.Number*csa.HourLength + int64(t)
	if v.Mirrored() {
		unix = -unix
	}
	return time.Unix(unix, 0)
}

// TimeOf is the inverse of Moment.
func (v *View) TimeOf(moment time.Time) csa.Time {
	unix := moment.Unix()
	if v.Mirrored() {
		unix = -unix
	}
	return csa.Time(unix - v.FirstHour.Number*csa.HourLength)
}

// ArrivalOf returns when a journey ends. In a mirrored view, that is when the journey really leaves.
func (v *View) ArrivalOf(j journey.Journey) csa.Time {
	if v.Mirrored() {
		return v.TimeOf(j.Depart())
	}
	return v.TimeOf(j.Arrive())
}
