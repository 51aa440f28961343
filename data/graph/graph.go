// Package graph is a timetable as the scans see it, with every rule settled: inner stops, the edges
// between them, and the ports by which runs call at them.
//
// It is there for package engine, which cannot reach into data's internal folder. It is no part of the
// promised API.
package graph

import (
	"context"
	"fmt"
	"time"

	"perron/data"
	"perron/data/internal/core"
	"perron/data/internal/live"
	"perron/data/internal/settle"
	"perron/data/internal/streetmap/streets"
	"perron/data/internal/table"
)

// These aliases let the engine name types of data's internal packages, where the types are explained.
//
//nolint:revive // each type is explained where it is defined
type (
	Stop     = table.InnerStop
	Arc      = table.Arc
	Edges    = table.Edges
	Footpath = table.Footpath
	Move     = table.Move
	MoveKind = table.MoveKind
	Port     = table.Port
	Regions  = table.Regions
	Stretch  = streets.Stretch
)

// What a Move counts as.
const (
	NoMove         = table.NoMove
	PlatformChange = table.PlatformChange
	CountedWalk    = table.CountedWalk
)

// Graph is a timetable under some walking settings, and perhaps on live times. It never changes.
type Graph struct {
	*data.Timetable
	table    *table.Table
	settled  *table.Graph
	walking  data.Walking
	streets  *streets.Network // nil with no map
	language string

	zones     table.Zones
	turns     int // see table.DayTurns
	firstSeat Stop

	// The remaining fields are for live times.
	live         *live.Layer // or nil
	planned      *Graph      // the same graph without live times
	firstLive    data.RunIndex
	routeClasses map[settle.RouteAt]Stop // set only in a graph that is Opened
}

// New returns the graph of a timetable, for journeys of up to a day. Its walks may keep off steps.
func New(ctx context.Context, t *data.Timetable, w data.Walking, stepFree bool) (*Graph, error) {
	inside := (*core.Timetable)(t)
	settled, err := inside.Graph(ctx, w, stepFree)
	if err != nil {
		return nil, err
	}
	g := &Graph{
		Timetable: t, table: inside.Table(), settled: settled, walking: w,
		streets: inside.Streets(stepFree), language: inside.Options().Language, zones: inside.Zones(),
	}
	g.takeTurns(table.UsualHorizon)
	g.findSeats()
	return g, nil
}

func (g *Graph) takeTurns(horizon time.Duration) {
	g.turns = g.table.DayTurns(horizon)
	g.firstLive = data.RunIndex(g.turns * len(g.table.Runs))
}

func (g *Graph) findSeats() { g.firstSeat = Stop(len(g.settled.StopOf) - g.turns*len(g.table.Seats)) }

// For returns the graph for journeys up to a longer horizon. More days take turns in that graph, so its runs have other
// indices than the timetable gives them.
func (g *Graph) For(horizon time.Duration) (*Graph, error) {
	longer := *g
	longer.takeTurns(horizon)
	settled, err := settle.WithMoreSeats(g.table, *g.settled, longer.turns-g.turns)
	if err != nil {
		return nil, fmt.Errorf("%w with this horizon: %w", data.ErrFeed, err)
	}
	longer.settled = &settled
	return &longer, nil
}

// Positions returns, for each inner stop, the stop at which it lies.
func (g *Graph) Positions() []data.StopIndex { return g.settled.StopOf }

// Regions returns the region of each inner stop.
func (g *Graph) Regions() []Region { return g.settled.Region }

// Around returns the region of a stop, and the regions of all stops that an edge joins it with.
func (g *Graph) Around(stop data.StopIndex) Regions { return g.settled.Around[stop] }

// IsSeat reports whether an inner stop is a seat: a place to stay seated from one run into the next. Nobody is on a
// platform there, and boarding there is no new ride.
func (g *Graph) IsSeat(stop Stop) bool {
	return stop >= g.firstSeat && int(stop) < len(g.settled.StopOf)
}

// Classes returns the further inner stops at which a journey may start or end at a stop.
func (g *Graph) Classes(stop data.StopIndex) []Stop { return g.settled.Classes.Of(stop) }

// Changes returns the edges from alighting to boarding, and the same backwards.
func (g *Graph) Changes() (from, into *Edges) { return &g.settled.Changes, &g.settled.ChangesInto }

// ZoneOf returns the zone of a stop's clocks.
func (g *Graph) ZoneOf(stop data.StopIndex) *time.Location {
	return g.zones.OfStop(&g.table.Stops[stop])
}

// IsServed reports whether some trip of the timetable lets riders on or off at a stop.
func (g *Graph) IsServed(stop data.StopIndex) bool { return g.table.Stops[stop].Served }

// IsInUse reports whether some trip of the timetable, or some live run, lets riders on or off at a stop.
func (g *Graph) IsInUse(stop data.StopIndex) bool {
	return g.IsServed(stop) || g.live != nil && g.live.Serves(stop)
}

// Site is what riders see as one spot on their way: a place or, for a stop that is in no place, its station
// or the stop itself.
type Site int32

// SiteOf returns the site of a stop.
func (g *Graph) SiteOf(stop data.StopIndex) Site {
	switch t, s := g.table, &g.table.Stops[stop]; {
	case s.Place != table.None:
		return Site(s.Place)
	case s.Station != table.None:
		return Site(len(t.Places)) + Site(s.Station)
	default:
		return Site(len(t.Places)+len(t.Stations)) + Site(stop)
	}
}
