package network

import (
	"slices"
	"time"

	"perron/data"
	"perron/data/graph"
	"perron/engine/journey"
)

// Ride is a stay aboard one run, from the start of one hop to the end of another.
type Ride struct{ Board, Exit Hop }

// Found is a journey, with the stay of each of its legs that is no walk.
type Found struct {
	journey.Journey
	Stays []Stay
}

// section is a stay of a journey, with how riders come to it from the stay before.
type section struct {
	Stay
	seated bool       // they stay aboard
	change graph.Move // if they do not
}

// Journey turns what a scan found into a journey in real time and the real direction. It may change the rides.
func (v *View) Journey(origin Access, rides []Ride, target Access) Found {
	for i, ride := range rides {
		rides[i] = Ride{v.ownHop(ride.Board), v.ownHop(ride.Exit)}
	}
	if v.Mirrored() {
		origin, target, rides = target, origin, unmirrored(rides)
	}
	sections := make([]section, len(rides))
	for i, ride := range rides {
		sections[i].Stay = Stay{v.RunOf(ride.Board), int(ride.Board.Call), int(ride.Exit.Call) + 1}
		switch {
		case i == 0:
		case v.IsSeat(ride.Board.From):
			sections[i].seated = true
		default:
			sections[i].change = v.moveBetween(rides[i-1].Exit.To, ride.Board.From)
		}
	}
	meetsVia := func(other []section) bool {
		return v.via == nil || v.Meets(v.query.Needs.Via, v.build(origin, other, target).Legs)
	}
	return v.build(origin, v.withoutDoublingBack(sections, meetsVia), target)
}

// build makes the legs of a journey.
func (v *View) build(origin Access, sections []section, target Access) Found {
	legs, stays := make([]journey.Leg, 0, 2*len(sections)+1), make([]Stay, len(sections))
	for i, s := range sections {
		stays[i] = s.Stay
		leg := v.RideLeg(s.Stay)
		switch {
		case i == 0 && origin.Walk.Kind() != graph.StayingPut:
			depart := leg.Depart.Add(-duration(origin.Walk.Takes()))
			legs = append(legs, v.walkLeg(v.endStop(v.query.From, origin.End), leg.From, depart, origin.Walk))
		case i == 0:
		case s.seated:
			v.MarkSeated(&legs[len(legs)-1], &leg, stays[i-1].Run, s.Run)
		default:
			legs = v.appendChange(legs, &leg, s.change)
		}
		legs = append(legs, leg)
	}
	if last := &legs[len(legs)-1]; target.Walk.Kind() != graph.StayingPut {
		last.StayAboard = v.laterExit(stays[len(stays)-1], target.Walk)
		legs = append(legs, v.walkLeg(last.To, v.endStop(v.query.To, target.End), last.Arrive, target.Walk))
	}
	return Found{journey.Journey{Legs: legs}, stays}
}

// unmirrored returns the rides of a mirrored view as they are made. Their times stay those of the view.
func unmirrored(rides []Ride) []Ride {
	turn := func(h Hop) Hop {
		h.From, h.To, h.Depart, h.Arrive = h.To, h.From, h.Arrive, h.Depart
		return h
	}
	var made []Ride
	for _, ride := range slices.Backward(rides) {
		made = append(made, Ride{turn(ride.Exit), turn(ride.Board)})
	}
	return made
}

// RunOf returns the run of a hop in the real direction.
func (v *View) RunOf(h Hop) graph.Run {
	return graph.Run{Index: h.Run, Start: v.Moment(h.Depart).Unix() - int64(v.Schedule(h.Run).Times[h.Call].Depart)}
}

// moveBetween returns that of the edge by which a journey changes, in the real direction.
func (v *View) moveBetween(from, to Stop) graph.Move {
	changes, _ := v.Graph.Changes()
	i := slices.IndexFunc(changes.Arcs(from), func(arc graph.Arc) bool { return arc.Stop == to })
	return changes.Walks(from)[i]
}

// tightDetour is how many times longer than a straight line the way along the streets often is.
const tightDetour = 1.4

// appendChange appends the walk, if there is one, from the last of some legs to the next ride.
func (v *View) appendChange(legs []journey.Leg, next *journey.Leg, move graph.Move) []journey.Leg {
	if move.Kind() == graph.StayingPut {
		return legs
	}
	last := &legs[len(legs)-1]
	walk := v.walkLeg(last.To, next.From, last.Arrive, move)
	if walk.Arrive.After(next.Depart) { // the feed promises that the change is quicker
		walk.Arrive = next.Depart
	}
	longer := v.Walking().Time(tightDetour * walk.Metres)
	walk.Tight = walk.Path == nil && !move.IsVouched() && last.Arrive.Add(duration(longer)).After(next.Depart)
	return append(legs, walk)
}

// Walk returns the journey of a direct walk.
func (v *View) Walk(w DirectWalk) journey.Journey {
	from, to, depart := w.From, w.To, v.Start
	if v.Mirrored() {
		from, to, depart = to, from, v.Start+w.Walk.Takes()
	}
	leg := v.walkLeg(v.endStop(v.query.From, from), v.endStop(v.query.To, to), v.Moment(depart), w.Walk)
	return journey.Journey{Legs: []journey.Leg{leg}}
}

func duration(s data.Seconds) time.Duration { return time.Duration(s) * time.Second }

func (v *View) endStop(end data.End, stop data.StopIndex) data.Stop {
	if stop == data.NoStop {
		return data.Stop{Index: data.NoStop, Name: end.Name, Point: end.Point}
	}
	return v.Stop(stop)
}

func (v *View) zone(stop data.Stop) *time.Location {
	if stop.Index == data.NoStop {
		return v.Zone(data.End{Point: stop.Point})
	}
	return v.ZoneOf(stop.Index)
}

func (v *View) walkLeg(from, to data.Stop, depart time.Time, move graph.Move) journey.Leg {
	route := v.RouteOf(from.Point, to.Point, move)
	leg := journey.Leg{
		Mode: data.Walk, From: from, To: to,
		Depart: depart.In(v.zone(from)), Arrive: depart.Add(duration(move.Takes())).In(v.zone(to)),
		Metres: float64(move.Metres), OnFoot: duration(move.Takes()), InStation: move.Kind() == graph.PlatformChange,
		Path: slices.Clone(route.Path), Straight: v.HasStreets() && route.Path == nil,
	}
	for _, s := range route.Stretches {
		leg.Streets = append(leg.Streets, journey.Stretch{Name: s.Name, Kind: s.Kind.String(), Metres: s.Length.Metres()})
	}
	return leg
}
