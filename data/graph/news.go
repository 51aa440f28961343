package graph

import (
	"cmp"

	"perron/data"
	"perron/data/internal/live"
	"perron/data/internal/table"
)

// News is what a run has for one of its calls on live times.
type News = live.News

// NewsOf returns the live news for each of a run's calls, or nil if there is no news of the run.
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

// Disrupted yields, as the timetable has them, the runs that are cancelled or leave out a stop.
func (g *Graph) Disrupted(yield func(Run) bool) {
	for i := 0; g.live != nil && i < len(g.live.Runs); i++ {
		if run := &g.live.Runs[i]; isDisrupted(run) {
			if planned, ok := g.PlannedRun(run.ID); ok && !yield(planned) {
				return
			}
		}
	}
}

// IsDisrupted reports whether a run is cancelled or leaves out a stop.
func (g *Graph) IsDisrupted(r Run) bool {
	run := g.liveRun(r.Index)
	return run != nil && isDisrupted(run)
}

// isDisrupted reports whether a live run is cancelled or leaves out a stop. A deleted or replaced run does not count,
// since riders are not to be told of such runs.
func isDisrupted(run *live.Run) bool {
	return run.Status == live.Cancelled || run.Status == live.Running && run.Curtailed
}

// AlertsFor returns the alerts for riders who get on or off a run at some stops, between two Unix times.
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

// GeneralAlerts returns the alerts for a whole operator that are active at some moment between two Unix times.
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
