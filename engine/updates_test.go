package engine_test

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"perron/data"
)

// This file has the rules of live times for the naive router, as the docs word them.

// worldUpdate is a trip update. One that adds a trip has no run, and one that adds or replaces has a trip.
type worldUpdate struct {
	kind  string
	run   worldRun
	trip  worldTrip
	delay *int // of the whole trip
	calls map[int]callUpdate
	shift int // of a copy, from its run
}

// callUpdate is a stop update, with the delays of its events.
type callUpdate struct {
	kind           string
	arrive, depart *int
	byTime         bool
}

// randomUpdates makes some, of which a few are for one run.
func (w world) randomUpdates(r *rand.Rand) (updates []worldUpdate) {
	perhaps := func() *int {
		if r.IntN(2) == 0 {
			return nil
		}
		return new([]int{0, 30, 60, 120, 240, 420, 1200, 4000, -60, -240}[r.IntN(10)])
	}
	runs, kinds := w.runs(), []string{"SCHEDULED", "CANCELED", "DELETED", "ADDED", "NEW", "DUPLICATED", "REPLACEMENT"}
	if r.IntN(2) == 0 {
		kinds = kinds[:3] // extra runs mostly need the open graph, which would hide what else does
	}
	for range 1 + r.IntN(len(runs)) {
		u := worldUpdate{kind: kinds[max(0, r.IntN(9+len(kinds))-9)], run: runs[r.IntN(len(runs))], delay: perhaps(), calls: map[int]callUpdate{}, shift: 60 * r.IntN(20)}
		like := w.trips[u.run.trip]
		for i := range like.calls {
			if r.IntN(2) == 0 {
				u.calls[i] = callUpdate{[]string{"SCHEDULED", "SKIPPED", "NO_DATA"}[max(0, r.IntN(7)-4)], perhaps(), perhaps(), r.IntN(2) == 0}
			}
		}
		u.trip = worldTrip{mode: like.mode, route: like.route}
		for at := w.startOf(u.run) + u.shift; len(u.trip.calls) < 2 || r.IntN(2) == 0; at += 120 * r.IntN(4) {
			u.trip.calls = append(u.trip.calls, worldCall{stop: r.IntN(len(w.stops)), arrive: at, depart: at})
		}
		updates = append(updates, u)
	}
	return updates
}

// nameOf returns the trip_id of what the update in some place adds.
func nameOf(update int) string { return fmt.Sprint("extra", update) }

// message returns some updates as JSON.
func (w world) message(updates []worldUpdate) string {
	var entities []string
	for i, u := range updates {
		date := instant(u.run.day * day).Format("20060102")
		trip := fmt.Sprintf(`"tripId": "%d", "startDate": %q, "startTime": %q`, u.run.trip, date, clock(w.startOf(u.run)-u.run.day*day))
		var stops, more []string
		switch u.kind {
		case "ADDED", "NEW":
			trip = fmt.Sprintf(`"tripId": %q, "routeId": "%d"`, nameOf(i), u.trip.route)
			fallthrough
		case "REPLACEMENT":
			for _, c := range u.trip.calls {
				stops = append(stops, fmt.Sprintf(`{"stopId": "S%d", "arrival": {"time": %d}}`, c.stop, instant(c.arrive).Unix()))
			}
		case "DUPLICATED":
			u.run.offset += u.shift
			more = append(more, fmt.Sprintf(`"tripProperties": {"tripId": %q, "startDate": %q, "startTime": %q},`, nameOf(i), date, clock(w.startOf(u.run)-u.run.day*day)))
			fallthrough
		default:
			stops = w.stopUpdates(u)
		}
		if u.delay != nil {
			more = append(more, fmt.Sprintf(`"delay": %d,`, *u.delay))
		}
		entities = append(entities, fmt.Sprintf(`{"tripUpdate": {"trip": {%s, "scheduleRelationship": %q}, %s "stopTimeUpdate": [%s]}}`,
			trip, u.kind, strings.Join(more, " "), strings.Join(stops, ", ")))
	}
	return `{"header": {}, "entity": [` + strings.Join(entities, ",\n") + "]}"
}

func (w world) stopUpdates(u worldUpdate) (stops []string) {
	for i, planned := range w.trips[u.run.trip].calls {
		c, given := u.calls[i]
		event := func(delay *int, planned int) string {
			switch {
			case delay == nil:
				return "{}"
			case c.byTime:
				return fmt.Sprintf(`{"time": %d, "delay": 999}`, instant(u.run.offset+planned+*delay).Unix())
			}
			return fmt.Sprintf(`{"delay": %d}`, *delay)
		}
		if given {
			stops = append(stops, fmt.Sprintf(`{"stopSequence": %d, "scheduleRelationship": %q, "arrival": %s, "departure": %s}`,
				i, c.kind, event(c.arrive, planned.arrive), event(c.depart, planned.depart)))
		}
	}
	return stops
}

