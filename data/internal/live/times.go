package live

import (
	"cmp"
	"slices"

	"perron/data/internal/realtime"
	"perron/data/internal/table"
)

// longestDelay is the most seconds by which a prediction may differ from the timetable. A larger delay is ignored.
const longestDelay = 2 * 24 * 60 * 60

// moments holds the arrival and the departure of a call, as Unix times.
type moments struct{ arrive, depart int64 }

// since returns the arrival and the departure as seconds after the Unix time start.
func (m moments) since(start int64) table.Times {
	return table.Times{Arrive: table.Seconds(m.arrive - start), Depart: table.Seconds(m.depart - start)}
}

// delay is how late a run is at some point of its way, if that is known.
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

// delayAt returns the delay of an arrival or a departure that is planned for the given Unix time. If the event gives
// both a time and a delay, the time wins.
func delayAt(e realtime.Event, planned int64) delay {
	if at := e.Time.Moment(); at != 0 {
		return cmp.Or(delayOf(realtime.Number{Value: at - planned, Given: true}), delayOf(e.Delay))
	}
	return delayOf(e.Delay)
}

// retime gives a run the calls of the trip of run.Like, planned from run.Start, and then applies an update to them.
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
			if &run.Calls[0] == &calls[0] { // copy on write: calls belongs to the timetable
				run.Calls = slices.Clone(calls)
			}
			run.Calls[i] = call
			run.Curtailed = run.Curtailed || call.Board != calls[i].Board || call.Alight != calls[i].Alight
		}
	}
}

// plannedTimes returns the times of a trip that leaves at the Unix time start, with the layovers at its ends. The
// result is overwritten when plannedTimes runs again.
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

// predict turns planned times into the run's live times. It starts with the delay current, and carries each delay on to
// the later calls until an update gives another.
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
	capAtLast(times[:firstPredicted+1])
	r.setTimes(times)
}

// capAtLast lowers each time that is later than the arrival at the last call to that arrival.
func capAtLast(times []moments) {
	for i := range len(times) - 1 {
		ceiling := times[len(times)-1].arrive
		times[i] = moments{min(times[i].arrive, ceiling), min(times[i].depart, ceiling)}
	}
}

// makeRising raises each time that steps back to the time before it.
func makeRising(times []moments) {
	floor := times[0].arrive
	for i := range times {
		times[i].arrive = max(times[i].arrive, floor)
		times[i].depart = max(times[i].depart, times[i].arrive)
		floor = times[i].depart
	}
}

// setTimes sets a run's Start and Times from the Unix times of its calls.
func (r *Run) setTimes(times []moments) {
	makeRising(times)
	r.Start, r.Times = times[0].depart, make([]table.Times, len(times))
	for i := range times {
		r.Times[i] = times[i].since(r.Start)
	}
	last := &r.Times[len(times)-1]
	r.Times[0].Arrive, last.Depart = 0, last.Arrive // the timetable has no layovers in its Times either
}
