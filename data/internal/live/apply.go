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

// Message is a GTFS-Realtime message, together with what its source knows about it.
type Message struct {
	*realtime.Message
	Source  string // for the Report
	Fetched int64
	// Feed is the feed that the message is meant for, or None. Another feed is used if it knows more of the ids.
	Feed     table.FeedIndex
	Language string // the preferred language for the alerts
}

// AsOf returns the Unix time of a message as a whole: the time in its header, else the time of its newest update, else
// the time when it was fetched.
func AsOf(m *realtime.Message, fetched int64) int64 {
	if at := headerTime(m); at != 0 {
		return at
	}
	var newest int64
	for u := range updatesOf(m) {
		newest = max(newest, u.Timestamp.Moment())
	}
	return cmp.Or(newest, fetched)
}

// headerTime returns the Unix time in the header of a message, or 0.
func headerTime(m *realtime.Message) int64 {
	if m.Header == nil {
		return 0
	}
	return m.Header.Timestamp.Moment()
}

// timeOf returns the Unix time of an update: the header's timestamp, else the update's, else when m was fetched.
func (m Message) timeOf(u *realtime.TripUpdate) int64 {
	return cmp.Or(headerTime(m.Message), u.Timestamp.Moment(), m.Fetched)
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

// Apply returns the layer that the messages make. Where two messages update the same run, the later message wins.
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
	a.passOnDelays()
	l.summarise()
	return l
}

// applier is the state of building a Layer from messages.
type applier struct {
	*Index
	layer *Layer
	calls int64 // counts against limits.LiveCalls

	closures []closure // applied after all trip updates

	// These fields describe the current feed.
	feed       table.FeedIndex
	zone       *time.Location
	starts     map[table.Day]int64 // caches startOf
	stopPrefix string

	// These buffers are reused for each run, and are indexed by call.
	updates          []*realtime.StopUpdate
	asPlanned, times []moments
}

// useFeed makes feed, which may be None, the current feed.
func (a *applier) useFeed(feed table.FeedIndex) {
	if feed != a.feed && feed != table.None {
		a.zone, a.starts, a.stopPrefix = a.zones.OfFeed(feed), map[table.Day]int64{}, a.stopPrefixOf(feed)
	}
	a.feed = feed
}

// hasRoom reports whether the layer can take another run within limits.LiveCalls.
func (a *applier) hasRoom() bool { return limits.LiveCalls.Check(a.calls) == nil }

func (a *applier) applyMessage(m Message) Report {
	a.useFeed(a.feedOf(m))
	asOf := AsOf(m.Message, m.Fetched)
	report := Report{Source: m.Source, AsOf: time.Unix(asOf, 0).In(a.zones.OfFeed(max(0, a.feed)))}
	if a.feed != table.None {
		report.Feed, report.Alerts = a.Feeds[a.feed].Name, a.addAlerts(m, asOf)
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

// applyUpdate applies a trip update that was made at the Unix time at. It returns false if the update is ignored.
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
		planned.applyWheelchair(u.Vehicle)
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

// applyToExtra applies an update about an extra run: a run that is not in the timetable.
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

// applyWheelchair lets an update's wheelchair_accessible overrule what the timetable says of the run.
func (r *Run) applyWheelchair(vehicle realtime.Vehicle) {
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

// put adds a run to the layer, replacing any run with the same id.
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

// withdraw removes an extra run that an earlier update added, and reports whether there was such a run.
func (a *applier) withdraw(id table.RunID) bool {
	i, known := a.layer.byID[id]
	if known {
		a.layer.Runs[i].Status = Removed
	}
	return known
}

// feedOf returns the feed that knows most of a message's ids, with m.Feed winning ties, or None if no feed fits.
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

// countIDs returns, for each feed, how many of the message's ids the feed knows.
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
