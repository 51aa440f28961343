package live

import (
	"slices"
	"sync"

	"perron/data/internal/table"
)

// Index finds the trips, routes and stops of a table by the ids in live messages. No search needs an Index, so it is
// built only when the first message arrives. It is safe for concurrent use.
type Index struct {
	*table.Table
	zones table.Zones

	trips  ids[table.TripIndex]
	routes ids[table.RouteIndex]
	nodes  ids[table.Node]
	runsOf table.Lists[table.TripIndex, table.RunIndex]
	// byStem and linksInto build their results when a message first needs them.
	byStem    func() map[string][]table.TripIndex
	linksInto func() table.Lists[table.TripIndex, table.Link]
	// agencies maps an agency_id, and then a feed, to one of that agency's routes.
	agencies map[string]map[table.FeedIndex]table.RouteIndex

	paired  map[table.TripIndex]bool  // the trips in transfer rules that name a trip on both sides
	ruled   map[table.RouteIndex]bool // the routes that any transfer rule names
	serving func() (boards, alights []bool)
	usual   func() []table.RouteIndex // by feed: a route of the feed's commonest mode
}

// NewIndex builds the Index of a table.
func NewIndex(t *table.Table, zones table.Zones) *Index {
	x := &Index{Table: t, zones: zones, paired: map[table.TripIndex]bool{}, ruled: map[table.RouteIndex]bool{}}
	x.trips = newIDs(t, 0, table.TripIndex(len(t.Trips)), func(i table.TripIndex) (table.TextIndex, table.FeedIndex) {
		return t.Trips[i].ID, x.feedOfTrip(i)
	})
	x.routes = newIDs(t, 0, table.RouteIndex(len(t.Routes)), func(i table.RouteIndex) (table.TextIndex, table.FeedIndex) {
		return t.Routes[i].ID, t.Routes[i].Feed
	})
	x.nodes = newIDs(t, -table.Node(len(t.Stations)), table.Node(len(t.Stops)), func(n table.Node) (table.TextIndex, table.FeedIndex) {
		return t.Identity(n).ID, t.Identity(n).Feed
	})
	x.runsOf = table.GroupFunc(len(t.Trips), t.Runs, func(i int, run *table.Run) (table.TripIndex, table.RunIndex) {
		return run.Trip, table.RunIndex(i)
	})
	x.agencies = agenciesOf(t)
	for _, rule := range t.Transfers {
		if rule.From.Trip != table.None && rule.To.Trip != table.None {
			x.paired[rule.From.Trip], x.paired[rule.To.Trip] = true, true
		}
		x.ruled[rule.From.Route], x.ruled[rule.To.Route] = true, true
	}
	delete(x.ruled, table.None)
	x.serving, x.usual = sync.OnceValues(t.Serving), sync.OnceValue(x.usualRoutes)
	x.byStem, x.linksInto = sync.OnceValue(x.groupByStem), sync.OnceValue(x.groupLinks)
	return x
}

func (x *Index) groupLinks() table.Lists[table.TripIndex, table.Link] {
	return table.GroupBy(len(x.Trips), x.Links, func(link table.Link) table.TripIndex { return link.To })
}

func (x *Index) feedOfTrip(trip table.TripIndex) table.FeedIndex {
	return x.Routes[x.Trips[trip].Route].Feed
}

func agenciesOf(t *table.Table) map[string]map[table.FeedIndex]table.RouteIndex {
	agencies := map[string]map[table.FeedIndex]table.RouteIndex{}
	for i, route := range t.Routes {
		id := t.Text(route.AgencyID)
		if agencies[id] == nil {
			agencies[id] = map[table.FeedIndex]table.RouteIndex{}
		}
		agencies[id][route.Feed] = table.RouteIndex(i)
	}
	delete(agencies, "")
	return agencies
}

// usualRoute returns a route of the mode that most of a feed's trips have.
func (x *Index) usualRoute(feed table.FeedIndex) table.RouteIndex { return x.usual()[feed] }

func (x *Index) usualRoutes() []table.RouteIndex {
	usual, trips := make([]table.RouteIndex, len(x.Feeds)), make([][table.Walk]int, len(x.Feeds))
	for i := range x.Trips {
		route := &x.Routes[x.Trips[i].Route]
		counts := &trips[route.Feed]
		if counts[route.Mode] == slices.Max(counts[:]) {
			usual[route.Feed] = x.Trips[i].Route
		}
		counts[route.Mode]++
	}
	return usual
}

// isSettledFor reports whether the timetable's usual graph of changes is valid for a live run: see settle.Open.
func (x *Index) isSettledFor(run *Run) bool {
	if !run.IsExtra() {
		return !x.paired[x.Runs[run.Like].Trip]
	}
	boards, alights := x.serving()
	isNew := func(call table.Call) bool {
		return call.Board && !boards[call.Stop] || call.Alight && !alights[call.Stop]
	}
	return !x.ruled[run.Route] && !slices.ContainsFunc(run.Calls, isNew)
}
