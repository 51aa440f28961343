package network

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"perron/data"
	"perron/engine/journey"
	"perron/geo"
)

// View is the network as one query sees it. With ArriveBy the view is mirrored: time runs backwards
// and the ends change roles, so the scans know only one direction.
type View struct {
	*Network
	// Start is the asked time, and Limit the latest arrival that counts.
	Start, Limit Time
	// Origins and Targets are the stops at which a journey may first board and last alight.
	Origins, Targets []Access
	// Direct are the ways to walk all the way, by the target that each arrives at.
	Direct []Access
	// LeastChange is the time that every change takes at least. If it is 0, connections can chain
	// within a second.
	LeastChange Time
	// Modes are those that a journey can use.
	Modes data.Modes

	query journey.Query
	first hourKey
}

// Access is the way between an end and a stop. A stop has two if the quicker one counts as a walk
// and the slower does not.
type Access struct {
	Stop   data.StopIndex
	End    data.StopIndex // the end's own stop, which may be Stop; or NoStop for a point
	Takes  data.Seconds
	IsWalk bool // it is neither no move at all nor a change of platform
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

// View returns the view of a query. It is valid until the next one is made.
func (n *Network) View(ctx context.Context, q journey.Query) (*View, error) {
	if samePlace(q.From, q.To) {
		return nil, journey.ErrSamePlace
	}
	if err := n.useWalking(ctx, q.Walking); err != nil {
		return nil, err
	}
	from, to, at := q.From, q.To, q.At.Add(time.Second-1).Unix()
	if q.ArriveBy {
		from, to, at = to, from, -q.At.Unix()
	}
	second := (at%HourLength + HourLength) % HourLength
	v := &View{
		Network: n, query: q, first: hourKey{(at - second) / HourLength, q.ArriveBy, q.Without, blockLength(n.walks.LeastChange())},
		Start: Time(second), Limit: Time(second) + Time(journey.Horizon/time.Second),
		Origins: n.accesses(from), Targets: n.accesses(to), LeastChange: n.walks.LeastChange(), Modes: n.modes &^ q.Without,
	}
	v.findDirect(from, to)
	return v, nil
}

func samePlace(a, b data.End) bool {
	if len(a.Stops) == 0 && len(b.Stops) == 0 {
		return a.Point.Known() && a.Point == b.Point
	}
	return slices.ContainsFunc(a.Stops, func(s data.StopIndex) bool { return slices.Contains(b.Stops, s) })
}

// accesses returns, sorted by stop, the ways between an end and the stops around it.
func (n *Network) accesses(end data.End) []Access {
	var all []Access
	if len(end.Stops) == 0 && end.Point.Known() {
		for stop, metres := range n.StopsNear(end.Point, n.walking.Radius) {
			all = append(all, Access{stop, data.NoStop, n.walking.Time(metres), true})
		}
	}
	for _, own := range end.Stops {
		all = append(all, Access{Stop: own, End: own})
		for _, path := range n.walks.Footpaths(own) {
			if !slices.Contains(end.Stops, path.Stop) {
				all = append(all, Access{path.Stop, own, path.Takes, n.IsWalk(own, path.Stop)})
			}
		}
	}
	slices.SortFunc(all, func(a, b Access) int {
		if a.Stop != b.Stop {
			return int(a.Stop - b.Stop)
		}
		return cmp.Or(int(a.Takes-b.Takes), int(a.End-b.End))
	})
	kept := all[:0]
	for _, a := range all {
		if last := len(kept) - 1; last < 0 || kept[last].Stop != a.Stop || kept[last].IsWalk && !a.IsWalk {
			kept = append(kept, a)
		}
	}
	return kept
}

// findDirect lists the single walks between the ends. Each has the origin's stop as its End.
func (v *View) findDirect(from, to data.End) {
	switch {
	case len(to.Stops) > 0:
		for _, a := range v.Origins {
			if slices.Contains(to.Stops, a.Stop) {
				v.Direct = append(v.Direct, a)
			}
		}
	case len(from.Stops) > 0:
		for _, a := range v.Targets {
			if slices.Contains(from.Stops, a.Stop) {
				v.Direct = append(v.Direct, Access{data.NoStop, a.Stop, a.Takes, true})
			}
		}
	case from.Point.Known() && to.Point.Known():
		if metres := geo.Distance(from.Point, to.Point); metres <= v.walking.Radius {
			v.Direct = []Access{{data.NoStop, data.NoStop, v.walking.Time(metres), true}}
		}
	}
	slices.SortStableFunc(v.Direct, func(a, b Access) int { return int(a.Takes - b.Takes) })
}

// At returns those of some accesses, sorted by stop, that belong to a stop.
func At(accesses []Access, stop data.StopIndex) []Access {
	from, _ := slices.BinarySearchFunc(accesses, stop, func(a Access, s data.StopIndex) int { return int(a.Stop - s) })
	to := from
	for to < len(accesses) && accesses[to].Stop == stop {
		to++
	}
	return accesses[from:to]
}

// Hour returns the view's hour k, which starts at the Time k*HourLength.
func (v *View) Hour(k int) *Hour { return v.hour(v.first.later(k)) }

// LaidOut reports whether the view's hour k is there to be used at no cost.
func (v *View) LaidOut(k int) bool { return v.find(v.first.later(k)) >= 0 }

// BlockLength returns how long each block of the view's hours lasts.
func (v *View) BlockLength() Time { return v.first.block }

// ByDeparture gives the view blocks of one second, so that its hours are sorted by departure.
func (v *View) ByDeparture() { v.first.block = 1 }

// Footpaths returns the walks from a stop with which a journey may end.
func (v *View) Footpaths(from data.StopIndex) []data.Edge { return v.walks.Footpaths(from) }

// Changes returns where one may board after alighting at a stop.
func (v *View) Changes(from data.StopIndex) []data.Edge {
	if v.first.mirrored {
		return v.walks.ChangesInto(from)
	}
	return v.walks.Changes(from)
}

// ChangesInto returns where one may alight to board at a stop.
func (v *View) ChangesInto(to data.StopIndex) []data.Edge {
	if v.first.mirrored {
		return v.walks.Changes(to)
	}
	return v.walks.ChangesInto(to)
}

// Moment returns the real time of t.
func (v *View) Moment(t Time) time.Time {
	unix := v.first.number*HourLength + int64(t)
	if v.first.mirrored {
		unix = -unix
	}
	return time.Unix(unix, 0)
}
