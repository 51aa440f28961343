// Package settle is the one home of the rules of changing. It turns them into inner stops and edges,
// so that a scan needs to know none of them.
//
// The vehicles that arrive at a stop fall into classes that no rule tells apart, and so do the vehicles that
// leave the stop. Each class has an inner stop, and each two classes an edge, if one can change between them.
// Most stops have one class. Rules that name both trips would make too many, and have pairs instead.
package settle

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"perron/data/internal/limits"
	"perron/data/internal/table"
)

// settler is the state of making one graph.
type settler struct {
	*table.Table
	leastChange table.Seconds
	graph       table.Graph
	walkBetween func(a, b table.StopIndex) table.Move
	isOpen      bool // see Open

	runs                 []tripRuns // by trip
	arrivals, departures side
	// ruled has, by node, bounds on the times that the rules from that node give, except rules that name both trips.
	ruled map[table.Node]bounds
	// sources has, for each further inner stop, who alights there.
	sources []source
	// steps counts the work so far, against limits.RuledChanges.
	steps int64
}

// tripRuns is how often a trip runs in a day, and when it last starts.
type tripRuns struct {
	count int32
	start table.Seconds
}

// source is who alights at an inner stop: a class, or one visit, or nobody.
type source struct {
	class *class
	visit *visit
}

// Graph returns what the rules of a table come to, with some footpaths. For a change that a rule allows at
// any distance, walkBetween gives the walk.
func Graph(ctx context.Context, t *table.Table, paths table.Footpaths, walkBetween func(a, b table.StopIndex) table.Move, w table.Walking) (table.Graph, error) {
	return newSettler(t, paths, walkBetween, w).settle(ctx)
}

func newSettler(t *table.Table, paths table.Footpaths, walkBetween func(a, b table.StopIndex) table.Move, w table.Walking) *settler {
	s := &settler{
		Table: t, walkBetween: walkBetween, leastChange: table.Seconds((w.Change + time.Second - 1) / time.Second),
		graph: table.Graph{Footpaths: paths}, ruled: map[table.Node]bounds{}, runs: make([]tripRuns, len(t.Trips)),
	}
	for _, run := range t.Runs {
		s.runs[run.Trip] = tripRuns{s.runs[run.Trip].count + 1, run.Start}
	}
	s.arrivals, s.departures = newSide(t, s.runs, false), newSide(t, s.runs, true)
	for stop := range table.StopIndex(len(t.Stops)) {
		s.graph.StopOf = append(s.graph.StopOf, stop)
	}
	return s
}

func (s *settler) settle(ctx context.Context) (table.Graph, error) {
	for _, step := range []func(context.Context) error{s.readRules, s.decidePairs, s.classify, s.number, s.listPorts, s.connect} {
		if err := step(ctx); errors.As(err, &limits.Error{}) {
			return table.Graph{}, fmt.Errorf("transfers.txt: %w", err)
		} else if err != nil {
			return table.Graph{}, err
		}
	}
	s.graph.ChangesInto = s.graph.Changes.Reversed()
	s.findRegions()
	if err := addSeats(s.Table, &s.graph, s.DayTurns(table.UsualHorizon)); err != nil {
		return table.Graph{}, fmt.Errorf("transfers.txt: %w", err)
	}
	return s.graph, nil
}

// number gives out the inner stops, stop by stop: first to the classes, and then to the pairs.
func (s *settler) number(ctx context.Context) error {
	for stop := range table.StopIndex(len(s.Stops)) {
		arriving, departing := s.arrivals.classesAt[stop], s.departures.classesAt[stop]
		inner := s.addInnerStops(stop, max(len(arriving), len(departing)))
		for i, c := range arriving {
			c.inner = inner[i]
			s.sourceOf(c.inner).class = c
		}
		for i, c := range departing {
			c.inner = inner[i]
		}
		s.graph.Classes.Add(inner...)
		// The changes at the stop itself are counted ahead, so that too many are refused before any is made.
		s.steps += int64(len(arriving)) * int64(len(departing))
		if err := s.check(ctx, stop); err != nil {
			return err
		}
	}
	for stop := range table.StopIndex(len(s.Stops)) {
		s.numberPairs(stop)
		if err := s.check(ctx, stop); err != nil {
			return err
		}
	}
	s.findWithheld()
	return nil
}

// addInnerStops makes n inner stops at a stop. One inner stop can serve both some arrivals and some departures, since
// only an edge leads from alighting to boarding.
func (s *settler) addInnerStops(stop table.StopIndex, n int) (inner []table.InnerStop) {
	for range n {
		inner = append(inner, table.InnerStop(len(s.graph.StopOf)))
		s.graph.StopOf = append(s.graph.StopOf, stop)
		s.sources = append(s.sources, source{})
	}
	return inner
}

func (s *settler) sourceOf(inner table.InnerStop) *source { return &s.sources[int(inner)-len(s.Stops)] }

// check returns an error if the work is cancelled, or has passed a limit at a stop.
func (s *settler) check(ctx context.Context, stop table.StopIndex) error {
	err := cmp.Or(limits.InnerStops.Check(int64(len(s.sources))), limits.RuledChanges.Check(s.steps))
	if err != nil {
		return fmt.Errorf("with the rules at %q there are %w", s.Text(s.Stops[stop].Name), err)
	}
	return ctx.Err()
}

// connect lists the edges of each inner stop.
func (s *settler) connect(ctx context.Context) error {
	changes, changer := &s.graph.Changes, newChanger(s)
	changes.Grow(s.graph.Footpaths.Size() + len(s.graph.StopOf))
	for inner, stop := range s.graph.StopOf {
		if inner < len(s.Stops) {
			changes.Add(changer.from(&class{stop: stop, route: table.None, inner: table.InnerStop(stop)})...)
		} else if from := s.sourceOf(table.InnerStop(inner)); from.class != nil {
			changes.Add(changer.from(from.class)...)
		} else if from.visit != nil {
			changes.Add(s.pairEdges(from.visit)...)
		} else {
			changes.Add()
		}
		if err := s.check(ctx, stop); err != nil {
			return err
		}
	}
	return nil
}

func newEdge(to table.InnerStop, takes table.Seconds, walk table.Move) table.Edge {
	return table.Edge{Arc: table.Arc{Stop: to, Takes: takes}, Walk: walk}
}
