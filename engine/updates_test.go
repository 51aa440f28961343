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

// This file has the rules of live times for the naive router, as the docs state them.

// worldUpdate is a trip update. An update that adds a trip ignores run. An update that adds or replaces a trip has the
// new calls in trip.
type worldUpdate struct {
	// kind is the trip's relationship, or NO_SERVICE for an alert in the place of an update.
	kind  string
	run   worldRun
	trip  worldTrip
	delay *int // the delay of the whole trip
	calls map[int]callUpdate
	shift int // how much later than run a duplicated trip starts
	// wheelchair is the vehicle's wheelchair_accessible: 0 says nothing, 1 is unknown, 2 is yes and 3 is no.
	wheelchair int
}

// callUpdate is a stop update, with the delays of its events.
type callUpdate struct {
	kind                string
	arrive, depart      *int
	byTime              bool
	noPickup, noDropOff bool
}

// randomUpdates makes some trip updates. A run may get several.
func (w world) randomUpdates(r *rand.Rand) (updates []worldUpdate) {
	perhaps := func() *int {
		if r.IntN(2) == 0 {
			return nil
		}
		return new([]int{0, 30, 60, 120, 240, 420, 1200, 4000, -60, -240}[r.IntN(10)])
	}
	runs, kinds := w.runs(), []string{"SCHEDULED", "CANCELED", "DELETED", "NO_SERVICE", "ADDED", "NEW", "DUPLICATED", "REPLACEMENT"}
	if r.IntN(2) == 0 {
		kinds = kinds[:4] // extra runs mostly need the open graph, which would hide whether other updates need it too
	}
	for range 1 + r.IntN(len(runs)) {
		u := worldUpdate{kind: kinds[max(0, r.IntN(9+len(kinds))-9)], run: runs[r.IntN(len(runs))], delay: perhaps(), calls: map[int]callUpdate{}, shift: 60 * r.IntN(20)}
		like := w.trips[u.run.trip]
		u.wheelchair = max(0, r.IntN(8)-4)
		for i := range like.calls {
			if r.IntN(2) == 0 {
				u.calls[i] = callUpdate{[]string{"SCHEDULED", "SKIPPED", "NO_DATA"}[max(0, r.IntN(7)-4)], perhaps(), perhaps(), r.IntN(2) == 0, r.IntN(12) == 0, r.IntN(12) == 0}
			}
		}
		u.trip = worldTrip{mode: like.mode, route: like.route}
		for at := w.startOf(u.run) + u.shift; len(u.trip.calls) < 2 || r.IntN(2) == 0; at += 120 * r.IntN(4) {
			u.trip.calls = append(u.trip.calls, worldCall{stop: r.IntN(len(w.stops)), arrive: at, depart: at, noBoard: r.IntN(8) == 0, noAlight: r.IntN(8) == 0})
		}
		updates = append(updates, u)
	}
	return updates
}

// nameOf returns the trip_id of the trip that the update with the given index adds.
func nameOf(update int) string { return fmt.Sprint("extra", update) }

// message returns some updates as JSON.
func (w world) message(updates []worldUpdate) string {
	var entities []string
	for i, u := range updates {
		date := instant(u.run.day * day).Format("20060102")
		trip := fmt.Sprintf(`"tripId": "%d", "startDate": %q, "startTime": %q`, u.run.trip, date, clock(w.startOf(u.run)-u.run.day*day))
		var stops, more []string
		switch u.kind {
		case "NO_SERVICE":
			entities = append(entities, fmt.Sprintf(`{"alert": {"effect": "NO_SERVICE", "informedEntity": [{"trip": {%s}}]}}`, trip))
			continue
		case "ADDED", "NEW":
			trip = fmt.Sprintf(`"tripId": %q, "routeId": "%d"`, nameOf(i), u.trip.route)
			fallthrough
		case "REPLACEMENT":
			u.delay = nil
			for k, c := range u.trip.calls {
				field := []string{"time", "scheduledTime"}[(i+k)%2]
				stops = append(stops, fmt.Sprintf(`{"stopId": "S%d", "arrival": {%q: %d}, %s}`, c.stop, field, instant(c.arrive).Unix(), propertiesOf(c.noBoard, c.noAlight)))
			}
		case "DUPLICATED":
			u.run.offset += u.shift
			more = append(more, fmt.Sprintf(`"tripProperties": {"tripId": %q, "startDate": %q, "startTime": %q},`, nameOf(i), date, clock(w.startOf(u.run)-u.run.day*day)))
			fallthrough
		default:
			stops = w.stopUpdates(u)
		}
		more = append(more, fmt.Sprintf(`"vehicle": {"wheelchairAccessible": %d},`, u.wheelchair))
		if u.delay != nil {
			more = append(more, fmt.Sprintf(`"delay": %d,`, *u.delay))
		}
		entities = append(entities, fmt.Sprintf(`{"tripUpdate": {"trip": {%s, "scheduleRelationship": %q}, %s "stopTimeUpdate": [%s]}}`,
			trip, u.kind, strings.Join(more, " "), strings.Join(stops, ", ")))
	}
	return `{"header": {}, "entity": [` + strings.Join(entities, ",\n") + "]}"
}

