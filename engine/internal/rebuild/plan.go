// Package rebuild turns what a scan has found into a journey, in two steps. A Plan says which runs to take between
// which calls, and is cheap to change. A Builder makes the legs of a plan once the plan is final. A Builder also
// puts an earlier journey on other times.
package rebuild

import (
	"slices"
	"time"

	"perron/data"
	"perron/data/graph"
	"perron/engine/internal/csa"
	"perron/engine/internal/ends"
	"perron/engine/internal/view"
)

// Segment is the part of one run that a rider takes, from one call to a later call.
type Segment struct {
	Run      graph.Run
	Schedule data.Schedule
	From, To int
	// Seated is set if the rider is still aboard from the segment before. Otherwise Change leads here from that segment.
	Seated bool
	Change graph.Move
}

// NewSegment returns the segment between two calls of a run.
func NewSegment(v *view.View, run graph.Run, from, to int) Segment {
	return Segment{Run: run, Schedule: v.Schedule(run.Index), From: from, To: to}
}

// calls returns the segment's calls, with both of its ends.
func (s *Segment) calls() []data.Call { return s.Schedule.Calls[s.From : s.To+1] }

// Depart returns when the segment starts.
func (s *Segment) Depart() time.Time { return s.after(s.Schedule.Times[s.From].Depart) }

// Arrive returns when the segment ends.
func (s *Segment) Arrive() time.Time { return s.after(s.Schedule.Times[s.To].Arrive) }

func (s *Segment) after(start data.Seconds) time.Time { return time.Unix(s.Run.Start+int64(start), 0) }

func duration(s data.Seconds) time.Duration { return time.Duration(s) * time.Second }

// Plan is a journey before its legs are built, in real time and in the real direction.
type Plan struct {
	View *view.View
	// First leads from the origin to the first segment, and Last from the last segment to the destination.
	// In a plan with no segments, First leads all the way.
	First, Last ends.Way
	Segments    []Segment
	start       time.Time // of a plan with no segments
}

// Depart returns when the journey starts.
func (p Plan) Depart() time.Time {
	if len(p.Segments) == 0 {
		return p.start
	}
	return p.Segments[0].Depart().Add(-duration(p.First.Takes()))
}

// Arrive returns when the journey ends.
func (p Plan) Arrive() time.Time {
	if len(p.Segments) == 0 {
		return p.start.Add(duration(p.First.Takes()))
	}
	return p.Segments[len(p.Segments)-1].Arrive().Add(duration(p.Last.Takes()))
}

// Rides returns the segments of each vehicle that is boarded.
func (p Plan) Rides() (rides [][]Segment) {
	for _, s := range p.Segments {
		if !s.Seated {
			rides = append(rides, nil)
		}
		rides[len(rides)-1] = append(rides[len(rides)-1], s)
	}
	return rides
}

// OnFoot returns the plan of a walk all the way, which starts at a view's Start or, in a mirrored view, ends then.
func OnFoot(v *view.View, walk ends.Direct) Plan {
	start := v.Start
	if v.Mirrored() {
		start += walk.Takes()
	}
	return Plan{View: v, First: ends.Way{End: walk.From, Move: walk.Move}, Last: ends.Way{End: walk.To}, start: v.Moment(start)}
}

// Ride is a segment as a scan finds it: from the start of one hop to the end of another, in the view's direction.
type Ride struct{ Board, Exit csa.Hop }

// FromScan returns the plan of the rides that a scan has found between an origin and a target of its view.
func FromScan(v *view.View, origin ends.Way, rides []Ride, target ends.Way) Plan {
	if v.Mirrored() {
		origin, target, rides = target, origin, unmirrored(rides)
	}
	segments := make([]Segment, len(rides))
	for i, ride := range rides {
		segments[i] = NewSegment(v, RunOf(v, ride.Board), int(ride.Board.Call), int(ride.Exit.Call)+1)
		switch {
		case i == 0:
		case v.IsSeat(ride.Board.From):
			segments[i].Seated = true
		default:
			segments[i].Change = moveBetween(v.Graph, v.Own(rides[i-1].Exit.To), v.Own(ride.Board.From))
		}
	}
	return Plan{View: v, First: origin, Last: target, Segments: withoutDoublingBack(v, segments)}
}

// unmirrored returns the rides of a mirrored view in the real direction. Their times stay the view's.
func unmirrored(rides []Ride) (turned []Ride) {
	turn := func(h csa.Hop) csa.Hop {
		h.From, h.To, h.Depart, h.Arrive = h.To, h.From, h.Arrive, h.Depart
		return h
	}
	for _, ride := range slices.Backward(rides) {
		turned = append(turned, Ride{turn(ride.Exit), turn(ride.Board)})
	}
	return turned
}

// RunOf returns the graph's own run for a hop in the real direction.
func RunOf(v *view.View, h csa.Hop) graph.Run {
	if v.Via != nil {
		h.Run = v.Via.OwnRun(h.Run)
	}
	return graph.Run{Index: h.Run, Start: v.Moment(h.Depart).Unix() - int64(v.Schedule(h.Run).Times[h.Call].Depart)}
}

// moveBetween returns the move of the edge by which a journey changes from one inner stop to another.
func moveBetween(g *graph.Graph, from, to csa.Stop) graph.Move {
	changes, _ := g.Changes()
	i := slices.IndexFunc(changes.Arcs(from), func(arc graph.Arc) bool { return arc.Stop == to })
	return changes.Walks(from)[i]
}

// innerStops returns the inner stops at which riders board at one of a run's calls or, unless boards is set, alight.
func innerStops(g *graph.Graph, run graph.Run, call int, boards bool) []csa.Stop {
	stops, hop := []csa.Stop{csa.Stop(g.Schedule(run.Index).Calls[call].Stop)}, call
	if !boards {
		hop--
	}
	for _, port := range g.AppendPorts(nil, run) {
		switch {
		case int(port.Hop) != hop || port.Boards != boards || g.IsSeat(port.Stop):
		case port.Extra:
			stops = append(stops, port.Stop)
		default:
			stops[0] = port.Stop
		}
	}
	return stops
}
