package table

// TransferKind is what a row of transfers.txt says of a change.
type TransferKind int32

// The kinds of transfer. All but Forbidden allow a change at any distance.
const (
	Recommended TransferKind = iota // takes its walk
	Timed                           // takes no time
	Minimum                         // takes Transfer.Least
	Forbidden                       // is not possible
)

// Transfer is a rule for changing from one vehicle to another.
type Transfer struct {
	From, To Side
	Kind     TransferKind
	Least    Seconds
}

// Side is the vehicles that a transfer binds at one end of a change: the vehicles at a node, perhaps only of
// one route or only of one trip.
type Side struct {
	Node  Node
	Route RouteIndex // or None; always None if Trip is set
	Trip  TripIndex  // or None
}

// AllAt returns the side of every vehicle at a node.
func AllAt(n Node) Side { return Side{n, None, None} }

// Holds reports whether a node is a given stop, or that stop's station.
func (t *Table) Holds(n Node, stop StopIndex) bool {
	if station, ok := n.Station(); ok {
		return t.Stops[stop].Station == station
	}
	return StopIndex(n) == stop
}

// Link says that riders may stay seated from the end of one trip into the start of another. On which
// days they may, and into which run, depends on the calendars.
type Link struct {
	From, To TripIndex
	// Stated is set for a link from transfers.txt. Otherwise the trips share a block, and
	// BlockRuns[FromBetween:ToBetween] are the block's runs that may lie between the two trips.
	Stated                 bool
	FromBetween, ToBetween int32
}

// LiesBetween reports whether a run lies wholly between two others, in time.
func (r *Run) LiesBetween(a, b *Run) bool {
	return r != a && r != b && r.Start >= a.End && r.End <= b.Start
}

// LongestStatedWait is the most time between the two runs of a stated link.
const LongestStatedWait Seconds = 3 * 60 * 60

// LinksFrom returns the links out of a trip.
func (t *Table) LinksFrom(trip TripIndex) []Link {
	return equalRange(t.Links, trip, func(l Link) TripIndex { return l.From })
}

// Override says at which platform a call is made on the days of a service. It is for display only.
type Override struct {
	Trip    TripIndex
	Call    int32
	Service ServiceIndex
	Stop    StopIndex
}

// PlatformOf returns the stop at which a trip makes one of its calls on a day, if the feed overrides the stop.
func (t *Table) PlatformOf(trip TripIndex, call int, day Day) (StopIndex, bool) {
	for _, o := range equalRange(t.Overrides, trip, func(o Override) TripIndex { return o.Trip }) {
		if int(o.Call) == call && t.RunsOn(o.Service, day) {
			return o.Stop, true
		}
	}
	return None, false
}