func liveOf(t testing.TB, timetable *data.Timetable, messages ...string) *data.Live {
	t.Helper()
	var all []*data.Message
	for _, text := range messages {
		message, err := data.ReadMessage([]byte(text))
		if err != nil {
			t.Fatal(err, text)
		}
		all = append(all, message)
	}
	return timetable.Live(all...)
}

// liveTrip is what a trip has that stands for one run on live times.
type liveTrip struct {
	name    string    // its trip_id
	plan    *worldRun // in the timetable, or nil for an extra run
	isExtra bool
}

// updated returns the world on live times. Each run that has news is gone, and a trip of its own stands for it.
func (w world) updated(updates []worldUpdate) world {
	live := w
	live.planned, live.gone, live.trips = &w, map[worldRun]bool{}, slices.Clone(w.trips)
	for i, u := range updates {
		isOwn := func(u worldUpdate) bool { return u.kind != "ADDED" && u.kind != "NEW" && u.kind != "DUPLICATED" }
		if isOwn(u) && slices.ContainsFunc(updates[i+1:], func(later worldUpdate) bool { return isOwn(later) && later.run == u.run }) {
			continue
		}
		live.gone[u.run] = live.gone[u.run] || isOwn(u)
		trip := u.trip
		trip.days, trip.liveTrip = []int{0}, liveTrip{name: nameOf(i), isExtra: true}
		switch u.kind {
		case "SCHEDULED":
			trip.calls, trip.liveTrip = w.liveCalls(u), liveTrip{name: fmt.Sprint(u.run.trip), plan: &u.run}
			trip.wheelchair, trip.bikes = w.trips[u.run.trip].wheelchair, w.trips[u.run.trip].bikes
		case "DUPLICATED":
			u.run.offset += u.shift
			trip.calls = w.liveCalls(u)
		case "REPLACEMENT":
			trip.name = fmt.Sprint(u.run.trip)
		case "ADDED", "NEW":
		default:
			continue
		}
		live.trips = append(live.trips, trip)
	}
	return live
}

// liveCalls goes along a run with a current delay.
func (w world) liveCalls(u worldUpdate) []worldCall {
	calls, delay, firstPrediction := slices.Clone(w.trips[u.run.trip].calls), *cmp.Or(u.delay, new(0)), -1
	for i := range calls {
		c, update := &calls[i], u.calls[i]
		switch update.kind {
		case "SKIPPED":
			c.noBoard, c.noAlight, update = true, true, callUpdate{}
		case "NO_DATA":
			delay, update = 0, callUpdate{}
		}
		if firstPrediction < 0 && cmp.Or(update.arrive, update.depart) != nil {
			firstPrediction = i
		}
		delay = *cmp.Or(update.arrive, update.depart, &delay)
		c.arrive += u.run.offset + delay
		delay = *cmp.Or(update.depart, &delay)
		c.depart += u.run.offset + delay
	}
	for i := range calls {
		c := &calls[i]
		if i < firstPrediction {
			c.arrive, c.depart = min(c.arrive, calls[firstPrediction].arrive), min(c.depart, calls[firstPrediction].arrive)
		}
		if i > 0 {
			c.arrive = max(c.arrive, calls[i-1].depart)
		}
		c.depart = max(c.depart, c.arrive)
	}
	return calls
}

// planOf returns the run of the timetable that one on live times is, unless it is an extra one.
func (w world) planOf(run worldRun) (worldRun, bool) {
	trip := w.trips[run.trip]
	return *cmp.Or(trip.plan, &run), !trip.isExtra
}

// staysSeatedLive is leadsInto on live times.
func (w world) staysSeatedLive(a, b worldRun) bool {
	first, isPlanned := w.planOf(a)
	second, isPlannedToo := w.planOf(b)
	return isPlanned && isPlannedToo && w.startOf(b) >= w.endOf(a) && w.planned.leadsInto(first, second)
}

// rewritten returns a world on live times as a timetable, in which each run is a trip.
func (w world) rewritten() world {
	runs, plain := w.runs(), world{stops: w.stops}
	for i, run := range runs {
		trip := w.trips[run.trip]
		own := worldTrip{mode: trip.mode, route: trip.route, days: []int{0}}
		for _, c := range trip.calls {
			c.arrive, c.depart = c.arrive+run.offset, c.depart+run.offset
			own.calls = append(own.calls, c)
		}
		plain.trips = append(plain.trips, own)
		for k, next := range runs {
			if w.leadsInto(run, next) {
				plain.links = append(plain.links, worldLink{i, k, 4})
			}
		}
	}
	sides := func(side worldSide) (all []worldSide) {
		for i, run := range runs {
			if plan, isPlanned := w.planOf(run); isPlanned && plan.trip == side.trip-1 {
				all = append(all, worldSide{side.node, side.route, i + 1})
			}
		}
		if side.trip == 0 {
			return []worldSide{side}
		}
		return all
	}
	for _, rule := range w.rules {
		for _, from := range sides(rule.from) {
			for _, to := range sides(rule.to) {
				plain.rules = append(plain.rules, worldRule{from, to, rule.kind, rule.least})
			}
		}
	}
	return plain
}
