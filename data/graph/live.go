package graph

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"

	"perron/data"
	"perron/data/internal/handover"
	"perron/data/internal/live"
	"perron/data/internal/ruler"
	"perron/data/internal/settle"
	"perron/data/internal/table"
)

// A run of which there is news has an index of its own, after those of the timetable, and hides the one that
// it stands for. So a scan needs to know nothing of live times.

// News is what such a run has for one of its calls.
type News = live.News

// CheckLive returns an error unless some live times are nil, or of a timetable's own making.
func (g *Graph) CheckLive(l *data.Live) error {
	if l != nil && handover.Open(l).Table != g.table {
		return errors.New("the query's live times are not of this timetable: get them from its Live method")
	}
	return nil
}

// NeedsOpening reports whether some live times, which may be nil, need a graph that is Opened.
func NeedsOpening(l *data.Live) bool { return l != nil && handover.Open(l).Live.NeedsOpenGraph }

// Opened returns a graph that holds for any run, at any times. It has other inner stops. That takes as long
// as settling it for other walking settings.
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

// With returns the graph on some live times. It has the same inner stops and edges.
func (g *Graph) With(l *data.Live) *Graph {
	with := *g
	with.live, with.planned = handover.Open(l).Live, g
	return &with
}

// Between returns the graph that has this one's runs between two Unix times: the one without live times, if
// they change nothing then.
func (g *Graph) Between(from, to int64) *Graph {
	if g.live == nil || g.live.Touches(from, to) {
		return g
	}
	return g.planned
}

// IsLive reports whether the graph is on live times.
func (g *Graph) IsLive() bool { return g.live != nil }

// Modes returns those that the runs have.
func (g *Graph) Modes() data.Modes {
	if g.live == nil {
		return g.Timetable.Modes()
	}
	return g.Timetable.Modes() | g.live.Modes()
}

// liveRun returns the run with an index, or nil if that is one of the timetable's.
func (g *Graph) liveRun(i data.RunIndex) *live.Run {
	if i < g.firstLive {
		return nil
	}
	return &g.live.Runs[i-g.firstLive]
}

func (g *Graph) runOfLayer(i live.RunIndex) Run {
	return Run{g.firstLive + data.RunIndex(i), g.live.Runs[i].Start}
}

// withLiveRuns yields the timetable's runs between two Unix times, less those that are hidden, and the live ones.
func (g *Graph) withLiveRuns(planned iter.Seq2[data.RunIndex, int64], from, to int64) iter.Seq2[data.RunIndex, int64] {
	return func(yield func(data.RunIndex, int64) bool) {
		for index, start := range planned {
			if _, hidden := g.live.Find(g.IDOf(Run{index, start})); !hidden && !yield(index, start) {
				return
			}
		}
		for i := range g.live.Runs {
			run := &g.live.Runs[i]
			if run.Status == live.Running && run.Start <= to && run.End() >= from && !yield(g.firstLive+data.RunIndex(i), run.Start) {
				return
			}
		}
	}
}

// IDOf returns the name that a run has whatever its live times.
func (g *Graph) IDOf(r Run) data.RunID {
	if run := g.liveRun(r.Index); run != nil {
		return run.ID
	}
	return table.PlannedID(table.RunIndex(uint32(r.Index)%uint32(len(g.table.Runs))), r.Start)
}

// Find is the inverse of IDOf. It reports whether the run runs.
func (g *Graph) Find(id data.RunID) (_ Run, runs bool) {
	if g.live != nil {
		if i, ok := g.live.Find(id); ok {
			return g.runOfLayer(i), g.live.Runs[i].Status == live.Running
		}
	}
	return g.plannedRun(id)
}

// plannedRun returns the run with some id as the timetable has it, if that has it.
func (g *Graph) plannedRun(id data.RunID) (Run, bool) {
	i, start := table.PlanOf(id)
	if i == table.None || int(i) >= len(g.table.Runs) {
		return Run{}, false
	}
	return g.on(i, g.dayOf(&g.table.Runs[i], start)), true
}

// asPlanned returns a run as the timetable has it, unless it is an extra one.
func (g *Graph) asPlanned(r Run) (Run, bool) {
	if run := g.liveRun(r.Index); run != nil {
		return g.plannedRun(run.ID)
	}
	return r, true
}

// NewsOf returns that of each of a run's calls, or nil if there is none.
func (g *Graph) NewsOf(r Run) []News {
	if run := g.liveRun(r.Index); run != nil {
		return run.News
	}
	return nil
}

// IsExtra reports whether a run is not in the timetable.
func (g *Graph) IsExtra(r Run) bool {
	run := g.liveRun(r.Index)
	return run != nil && run.IsExtra()
}

// Disrupted yields, as the timetable has them, the runs that are cancelled or skip a call. Those that are
// deleted or replaced are not among them.
func (g *Graph) Disrupted(yield func(Run) bool) {
	for i := 0; g.live != nil && i < len(g.live.Runs); i++ {
		run := &g.live.Runs[i]
		if run.Status == live.Removed || run.Status == live.Running && !run.Skips() {
			continue
		}
		if planned, ok := g.plannedRun(run.ID); ok && !yield(planned) {
			return
		}
	}
}