func propertiesOf(noPickup, noDropOff bool) string {
	name := map[bool]string{false: "REGULAR", true: "NONE"}
	return fmt.Sprintf(`"stopTimeProperties": {"pickupType": %q, "dropOffType": %q}`, name[noPickup], name[noDropOff])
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
			stops = append(stops, fmt.Sprintf(`{"stopSequence": %d, "scheduleRelationship": %q, "arrival": %s, "departure": %s, %s}`,
				i, c.kind, event(c.arrive, planned.arrive), event(c.depart, planned.depart), propertiesOf(c.noPickup, c.noDropOff)))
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

// liveTrip has the further fields of a trip that stands for one run on live times.
type liveTrip struct {
	name    string    // its trip_id
	plan    *worldRun // the run in the timetable, or nil for an extra run
	isExtra bool
}

// updated returns the world on live times. Each run that has news is gone, and a new trip stands for the run.
func (w world) updated(updates []worldUpdate) world {
	live := w
	live.planned, live.gone, live.trips = &w, map[worldRun]bool{}, slices.Clone(w.trips)
	isOwn := func(u worldUpdate) bool {
		return !slices.Contains([]string{"ADDED", "NEW", "DUPLICATED", "NO_SERVICE"}, u.kind)
	}
	hasNews := map[worldRun]bool{}
	live.cancelled = map[worldRun]bool{}
	for i, u := range updates {
		if isOwn(u) && slices.ContainsFunc(updates[i+1:], func(later worldUpdate) bool { return isOwn(later) && later.run == u.run }) {
			continue
		}
		isClosed := slices.ContainsFunc(updates, func(alert worldUpdate) bool { return alert.kind == "NO_SERVICE" && alert.run == u.run })
		if isOwn(u) || isClosed {
			live.gone[u.run], hasNews[u.run] = true, isClosed || u.kind != "SCHEDULED" || w.isNews(u)
		}
		if isOwn(u) {
			live.cancelled[u.run] = u.kind == "CANCELED" || u.kind == "SCHEDULED" && isClosed
		}
		trip := u.trip
		trip.days, trip.liveTrip = []int{0}, liveTrip{name: nameOf(i), isExtra: true}
		switch {
		case u.kind == "SCHEDULED" && !isClosed:
			trip = w.liveTripOf(u)
		case u.kind == "DUPLICATED":
			u.run.offset += u.shift
			trip.calls = w.liveCalls(u)
		case u.kind == "REPLACEMENT":
			trip.name = fmt.Sprint(u.run.trip)
		case u.kind != "ADDED" && u.kind != "NEW":
			continue
		}
		if u.wheelchair > 0 {
			trip.wheelchair = u.wheelchair - 1
		}
		live.trips = append(live.trips, trip)
	}
	for live.holdUpOne(hasNews) {
		continue
	}
	return live
}

// liveTripOf returns the trip that stands for a run of the timetable after an update.
func (w world) liveTripOf(u worldUpdate) worldTrip {
	like := w.trips[u.run.trip]
	return worldTrip{
		mode: like.mode, route: like.route, days: []int{0}, calls: w.liveCalls(u), wheelchair: like.wheelchair, bikes: like.bikes,
		liveTrip: liveTrip{name: fmt.Sprint(u.run.trip), plan: &u.run},
	}
}

// isNews reports whether an update predicts a time, or lets nobody on or off where the timetable does.
func (w world) isNews(u worldUpdate) bool {
	planned, live := w.trips[u.run.trip].calls, w.liveCalls(u)
	for i, c := range planned {
		update := u.calls[i]
		predicts := update.kind == "SCHEDULED" && cmp.Or(update.arrive, update.depart) != nil || i == 0 && u.delay != nil && update.kind != "NO_DATA"
		if predicts || i < len(planned)-1 && c.noBoard != live[i].noBoard || i > 0 && c.noAlight != live[i].noAlight {
			return true
		}
	}
	return false
}

// holdUpOne finds a run with no news that leaves before its only feeder arrives, and delays the run. It reports whether
// there was such a run.
func (w *world) holdUpOne(hasNews map[worldRun]bool) bool {
	runs, planned := w.runs(), w.planned.runs()
	for _, feeder := range runs {
		for _, run := range runs {
			first, isPlanned := w.planOf(feeder)
			second, isPlannedToo := w.planOf(run)
			wait := w.endOf(feeder) - w.startOf(run)
			if !isPlanned || !isPlannedToo || wait <= 0 || hasNews[second] || !w.planned.leadsInto(first, second) ||
				slices.ContainsFunc(planned, func(other worldRun) bool { return other != first && w.planned.leadsInto(other, second) }) {
				continue
			}
			if run == second {
				w.gone[run], w.trips, run.trip = true, append(w.trips, w.planned.liveTripOf(worldUpdate{run: second})), len(w.trips)
			}
			for i := range w.trips[run.trip].calls {
				w.trips[run.trip].calls[i].arrive += wait
				w.trips[run.trip].calls[i].depart += wait
			}
			return true
		}
	}
	return false
}

// liveCalls returns a run's calls after an update. A delay carries on to the later calls until another is given.
func (w world) liveCalls(u worldUpdate) []worldCall {
	calls, delay, firstPrediction := slices.Clone(w.trips[u.run.trip].calls), *cmp.Or(u.delay, new(0)), -1
	for i := range calls {
		c, update := &calls[i], u.calls[i]
		c.noBoard, c.noAlight = c.noBoard || update.noPickup, c.noAlight || update.noDropOff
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

// planOf returns the run of the timetable that a run on live times stands for, or false for an extra run.
func (w world) planOf(run worldRun) (worldRun, bool) {
	trip := w.trips[run.trip]
	return *cmp.Or(trip.plan, &run), !trip.isExtra
}

// staysSeatedLive reports whether riders may stay seated from one run into another on live times.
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
