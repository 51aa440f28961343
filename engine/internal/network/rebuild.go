package network

import (
	"slices"
	"time"

	"perron/data"
	"perron/engine/journey"
	"perron/geo"
)

// Ride is a stay aboard, from the start of one hop to the end of another.
type Ride struct {
	Run         data.RunIndex
	Board, Exit Hop
}

// Journey turns what a scan found into a journey in real time and the real direction.
func (v *View) Journey(origin Access, rides []Ride, target Access) journey.Journey {
	vehicles := make([]journey.Leg, len(rides))
	for i, ride := range rides {
		first, last := ride.Board, ride.Exit
		depart := first.Depart
		if v.first.mirrored {
			first, last, depart = last, first, last.Arrive
		}
		vehicles[i] = v.RideLeg(ride.Run, int(first.Call), int(last.Call)+1, v.Moment(depart))
	}
	if v.first.mirrored {
		slices.Reverse(vehicles)
		origin, target = target, origin
	}

	legs := make([]journey.Leg, 0, 2*len(rides)+1)
	if first := &vehicles[0]; origin.End != origin.Stop {
		legs = append(legs, v.walkLeg(v.endStop(v.query.From, origin.End), first.From, first.Depart.Add(-duration(origin.Takes))))
	}
	for i, leg := range vehicles {
		if i > 0 && vehicles[i-1].To.Index != leg.From.Index {
			walk := v.walkLeg(vehicles[i-1].To, leg.From, vehicles[i-1].Arrive)
			if walk.Arrive.After(leg.Depart) { // the feed promises that the change is quicker
				walk.Arrive = leg.Depart
			}
			legs = append(legs, walk)
		}
		legs = append(legs, leg)
	}
	if last := &vehicles[len(vehicles)-1]; target.End != target.Stop {
		legs = append(legs, v.walkLeg(last.To, v.endStop(v.query.To, target.End), last.Arrive))
	}
	return journey.Journey{Legs: legs}
}

// Walk returns the journey of one of the Direct ways.
func (v *View) Walk(way Access) journey.Journey {
	from, to, depart := way.End, way.Stop, v.Start
	if v.first.mirrored {
		from, to, depart = to, from, v.Start+way.Takes
	}
	return journey.Journey{Legs: []journey.Leg{v.walkLeg(v.endStop(v.query.From, from), v.endStop(v.query.To, to), v.Moment(depart))}}
}

func duration(s data.Seconds) time.Duration { return time.Duration(s) * time.Second }

func (n *Network) endStop(end data.End, stop data.StopIndex) data.Stop {
	if stop == data.NoStop {
		return data.Stop{Index: data.NoStop, Name: end.Name, Point: end.Point}
	}
	return n.Stop(stop)
}

func (n *Network) zone(stop data.Stop) *time.Location {
	if stop.Index == data.NoStop {
		return n.Zone(data.End{Point: stop.Point})
	}
	return n.Zone(data.End{Stops: []data.StopIndex{stop.Index}})
}

func (n *Network) walkLeg(from, to data.Stop, depart time.Time) journey.Leg {
	leg := journey.Leg{Mode: data.Walk, From: from, To: to, Depart: depart.In(n.zone(from))}
	if from.Point.Known() && to.Point.Known() {
		leg.Metres = geo.Distance(from.Point, to.Point)
	}
	leg.Arrive = depart.Add(duration(n.walking.Time(leg.Metres))).In(n.zone(to))
	leg.InStation = from.Index != data.NoStop && to.Index != data.NoStop && n.SameStation(from.Index, to.Index)
	return leg
}

// RideLeg returns the ride on a run from one call, which it leaves at a given time, to a later one.
func (n *Network) RideLeg(run data.RunIndex, from, to int, depart time.Time) journey.Leg {
	s := n.Schedule(run)
	leg := journey.Leg{
		Mode: s.Mode, Trip: n.Trip(run, from), From: n.Stop(s.Calls[from].Stop), To: n.Stop(s.Calls[to].Stop),
		Via: make([]journey.Call, 0, to-from-1),
	}
	start := depart.Add(-duration(s.Times[from].Depart)).In(n.zone(leg.From))
	leg.Depart, leg.Arrive = start.Add(duration(s.Times[from].Depart)), start.Add(duration(s.Times[to].Arrive))
	for i := from + 1; i < to; i++ {
		leg.Via = append(leg.Via, journey.Call{
			Stop: n.Stop(s.Calls[i].Stop), Board: s.Calls[i].Board, Alight: s.Calls[i].Alight,
			Arrive: start.Add(duration(s.Times[i].Arrive)), Depart: start.Add(duration(s.Times[i].Depart)),
		})
	}
	return leg
}
