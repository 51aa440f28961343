package live

import (
	"perron/data/internal/realtime"
	"perron/data/internal/table"
)

// closureReach is how far ahead of its message an alert cancels the runs of its periods, in seconds.
const closureReach = 8 * 24 * 60 * 60

// closure is an alert's word that a trip has no service at any of its stops.
type closure struct {
	alert    *alert
	selector selector
	trip     realtime.Trip
	at       int64 // the Unix time of its message
}

// applyClosures cancels the runs that alerts have closed, whatever times their updates give.
func (a *applier) applyClosures() {
	if len(a.closures) == 0 {
		return
	}
	type extraName struct {
		feed   table.FeedIndex
		tripID string
	}
	extras := map[extraName][]RunIndex{}
	for i, run := range a.layer.Runs {
		if name := (extraName{run.Feed, run.TripID}); run.IsExtra() && run.TripID != "" {
			extras[name] = append(extras[name], RunIndex(i))
		}
	}
	for _, c := range a.closures {
		if !a.hasRoom() {
			return
		}
		a.turnTo(c.alert.feed)
		a.closePlanned(&c)
		if len(c.selector.named.all()) > 0 { // an extra run of that name stands in for the trip
			continue
		}
		for _, i := range extras[extraName{a.feed, c.selector.tripID}] {
			if run := &a.layer.Runs[i]; a.closes(&c, run.Identity, span{run.Start, run.End()}) {
				run.Status = Removed
			}
		}
	}
}

// closePlanned cancels the runs of the timetable that a closure is about: its trip's runs on its date, or in its
// periods. With no date and no period, a closure is about the run that an update would mean.
func (a *applier) closePlanned(c *closure) {
	if c.trip.TripID != "" && (c.trip.StartDate != "" || len(c.alert.periods) > 0) {
		for r := range a.runsNamed(c.trip, span{c.at - undatedReach, c.at + closureReach}, true) {
			a.cancel(c, r)
		}
	} else if run, found := a.findRun(c.trip, c.at); found {
		a.cancel(c, table.DayRun{Run: run.Like, Day: run.Day})
	}
}

func (a *applier) cancel(c *closure, r table.DayRun) {
	run := a.planned(r)
	i, known := a.layer.byID[run.ID]
	if a.closes(c, run.Identity, a.plannedSpan(r)) && (!known || a.layer.Runs[i].Status == Running) {
		run.Status = Cancelled
		a.put(run)
	}
}

// closes reports whether a closure holds for a run of its trip that is under way at some time.
func (a *applier) closes(c *closure, run Identity, underWay span) bool {
	a.calls++ // each look counts against the limit, so that no message keeps perron busy
	return c.alert.isActive(underWay.from, underWay.to) && a.layer.isAboutRoute(&c.selector, run) && a.layer.isAboutTrip(&c.selector, run)
}
