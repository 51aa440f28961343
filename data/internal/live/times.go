package live

import (
	"cmp"
	"slices"

	"perron/data/internal/realtime"
	"perron/data/internal/table"
)

// longestDelay is how far from the timetable a prediction can be believed, in seconds.
const longestDelay = 2 * 24 * 60 * 60

// moments are the Unix times of a call.
type moments struct{ arrive, depart int64 }

// since returns them counted from another.
func (m moments) since(start int64) table.Times {
	return table.Times{Arrive: table.Seconds(m.arrive - start), Depart: table.Seconds(m.depart - start)}
}

// delay is by how much a run is late at some point of its way.
type delay struct {
	seconds int64
	known   bool
}

func delayOf(n realtime.Number) delay {
	if !n.Given || max(n.Value, -n.Value-1) > longestDelay {
		return delay{}
	}
	return delay{n.Value, true}
}

// delayAt returns what an event says of one that is planned for some Unix time. Its time beats its delay.
func delayAt(e realtime.Event, planned int64) delay {
	if at, ok := e.Time.Moment(); ok {
		return cmp.Or(delayOf(realtime.Number{Value: at - planned, Given: true}), delayOf(e.Delay))
	}
	return delayOf(e.Delay)
}

// retime gives a run the calls of the one that it is like, at the times that an update makes of its Start.
func (a *applier) retime(run *Run, u *realtime.TripUpdate) {
	trip, start := &a.Trips[a.Runs[run.Like].Trip], run.Start
	calls, _ := a.CallsOf(trip)
	run.Calls, run.News = calls, make([]News, len(calls))
	times, current, firstPredicted := a.times[:0], delayOf(u.Delay), -1
	for i, update := range a.matchCalls(trip, u.StopTimeUpdate) {
		planned, news := a.plannedAt(trip, i, start), &run.News[i]
		var arrival, departure delay
		news.Platform = table.None
		switch {
		case update == nil:
		case update.ScheduleRelationship == realtime.Skipped:
			news.Skipped = true
		case update.ScheduleRelationship == realtime.NoData:
			current, news.Platform = delay{}, a.platformOf(calls[i], update)
		default:
			arrival, departure = delayAt(update.Arrival, planned.arrive), delayAt(update.Departure, planned.depart)
			news.Platform = a.platformOf(calls[i], update)
		}
		if firstPredicted < 0 && (arrival.known || departure.known) {
			firstPredicted = i
		}
		arrival = cmp.Or(arrival, departure, current)
		current = cmp.Or(departure, arrival)
		times, news.Predicted = append(times, moments{planned.arrive + arrival.seconds, planned.depart + current.seconds}), current.known
	}
	a.times = times
	lower(times[:firstPredicted+1])
	run.setTimes(times)
	for i := range run.News {
		run.News[i].Scheduled = a.plannedAt(trip, i, start).since(run.Start)
	}
	run.skip()
}

// plannedAt returns the times of a trip's call, as its feed has them, if it leaves at some Unix time.
func (a *applier) plannedAt(trip *table.Trip, i int, start int64) moments {
	_, times := a.CallsOf(trip)
	planned, layover := moments{start + int64(times[i].Arrive), start + int64(times[i].Depart)}, int64(a.ListingsOf(trip)[i].Layover)
	if i == 0 {
		planned.arrive -= layover
	} else {
		planned.depart += layover
	}
	return planned
}

// lower sees to it that no call passes the last.
func lower(times []moments) {
	for i := range len(times) - 1 {
		ceiling := times[len(times)-1].arrive
		times[i] = moments{min(times[i].arrive, ceiling), min(times[i].depart, ceiling)}
	}
}

// setTimes gives a run its own. One that steps back is lifted to the one before.
func (r *Run) setTimes(times []moments) {
	floor := times[0].arrive
	for i := range times {
		times[i].arrive = max(times[i].arrive, floor)
		times[i].depart = max(times[i].depart, times[i].arrive)
		floor = times[i].depart
	}
	r.Start, r.Times = times[0].depart, make([]table.Times, len(times))
	for i := range times {
		r.Times[i] = times[i].since(r.Start)
	}
	last := &r.Times[len(times)-1]
	r.Times[0].Arrive, last.Depart = 0, last.Arrive // as in the timetable
}

// skip lets nobody on or off at a run's skipped calls. Its calls are then no longer the timetable's own.
func (r *Run) skip() {
	if !r.Skips() {
		return
	}
	r.Calls = slices.Clone(r.Calls)
	for i, news := range r.News {
		call := &r.Calls[i]
		r.News[i].Skipped = news.Skipped && (call.Board || call.Alight)
		if news.Skipped {
			call.Board, call.Alight = false, false
		}
	}
}

// Skips reports whether a run passes some call at which it was to stop.
func (r *Run) Skips() bool {
	return slices.ContainsFunc(r.News, func(news News) bool { return news.Skipped })
}
