package graph

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"perron/data"
	"perron/data/internal/core"
	"perron/data/internal/live"
	"perron/data/internal/ruler"
	"perron/data/internal/settle"
	"perron/data/internal/table"
)

// A run of which there is live news has an index of its own, after the timetable's indices, and hides the planned run
// that it stands for. So a scan needs to know nothing of live times.

// CheckLive returns an error unless some live times were made by the graph's timetable.
func (g *Graph) CheckLive(l *data.Live) error {
	if (*core.Live)(l).Timetable() != (*core.Timetable)(g.Timetable) {
		return errors.New("the query's live times are not of this timetable: get them from its Live method")
	}
	return nil
}

// NeedsOpening reports whether some live times, which may be nil, need a graph that is Opened.
func NeedsOpening(l *data.Live) bool { return l != nil && (*core.Live)(l).Layer().NeedsOpenGraph }

// Opened returns a graph that holds for any run, at any times, and has other inner stops than g. Making it takes as
// long as settling a graph for other walking settings.
func (g *Graph) Opened(ctx context.Context) (*Graph, error) {
	walkBetween := ruler.New(g.table, g.streets).Allowed(g.walking)
	open, err := settle.OpenGraph(ctx, g.table, g.settled.Footpaths, walkBetween, g.walking)
	if err != nil {
		return nil, cmp.Or(ctx.Err(), fmt.Errorf("%w with live times: %w", data.ErrFeed, err))
	}
	opened := *g
	opened.settled, opened.routeClasses = &open.Graph, open.Classes
	opened.findSeats()
	return &opened, nil
}

// With returns the graph on some live times. The result has the same inner stops and edges.
func (g *Graph) With(l *data.Live) *Graph {
	with := *g
	with.live, with.planned = (*core.Live)(l).Layer(), g
	return &with
}

// Between returns the graph to use between two Unix times: the graph without live times if they change no run then, and
// otherwise g.
func (g *Graph) Between(from, to int64) *Graph {
	if g.live == nil || g.live.Touches(from, to) {
		return g
	}
	return g.planned
}

// IsLive reports whether the graph is on live times.
func (g *Graph) IsLive() bool { return g.live != nil }

// Modes returns the modes that the graph's runs have.
func (g *Graph) Modes() data.Modes {
	if g.live == nil {
		return g.Timetable.Modes()
	}
	return g.Timetable.Modes() | g.live.Modes()
}

// liveRun returns the live run with an index, or nil if the index refers to a planned run.
func (g *Graph) liveRun(i data.RunIndex) *live.Run {
	if i < g.firstLive {
		return nil
	}
	return &g.live.Runs[i-g.firstLive]
}

// IDOf returns the name that a run has whatever its live times.
func (g *Graph) IDOf(r Run) data.RunID {
	if run := g.liveRun(r.Index); run != nil {
		return run.ID
	}
	return table.PlannedID(table.RunIndex(uint32(r.Index)%uint32(len(g.table.Runs))), r.Start)
}

// Find is the inverse of IDOf. It also reports whether the run takes place.
func (g *Graph) Find(id data.RunID) (_ Run, runs bool) {
	if g.live != nil {
		if i, ok := g.live.Find(id); ok {
			run := &g.live.Runs[i]
			return Run{g.firstLive + data.RunIndex(i), run.Start}, run.Status == live.Running
		}
	}
	return g.PlannedRun(id)
}

// PlannedRun returns the run with some id as it is planned. It reports false if the timetable has no such run.
func (g *Graph) PlannedRun(id data.RunID) (Run, bool) {
	i, start := table.PlanOf(id)
	if i == table.None || int(i) >= len(g.table.Runs) {
		return Run{}, false
	}
	return g.on(i, g.dayOf(&g.table.Runs[i], start)), true
}

// asPlanned returns a run as it is planned. It reports false for an extra run.
func (g *Graph) asPlanned(r Run) (Run, bool) {
	if run := g.liveRun(r.Index); run != nil {
		return g.PlannedRun(run.ID)
	}
	return r, true
}
