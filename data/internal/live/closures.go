package live

import (
	"perron/data/internal/realtime"
	"perron/data/internal/table"
)

// closureRange is how many seconds after the time of its message an alert can still cancel runs.
const closureRange = 8 * 24 * 60 * 60

// closure is a NO_SERVICE alert about a whole trip, which cancels the trip's runs.
type closure struct {
	alert    *alert
	selector selector
	trip     realtime.Trip
	at       int64 // the Unix time of the alert's message
}

// applyClosures cancels the runs that NO_SERVICE alerts are about, even if trip updates give those runs times.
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
		a.useFeed(c.alert.feed)
		a.closePlanned(&c)
		if len(c.selector.named.all()) > 0 { // the alert is about the timetable's trip, so an extra run with that id is its substitute
			continue
		}
		for _, i := range extras[extraName{a.feed, c.selector.tripID}] {
			if run := &a.layer.Runs[i]; a.closes(&c, run.Identity, span{run.Start, run.End()}) {
				run.Status = Removed
			}
		}
	}
}

// closePlanned cancels the timetable's runs of a closure's trip, on the closure's date or in its alert's periods. With
// no date and no period, it cancels the one run that a trip update would mean.
func (a *applier) closePlanned(c *closure) {
	if c.trip.TripID != "" && (c.trip.StartDate != "" || len(c.alert.periods) > 0) {
		for r := range a.runsNamed(c.trip, span{c.at - undatedRange, c.at + closureRange}, true) {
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

// closes reports whether a closure applies to a run of its trip that is under way during the given span.
func (a *applier) closes(c *closure, run Identity, underWay span) bool {
	a.calls++ // each check counts against limits.LiveCalls, so that no message can keep perron busy
	return c.alert.isActive(underWay.from, underWay.to) && a.layer.isAboutRoute(&c.selector, run) && a.layer.isAboutTrip(&c.selector, run)
}
