package live

import (
	"cmp"
	"iter"
	"slices"
	"time"

	"perron/data/internal/limits"
	"perron/data/internal/realtime"
	"perron/data/internal/table"
)

// Message is one with what is known of it from elsewhere.
type Message struct {
	*realtime.Message
	Fetched int64
	// Feed is the one that it is meant for, or None. That has it unless another knows more of its ids.
	Feed     table.FeedIndex
	Language string // in which to word its alerts
}

// AsOf returns the time of a message as a whole: its header's, else that of its newest update, else when it
// was fetched.
func AsOf(m *realtime.Message, fetched int64) int64 {
	if at, ok := headerTime(m); ok {
		return at
	}
	var newest int64
	for u := range updatesOf(m) {
		if at, ok := u.Timestamp.Moment(); ok {
			newest = max(newest, at)
		}
	}
	return cmp.Or(newest, fetched)
}

func headerTime(m *realtime.Message) (int64, bool) {
	if m.Header == nil {
		return 0, false
	}
	return m.Header.Timestamp.Moment()
}

// timeOf returns the time of one of a message's updates.
func (m Message) timeOf(u *realtime.TripUpdate) int64 {
	if at, ok := headerTime(m.Message); ok {
		return at
	}
	if at, ok := u.Timestamp.Moment(); ok {
		return at
	}
	return m.Fetched
}

func updatesOf(m *realtime.Message) iter.Seq[*realtime.TripUpdate] {
	return func(yield func(*realtime.TripUpdate) bool) {
		for _, e := range m.Entity {
			if e.TripUpdate != nil && !e.IsDeleted && !yield(e.TripUpdate) {
				return
			}
		}
	}
}

// Apply returns the layer of some messages. Where two have news of one run, the later decides.
func (x *Index) Apply(messages []Message) *Layer {
	l := &Layer{
		Table: x.Table, index: x, byID: map[table.RunID]RunIndex{},
		changed: make([]uint64, len(x.Runs)/64+1), served: map[table.StopIndex]bool{},
	}
	a := applier{Index: x, layer: l, feed: table.None}
	for _, m := range messages {
		l.Reports = append(l.Reports, a.applyMessage(m))
	}
	a.applyClosures()
	a.holdUp()
	l.summarise(x)
	return l
}

// applier is the state of making a layer.
type applier struct {
	*Index
	layer *Layer
	calls int64 // counts against limits.LiveCalls

	closures []closure // which are applied after all updates

	// These are of the feed in hand.
	feed       table.FeedIndex
	zone       *time.Location
	starts     map[table.Day]int64 // of the days that have been named
	stopPrefix string

	// These have room for the run in hand, by call.
	updates          []*realtime.StopUpdate
	asPlanned, times []moments
}

// turnTo takes a feed in hand, which may be None.
func (a *applier) turnTo(feed table.FeedIndex) {
	if feed != a.feed && feed != table.None {
		a.zone, a.starts, a.stopPrefix = a.zones.OfFeed(feed), map[table.Day]int64{}, a.stopPrefixOf(feed)
	}
	a.feed = feed
}

// hasRoom reports whether the layer may take another run.
func (a *applier) hasRoom() bool { return limits.LiveCalls.Check(a.calls) == nil }

func (a *applier) applyMessage(m Message) Report {
	a.turnTo(a.feedOf(m))
	report := Report{Feed: a.feed, AsOf: AsOf(m.Message, m.Fetched)}
	if a.feed != table.None {
		report.Alerts = a.addAlerts(m, report.AsOf)
	}
	for _, e := range m.Entity {
		if e.Vehicle != nil && !e.IsDeleted {
			report.Positions++
		}
	}
	for u := range updatesOf(m.Message) {
		if a.feed != table.None && a.hasRoom() && a.applyUpdate(u, m.timeOf(u)) {
			report.Applied++
		} else {
			report.Ignored++
		}
	}
	return report
}

