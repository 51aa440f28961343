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
	trip := &a.Trips[a.Runs[run.Like].Trip]
	calls, _ := a.CallsOf(trip)
	run.Calls = calls
	run.News = make([]News, len(run.Calls))
	updates, planned := a.matchCalls(trip, u.StopTimeUpdate), a.plannedTimes(trip, run.Start)
	a.times = append(a.times[:0], planned...)
	run.predict(a.times, delayOf(u.Delay), updates)
	for i, update := range updates {
		news := &run.News[i]
		news.Scheduled, news.Platform = planned[i].since(run.Start), table.None
		switch {
		case update == nil:
			continue
		case update.ScheduleRelationship == realtime.Skipped:
			news.Skipped = calls[i].Board || calls[i].Alight
		default:
			news.Platform = a.platformOf(calls[i], update)
		}
		if call := arranged(calls[i], update); call != calls[i] {
			if &run.Calls[0] == &calls[0] { // the timetable's own calls stay as they are
				run.Calls = slices.Clone(calls)
			}
			run.Calls[i] = call
			run.Curtailed = run.Curtailed || call.Board != calls[i].Board || call.Alight != calls[i].Alight
		}
	}
}

// plannedTimes returns those of a trip, as its feed has them, if it leaves at some Unix time. They are valid
// until the next call.
func (a *applier) plannedTimes(trip *table.Trip, start int64) []moments {
	_, times := a.CallsOf(trip)
	a.asPlanned = a.asPlanned[:0]
	for _, at := range times {
		a.asPlanned = append(a.asPlanned, moments{start + int64(at.Arrive), start + int64(at.Depart)})
	}
	listings, last := a.ListingsOf(trip), len(times)-1
	a.asPlanned[0].arrive -= int64(listings[0].Layover)
	a.asPlanned[last].depart += int64(listings[last].Layover)
	return a.asPlanned
}

// predict goes along a run with a current delay, and makes its live times of the planned ones.
func (r *Run) predict(times []moments, current delay, updates []*realtime.StopUpdate) {
	firstPredicted := -1
	for i, update := range updates {
		var arrival, departure delay
		switch {
		case update == nil, update.ScheduleRelationship == realtime.Skipped:
		case update.ScheduleRelationship == realtime.NoData:
			current = delay{}
		default:
			arrival, departure = delayAt(update.Arrival, times[i].arrive), delayAt(update.Departure, times[i].depart)
		}
		if firstPredicted < 0 && (arrival.known || departure.known) {
			firstPredicted = i
		}
		arrival = cmp.Or(arrival, departure, current)
		current = cmp.Or(departure, arrival)
		times[i].arrive += arrival.seconds
		times[i].depart += current.seconds
		r.News[i].Predicted = current.known
	}
	lower(times[:firstPredicted+1])
	r.setTimes(times)
}

// lower sees to it that no call passes the last.
func lower(times []moments) {
	for i := range len(times) - 1 {
		ceiling := times[len(times)-1].arrive
		times[i] = moments{min(times[i].arrive, ceiling), min(times[i].depart, ceiling)}
	}
}

// lift raises each time that steps back to the time before it.
func lift(times []moments) {
	floor := times[0].arrive
	for i := range times {
		times[i].arrive = max(times[i].arrive, floor)
		times[i].depart = max(times[i].depart, times[i].arrive)
		floor = times[i].depart
	}
}

// setTimes gives a run its live times.
func (r *Run) setTimes(times []moments) {
	lift(times)
	r.Start, r.Times = times[0].depart, make([]table.Times, len(times))
	for i := range times {
		r.Times[i] = times[i].since(r.Start)
	}
	last := &r.Times[len(times)-1]
	r.Times[0].Arrive, last.Depart = 0, last.Arrive // as in the timetable
}
