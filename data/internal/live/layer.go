// Package live applies the rules of live times, which docs/live.md describes. It turns messages into a Layer over the
// timetable: the runs that they change or add, and their alerts. The timetable itself is not changed.
package live

import (
	"cmp"
	"slices"
	"sort"
	"time"

	"perron/data/internal/table"
)

// Layer holds the changes that live messages make to a table. It is immutable.
type Layer struct {
	Table *table.Table
	// Runs are the changed and the extra runs. A changed run replaces the timetable's run with the same ID.
	Runs    []Run
	Reports []Report // by message
	// NeedsOpenGraph is set if the usual graph of changes may be wrong for some of the Runs: see settle.Open.
	NeedsOpenGraph bool

	byID    map[table.RunID]RunIndex
	changed []uint64 // a bit for each run of the table, set if Runs has that run on any day
	spans   []span   // when any of the Runs is under way or was planned to be: sorted and disjoint
	served  map[table.StopIndex]bool
	modes   table.Modes
	alerts  []*alert
	index   *Index
}

// RunIndex refers to one of a layer's Runs.
type RunIndex int32

// Status says whether a run operates.
type Status uint8

// The statuses. A departure board shows a Cancelled run, but not a Removed run.
const (
	Running Status = iota
	Cancelled
	Removed
)

// Run is a run that live messages have changed, cancelled or added.
type Run struct {
	ID     table.RunID
	Status Status
	Identity
	// LooksLike is the route by which the run is shown: its Route, or else a route of the feed's commonest mode.
	LooksLike table.RouteIndex

	// The fields from here on are valid only if the Status is Running.
	Start int64 // the Unix time of the run's first departure
	Calls []table.Call
	Times []table.Times
	News  []News // by call
	// Curtailed is set if an update forbids getting on or off at a call where the timetable allows it.
	Curtailed  bool
	Provisions table.Provisions
}

// Identity holds everything by which a message may name a run.
type Identity struct {
	Feed table.FeedIndex
	// Route is None for an extra run whose update names no route.
	Route     table.RouteIndex
	Direction int8 // the direction_id, or None
	// TripID is set only for an extra run. A run of the timetable has its id in its trip.
	TripID string
	// Like is the run of the timetable that this run is, copies or replaces; or None.
	Like table.RunIndex
	// Day is the service day of the run Like, if that is not None.
	Day table.Day
}

// News is what messages say about one call of a run, apart from the call's live times.
type News struct {
	Scheduled table.Times     // counted from the run's Start
	Platform  table.StopIndex // the stop to which the call has moved, or None
	// Predicted is set if a message gives a time for the call, even if that only says that the run is on time.
	Predicted, Skipped bool
}

// End returns the Unix time of a run's last arrival.
func (r *Run) End() int64 { return r.Start + int64(r.Times[len(r.Times)-1].Arrive) }

// IsExtra reports whether a run is not in the timetable.
func (r *Run) IsExtra() bool {
	planned, _ := table.PlanOf(r.ID)
	return planned == table.None
}

// Report says what came of one message. Its fields are explained at data.Report.
type Report struct {
	Source, Feed                        string
	AsOf                                time.Time
	Applied, Ignored, Alerts, Positions int
}

// Find returns the index in Runs of the run with the given id, if the layer has that run.
func (l *Layer) Find(id table.RunID) (RunIndex, bool) {
	if planned, _ := table.PlanOf(id); planned != table.None && l.changed[planned/64]>>(planned%64)&1 == 0 {
		return 0, false
	}
	i, ok := l.byID[id]
	return i, ok
}

// span is the time from one Unix time to another, both included.
type span struct{ from, to int64 }

// Touches reports whether the layer changes any run that is under way between two Unix times.
func (l *Layer) Touches(from, to int64) bool {
	i := sort.Search(len(l.spans), func(i int) bool { return l.spans[i].to >= from })
	return i < len(l.spans) && l.spans[i].from <= to
}

// Serves reports whether an extra run calls at a stop.
func (l *Layer) Serves(stop table.StopIndex) bool { return l.served[stop] }

// Modes returns the modes of the extra runs.
func (l *Layer) Modes() table.Modes { return l.modes }

// summarise fills in the fields that describe the runs as a whole. It must run after the last run is added.
func (l *Layer) summarise() {
	var spans []span
	for i := range l.Runs {
		run := &l.Runs[i]
		if planned, start := table.PlanOf(run.ID); planned != table.None {
			l.changed[planned/64] |= 1 << (planned % 64)
			spans = append(spans, span{start, start + int64(l.Table.Runs[planned].End-l.Table.Runs[planned].Start)})
		}
		if run.Status != Running {
			continue
		}
		spans = append(spans, span{run.Start, run.End()})
		l.NeedsOpenGraph = l.NeedsOpenGraph || !l.index.isSettledFor(run)
		if run.IsExtra() {
			l.modes = l.modes.With(l.Table.Routes[run.LooksLike].Mode)
			for _, call := range run.Calls {
				l.served[call.Stop] = l.served[call.Stop] || call.Board || call.Alight
			}
		}
	}
	l.spans = merged(spans)
}

func merged(spans []span) (apart []span) {
	slices.SortFunc(spans, func(a, b span) int { return cmp.Compare(a.from, b.from) })
	for _, s := range spans {
		if last := len(apart) - 1; last >= 0 && s.from <= apart[last].to {
			apart[last].to = max(apart[last].to, s.to)
		} else {
			apart = append(apart, s)
		}
	}
	return apart
}