// AlertsFor returns those that concern riders who get on or off a run at some stops, between two Unix times.
func (g *Graph) AlertsFor(r Run, stops []data.StopIndex, from, to int64) []data.Alert {
	if g.live == nil || !g.live.HasAlerts() {
		return nil
	}
	if run := g.liveRun(r.Index); run != nil {
		return g.live.AlertsFor(run.Identity, stops, from, to)
	}
	planned, _ := table.PlanOf(g.IDOf(r))
	return g.live.AlertsFor(live.IdentityOf(g.table, planned, g.day(r)), stops, from, to)
}

// GeneralAlerts returns those for a whole operator that are active at some time between two Unix times.
func (g *Graph) GeneralAlerts(from, to int64) []data.Alert {
	if g.live == nil {
		return nil
	}
	return g.live.GeneralAlerts(from, to)
}

// describeLive is Trip for a run of which there is news.
func (g *Graph) describeLive(run *live.Run, call int) data.Trip {
	if !run.IsExtra() {
		return g.Timetable.Trip(data.RunIndex(run.Like), call)
	}
	last := run.Calls[len(run.Calls)-1].Stop
	trip := data.Trip{Line: g.table.LineOf(run.LooksLike, g.language), ID: run.TripID, Headsign: g.Stop(last).Name}
	if run.Route == table.None {
		trip.Line.Name, trip.Line.Colour, trip.Line.TextColour = "extra", "", ""
	}
	if run.Like == table.None {
		return trip
	}
	like, calls := g.Timetable.Trip(data.RunIndex(run.Like), 0), g.Timetable.Schedule(data.RunIndex(run.Like)).Calls
	trip.ID = cmp.Or(trip.ID, like.ID)
	if trip.ID == like.ID {
		trip.Number = like.Number
	}
	if calls[len(calls)-1].Stop == last {
		trip.Headsign = like.Headsign
	}
	return trip
}

// longestSeatShift is how far a run may be from its planned times and keep its links, in seconds. Beyond
// that it could meet the seat's runs of another day, since days take turns with the seats.
const longestSeatShift = 11 * 60 * 60

func keepsSeats(run *live.Run) bool {
	isNear := func(i int) bool {
		shift := run.Times[i].Depart - run.News[i].Scheduled.Depart
		return max(shift, -shift) <= longestSeatShift
	}
	return isNear(0) && isNear(len(run.Times)-1)
}

// appendLivePorts is AppendPorts for a run of which there is news.
func (g *Graph) appendLivePorts(ports []Port, run *live.Run) []Port {
	if run.IsExtra() {
		return g.appendRoutePorts(ports, run)
	}
	if g.IsPlain(data.RunIndex(run.Like)) {
		return ports
	}
	first := len(ports)
	ports = g.AppendPorts(ports, g.on(run.Like, run.Day))
	kept := slices.DeleteFunc(ports[first:], func(port Port) bool {
		switch {
		case g.IsSeat(port.Stop):
			return !keepsSeats(run)
		case port.Boards:
			return run.News[port.Hop].Skipped
		}
		return run.News[port.Hop+1].Skipped
	})
	return ports[:first+len(kept)]
}

// appendRoutePorts appends those of an extra run, which only the rules for its route can name.
func (g *Graph) appendRoutePorts(ports []Port, run *live.Run) []Port {
	for hop := 0; hop < len(run.Calls)-1 && len(g.routeClasses) > 0; hop++ {
		from, to := run.Calls[hop], run.Calls[hop+1]
		if inner, ok := g.routeClasses[settle.RouteAt{Route: run.Route, Stop: from.Stop, Boards: true}]; ok && from.Board {
			ports = append(ports, Port{Stop: inner, Hop: uint16(hop), Boards: true})
		}
		if inner, ok := g.routeClasses[settle.RouteAt{Route: run.Route, Stop: to.Stop}]; ok && to.Alight {
			ports = append(ports, Port{Stop: inner, Hop: uint16(hop)})
		}
	}
	return ports
}

// liveOnward is Onward on live times: as in the timetable, while the second run leaves no earlier than the
// first arrives.
func (g *Graph) liveOnward(r Run) (onward []Run) {
	isSeated := func(r Run) bool {
		run := g.liveRun(r.Index)
		return run == nil || keepsSeats(run)
	}
	planned, isPlanned := g.asPlanned(r)
	if !isPlanned || !isSeated(r) {
		return nil
	}
	times := g.Schedule(r.Index).Times
	arrival := r.Start + int64(times[len(times)-1].Arrive)
	for _, next := range g.plannedOnward(planned) {
		if next, runs := g.Find(g.IDOf(next)); runs && next.Start >= arrival && isSeated(next) {
			onward = append(onward, next)
		}
	}
	return onward
}
