package settle

import (
	"context"
	"iter"
	"slices"

	"perron/data/internal/table"
)

// visit is the calls of one trip at one stop, on one side, where some rule names that trip.
type visit struct {
	stop   table.StopIndex
	number int               // among the visits of its side
	at     table.Seconds     // in the service day, or varies
	rules  []*table.Transfer // the rules that name this trip and no other
	// class is nil for the plain class.
	class      *class
	classified bool
	next       *visit // of the same trip and side

	paired // of a visit that a rule names together with another
}

// varies is the time of a visit that happens more than once a day.
const varies table.Seconds = -1

// side is the arrivals, or the departures.
type side struct {
	*table.Table
	runs   []tripRuns
	boards bool

	routesAt map[table.Side]bool // what the rules name
	routes   []bool              // by route: some rule names it
	visits   []*visit            // by trip: its first visit, or nil
	named    int                 // how many visits there are

	classes   map[classKey]*class
	classesAt [][]*class // by stop, without the plain class
	pairedAt  [][]*visit // by stop
}

func newSide(t *table.Table, runs []tripRuns, boards bool) side {
	return side{
		Table: t, runs: runs, boards: boards, routesAt: map[table.Side]bool{}, routes: make([]bool, len(t.Routes)), visits: make([]*visit, len(t.Trips)),
		classes: map[classKey]*class{}, classesAt: make([][]*class, len(t.Stops)), pairedAt: make([][]*visit, len(t.Stops)),
	}
}

// serves reports whether riders may use this side of a call.
func (d *side) serves(call table.Call) bool {
	return d.boards && call.Board || !d.boards && call.Alight
}

// name notes what one side of a rule names. If that side names a trip, name returns the visits that the rule binds.
func (d *side) name(named table.Side) (visits []*visit) {
	if named.Route != table.None {
		d.routesAt[named], d.routes[named.Route] = true, true
	}
	if named.Trip == table.None {
		return nil
	}
	calls, times := d.CallsOf(&d.Trips[named.Trip])
	for i, call := range calls {
		if !d.Holds(named.Node, call.Stop) || !d.serves(call) {
			continue
		}
		v, at := d.visit(named.Trip, call.Stop), d.timeOf(named.Trip, times[i])
		if v == nil {
			v = &visit{stop: call.Stop, number: d.named, at: at, next: d.visits[named.Trip]}
			d.visits[named.Trip] = v
			d.named++
		} else if v.at != at {
			v.at = varies
		}
		visits = append(visits, v)
	}
	return visits
}

func (d *side) timeOf(trip table.TripIndex, times table.Times) table.Seconds {
	switch runs := d.runs[trip]; {
	case runs.count > 1:
		return varies
	case d.boards:
		return runs.start + times.Depart
	default:
		return runs.start + times.Arrive
	}
}

// visit returns the visit of a trip at a stop, or nil.
func (d *side) visit(trip table.TripIndex, stop table.StopIndex) *visit {
	v := d.visits[trip]
	for v != nil && v.stop != stop {
		v = v.next
	}
	return v
}

// readRules finds the routes and the visits that the rules name.
func (s *settler) readRules(ctx context.Context) error {
	for i := range s.Transfers {
		rule := &s.Transfers[i]
		from, to := s.arrivals.name(rule.From), s.departures.name(rule.To)
		if rule.From.Trip != table.None && rule.To.Trip != table.None {
			if err := s.addPairs(ctx, rule, from, to); err != nil {
				return err
			}
			continue
		}
		s.noteBounds(rule)
		for _, v := range slices.Concat(from, to) {
			v.rules = append(v.rules, rule)
		}
	}
	return nil
}

// namedCall is one side of a call that some rule names, by its route or its trip.
type namedCall struct {
	side  *side
	hop   int // the hop that starts or ends at the call
	stop  table.StopIndex
	route table.RouteIndex // or None
	visit *visit           // or nil
}

// namedCalls yields the named calls of a trip, hop by hop.
func (s *settler) namedCalls(index table.TripIndex) iter.Seq[namedCall] {
	return func(yield func(namedCall) bool) {
		trip := &s.Trips[index]
		if !s.arrivals.mayName(index) && !s.departures.mayName(index) {
			return
		}
		calls, _ := s.CallsOf(trip)
		for hop := range len(calls) - 1 {
			if c, named := s.departures.namedCall(index, hop, calls[hop]); named && !yield(c) {
				return
			}
			if c, named := s.arrivals.namedCall(index, hop, calls[hop+1]); named && !yield(c) {
				return
			}
		}
	}
}

func (d *side) mayName(trip table.TripIndex) bool {
	return d.visits[trip] != nil || d.routes[d.Trips[trip].Route]
}

func (d *side) namedCall(trip table.TripIndex, hop int, call table.Call) (c namedCall, named bool) {
	c = namedCall{side: d, hop: hop, stop: call.Stop, route: table.None}
	if !d.serves(call) {
		return c, false
	}
	c.visit = d.visit(trip, call.Stop)
	if route := d.Trips[trip].Route; d.routes[route] {
		for _, node := range nodesOf(d.Table, call.Stop) {
			if d.routesAt[table.Side{Node: node, Route: route, Trip: table.None}] {
				c.route = route
			}
		}
	}
	return c, c.visit != nil || c.route != table.None
}

// nodesOf returns the nodes by which a rule may name a stop.
func nodesOf(t *table.Table, stop table.StopIndex) []table.Node {
	if station := t.Stops[stop].Station; station != table.None {
		return []table.Node{table.Node(stop), station.Node()}
	}
	return []table.Node{table.Node(stop)}
}
