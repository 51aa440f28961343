package results

import (
	"slices"
	"sort"
	"time"

	"perron/data"
	"perron/engine"
	"perron/engine/journey"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/panes"
	"perron/ui/internal/wording/itinerary"
	"perron/ui/internal/wording/tradeoff"
)

// again returns a request for as much as the list has, with what scrolling has added.
func (m *Earliest) again(r engine.Request) engine.Request {
	r.Count += min(m.added, mostListed)
	if !m.from.IsZero() {
		r.Query, _ = movedTo(r.Query, m.from)
	}
	return r
}

// refresh lists the journeys on other live times. A journey that was reviewed stays selected if it can still be made,
// even if the search has found a better journey. Otherwise the next best journey is selected.
func (m *Earliest) refresh(reply engine.Reply, env panes.Env) {
	cursor, arriveBy := m.cursor, reply.Request.Query.ArriveBy
	m.request, m.rows = reply.Request, nil
	m.extend(reply.Journeys, arriveBy)
	m.cursor = cursor
	if len(reply.Reviews) == 0 {
		m.selectBest()
		return
	}
	review := reply.Reviews[0]
	at := m.findVehicles(review.Journey)
	switch {
	case review.Failure != nil && arriveBy:
		at = len(m.rows) - 1
	case review.Failure != nil:
		at = m.nextBest(review.Journey, env.Now)
	case at < 0:
		at = sort.Search(len(m.rows), func(i int) bool { return !m.rows[i].Depart().Before(review.Journey.Depart()) })
		m.rows = slices.Insert(m.rows, at, tradeoff.Row{Journey: review.Journey})
	}
	m.cursor.At = max(0, at)
}

// refresh shows the set on other live times. A journey that was reviewed stays selected if it can still be made,
// even if it has dropped out of the set. Otherwise the next best journey is selected.
func (m *TradeOffs) refresh(reply engine.Reply, env panes.Env) {
	cursor := m.cursor
	m.show(reply, env)
	m.cursor = screen.Cursor{}
	if len(reply.Reviews) == 0 {
		return
	}
	kept := reply.Reviews[0].Journey
	if reply.Reviews[0].Failure != nil {
		m.cursor.At = m.nextBest(kept, env.Now)
		return
	}
	if m.findVehicles(kept) < 0 {
		row := tradeoff.Rows([]journey.Journey{kept}, m.request.Pareto, false)[0]
		row.Why = "your pick"
		m.found = append(m.found, row)
		m.tallest = max(m.tallest, len(m.found))
		m.sortBy(m.sorted)
	}
	m.cursor = cursor
	m.cursor.At = m.findVehicles(kept)
}

// nextBest returns the first row that is open to somebody who was counting on a journey that has failed. Such a row
// starts on the same vehicle, or else has not left and leaves no sooner than the failed journey was to.
// With no such row, nextBest returns 0.
func (l *list) nextBest(failed journey.Journey, now time.Time) int {
	start := itinerary.Start(failed)
	planned, first := start.At.Add(-max(0, start.Late)), runsOf(failed)[0]
	for _, ready := range []time.Time{now, planned} { // the whole list may lie in the past
		isOpen := func(row tradeoff.Row) bool {
			hasLeft := row.Depart().Before(ready.Truncate(time.Minute)) || row.Depart().Before(planned.Truncate(time.Minute))
			return !hasLeft || row.Rides() > 0 && runsOf(row.Journey)[0] == first
		}
		if i := slices.IndexFunc(l.rows, isOpen); i >= 0 {
			return i
		}
	}
	return 0
}

// findVehicles returns the row of a journey, or else of a journey on the same vehicles, or -1.
func (l *list) findVehicles(j journey.Journey) int {
	if i := l.find(j); i >= 0 {
		return i
	}
	return slices.IndexFunc(l.rows, func(row tradeoff.Row) bool { return slices.Equal(runsOf(row.Journey), runsOf(j)) })
}

func runsOf(j journey.Journey) (runs []data.RunID) {
	for i := range j.Legs {
		if j.Legs[i].IsRide() {
			runs = append(runs, j.Legs[i].Run)
		}
	}
	return runs
}