// applyUpdate takes one that was made at some Unix time, unless it matches nothing.
func (a *applier) applyUpdate(u *realtime.TripUpdate, at int64) (applied bool) {
	for i := range u.StopTimeUpdate {
		if !u.StopTimeUpdate[i].ScheduleRelationship.IsKnown() {
			return false
		}
	}
	if u.Trip.ScheduleRelationship == realtime.Duplicated {
		return a.addCopy(u, at)
	}
	if planned, found := a.findRun(u.Trip, at); found {
		return a.applyToPlanned(u, planned)
	}
	return a.applyToExtra(u)
}

func (a *applier) applyToPlanned(u *realtime.TripUpdate, planned Run) (applied bool) {
	switch u.Trip.ScheduleRelationship {
	case realtime.Scheduled, realtime.Added, realtime.New, realtime.Unscheduled:
		a.retime(&planned, u)
		planned.provide(u.Vehicle)
	case realtime.Cancelled:
		planned.Status = Cancelled
	case realtime.Deleted:
		planned.Status = Removed
	case realtime.Replacement:
		return a.replace(planned, u)
	default:
		return false
	}
	a.withdraw(replacementOf(planned))
	a.put(planned)
	return true
}

// applyToExtra takes an update of a run that is not in the timetable.
func (a *applier) applyToExtra(u *realtime.TripUpdate) (applied bool) {
	switch u.Trip.ScheduleRelationship {
	case realtime.Added, realtime.New, realtime.Unscheduled:
		return a.addExtra(u)
	case realtime.Cancelled, realtime.Deleted:
		return a.withdraw(a.extraID(u.Trip))
	default:
		return false
	}
}

// provide lets what an update says of a run's vehicle overrule the timetable.
func (r *Run) provide(vehicle realtime.Vehicle) {
	wheelchair := r.Provisions.Wheelchair()
	switch vehicle.WheelchairAccessible {
	case realtime.WheelchairUnknown:
		wheelchair = table.Unknown
	case realtime.WheelchairAccessible:
		wheelchair = table.Provided
	case realtime.WheelchairInaccessible:
		wheelchair = table.NotProvided
	}
	r.Provisions = table.ProvisionsOf(wheelchair, r.Provisions.Bikes())
}

// put adds a run to the layer, in the place of any that has its id.
func (a *applier) put(run Run) {
	l := a.layer
	a.calls += int64(len(run.Calls))
	i, known := l.byID[run.ID]
	if !known {
		i, l.Runs = RunIndex(len(l.Runs)), append(l.Runs, Run{})
		l.byID[run.ID] = i
	}
	l.Runs[i] = run
}

// withdraw takes back an extra run that an earlier update has added, and reports whether there was one.
func (a *applier) withdraw(id table.RunID) bool {
	i, known := a.layer.byID[id]
	if known {
		a.layer.Runs[i].Status = Removed
	}
	return known
}

// feedOf returns the feed that knows most of a message's ids, or None if none knows any.
func (x *Index) feedOf(m Message) table.FeedIndex {
	if len(x.Feeds) == 1 {
		return 0
	}
	known := x.countIDs(m.Message)
	most := slices.Max(known)
	switch {
	case m.Feed != table.None && known[m.Feed] == most:
		return m.Feed
	case most == 0:
		return table.None
	}
	return table.FeedIndex(slices.Index(known, most))
}

// countIDs returns, by feed, how many of a message's ids it has.
func (x *Index) countIDs(m *realtime.Message) []int {
	known := make([]int, len(x.Feeds))
	countTrip := func(trip realtime.Trip) {
		x.trips.count(known, trip.TripID)
		if alike := x.tripsWithStemOf(trip.TripID); len(alike) > 0 {
			known[x.feedOfTrip(alike[0])]++
		}
		x.routes.count(known, trip.RouteID)
	}
	for u := range updatesOf(m) {
		countTrip(u.Trip)
		for i := range u.StopTimeUpdate {
			x.nodes.count(known, u.StopTimeUpdate[i].StopID)
		}
	}
	for alert := range alertsOf(m) {
		for _, s := range alert.InformedEntity {
			countTrip(s.Trip)
			x.routes.count(known, s.RouteID)
			x.nodes.count(known, s.StopID)
			for feed := range x.agencies[idOf(s.AgencyID)] {
				known[feed]++
			}
		}
	}
	return known
}
