// Package live is the one home of the rules of live times, which docs/live.md words. It turns messages into a
// Layer over the timetable: the runs that they change or add, and their alerts. The timetable stays as it is.
package live

import (
	"cmp"
	"slices"
	"sort"

	"perron/data/internal/table"
)

// Layer is what some messages make of a table. It never changes.
type Layer struct {
	Table *table.Table
	// Runs take the place of those of the timetable that have their ids.
	Runs    []Run
	Reports []Report // by message
	// NeedsOpenGraph is set if the usual graph may not hold for the runs: see settle.Open.
	NeedsOpenGraph bool

	byID    map[table.RunID]RunIndex
	changed []uint64 // a bit for each of the table's runs that has a Run on some day
	spans   []span   // in which any run is under way, or would have been: sorted, and apart
	served  map[table.StopIndex]bool
	modes   table.Modes
	alerts  []*alert
	index   *Index
}

// RunIndex refers to one of a layer's Runs.
type RunIndex int32

// Status says whether a run runs.
type Status uint8

// A run that is Removed, unlike one that is Cancelled, is not shown on a board.
const (
	Running Status = iota
	Cancelled
	Removed
)

// Run is a run of which there is news.
type Run struct {
	ID     table.RunID
	Status Status
	Identity
	// LooksLike is its Route or, if it has none, one of its mode.
	LooksLike table.RouteIndex

	// The rest is only for one that is Running.
	Start int64 // the Unix time of its first departure
	Calls []table.Call
	Times []table.Times
	News  []News // by call
	// Curtailed is set if it lets nobody on, or nobody off, at a call where the timetable does.
	Curtailed  bool
	Provisions table.Provisions
}

// Identity is all by which a message may name a run.
type Identity struct {
	Feed table.FeedIndex
	// Route is None for an extra run that names none.
	Route     table.RouteIndex
	Direction int8 // or None
	// TripID is only for an extra run. The others have that of their trip.
	TripID string
	// Like is the run of the timetable that it is, copies or replaces; or None.
	Like table.RunIndex
	// Day is its service day, if it is like one.
	Day table.Day
}

// News is what a run has for a call, beside its live times.
type News struct {
	Scheduled table.Times     // counted from the run's Start
	Platform  table.StopIndex // where the call is made, if that is not as planned; or None
	// Predicted is set if the message says when the run is there, if only that it is on time.
	Predicted, Skipped bool
}

// End returns the Unix time of a run's last arrival.
func (r *Run) End() int64 { return r.Start + int64(r.Times[len(r.Times)-1].Arrive) }

// IsExtra reports whether a run is not in the timetable.
func (r *Run) IsExtra() bool {
	planned, _ := table.PlanOf(r.ID)
	return planned == table.None
}

// Report says what came of a message.
type Report struct {
	Feed             table.FeedIndex // or None, if no feed knows any of its ids
	AsOf             int64
	Applied, Ignored int // of its trip updates
	Alerts           int
	Positions        int // of vehicles, which are not read
}

// Find returns the run with some id, if there is news of it.
func (l *Layer) Find(id table.RunID) (RunIndex, bool) {
	if planned, _ := table.PlanOf(id); planned != table.None && l.changed[planned/64]>>(planned%64)&1 == 0 {
		return 0, false
	}
	i, ok := l.byID[id]
	return i, ok
}

// span is the time from one Unix time to another, both included.
type span struct{ from, to int64 }

// Touches reports whether the runs differ from the timetable's at any time between two Unix times.
func (l *Layer) Touches(from, to int64) bool {
	i := sort.Search(len(l.spans), func(i int) bool { return l.spans[i].to >= from })
	return i < len(l.spans) && l.spans[i].from <= to
}

// Serves reports whether an extra run calls at a stop.
func (l *Layer) Serves(stop table.StopIndex) bool { return l.served[stop] }

// Modes returns those of the extra runs.
func (l *Layer) Modes() table.Modes { return l.modes }

// summarise works out, once all runs are in, what the searches ask of them as a whole.
func (l *Layer) summarise(x *Index) {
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
		l.NeedsOpenGraph = l.NeedsOpenGraph || !x.isSettledFor(run)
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
