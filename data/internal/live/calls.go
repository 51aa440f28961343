package live

import (
	"cmp"
	"slices"

	"perron/data/internal/realtime"
	"perron/data/internal/table"
)

// matchCalls returns, for each call of a trip, the stop update that is about that call, or nil. The result is
// overwritten when matchCalls runs again.
func (a *applier) matchCalls(trip *table.Trip, updates []realtime.StopUpdate) []*realtime.StopUpdate {
	calls, _ := a.CallsOf(trip)
	a.updates = append(a.updates[:0], make([]*realtime.StopUpdate, len(calls))...)
	next := 0
	for k := range updates {
		if i, found := a.findCall(trip, &updates[k], next); found {
			a.updates[i], next = &updates[k], i+1
		}
	}
	return a.updates
}

// findCall returns the index of the call that a stop update is about. If the update's stop_sequence does not identify a
// call, findCall takes the first call at the update's stop, starting at index from.
func (a *applier) findCall(trip *table.Trip, u *realtime.StopUpdate, from int) (int, bool) {
	calls, _ := a.CallsOf(trip)
	i, inSequence := slices.BinarySearchFunc(a.ListingsOf(trip), u.StopSequence.Value, func(l table.Listing, sequence int64) int {
		return cmp.Compare(int64(l.Sequence), sequence)
	})
	node, known := a.findNode(u.StopID)
	isThere := func(call table.Call) bool { return known && a.isAt(call.Stop, node) }
	if u.StopSequence.Given && inSequence && (u.StopID == "" || isThere(calls[i])) {
		return i, true
	}
	i = slices.IndexFunc(calls[from:], isThere)
	return from + i, i >= 0
}

// isAt reports whether stop is node itself, a platform of node, or another platform of node's station.
func (a *applier) isAt(stop table.StopIndex, node table.Node) bool {
	_, isStation := node.Station()
	return a.Holds(node, stop) || !isStation && a.SameStation(stop, table.StopIndex(node))
}

// platformOf returns the stop to which an update moves a call, or None. Only a move within a station counts.
func (a *applier) platformOf(call table.Call, u *realtime.StopUpdate) table.StopIndex {
	stop, known := a.findStop(cmp.Or(u.StopTimeProperties.AssignedStopID, u.StopID))
	if known && stop != call.Stop && a.SameStation(call.Stop, stop) {
		return stop
	}
	return table.None
}

// findStop returns the stop with the given id. It reports false for a station's id.
func (a *applier) findStop(id realtime.Text) (table.StopIndex, bool) {
	node, known := a.findNode(id)
	_, isStation := node.Station()
	return table.StopIndex(node), known && !isStation
}

// arranged returns a call with a stop update's pickup and drop-off applied. An update can forbid getting on or off, or
// require riders to arrange it. An update never allows what the timetable forbids.
func arranged(call table.Call, u *realtime.StopUpdate) table.Call {
	if u.ScheduleRelationship == realtime.Skipped {
		call.Board, call.Alight = false, false
		return call
	}
	pickup, dropOff := table.ArrangementsOf(call)
	arrange(&call.Board, &pickup, u.StopTimeProperties.PickupType)
	arrange(&call.Alight, &dropOff, u.StopTimeProperties.DropOffType)
	return table.WithArrangements(call, pickup, dropOff)
}

func arrange(allowed *bool, how *table.Arrangement, given realtime.Pickup) {
	switch given {
	case realtime.NoPickup:
		*allowed = false
	case realtime.PhoneAgency:
		*how = table.Booked
	case realtime.CoordinateWithDriver:
		*how = table.OnRequest
	}
}
