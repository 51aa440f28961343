package settle

import (
	"context"

	"perron/data/internal/mapped"
	"perron/data/internal/table"
)

// class is the vehicles that arrive at a stop, or that leave it, and that no rule tells apart unless it
// names both trips. The plain class, which no rule names, has the stop's own index.
type class struct {
	stop  table.StopIndex
	inner table.InnerStop
	route table.RouteIndex  // or None, if no rule names theirs here
	rules []*table.Transfer // those that name one of its trips: each other trip has the like

	shield // of a class whose trips are held back by pairs
}

type classKey struct {
	stop     table.StopIndex
	route    table.RouteIndex
	rules    string
	shielded bool
}

// classify gives each named call its class.
func (s *settler) classify(ctx context.Context) error {
	for trip := range table.TripIndex(len(s.Trips)) {
		for call := range s.namedCalls(trip) {
			class := call.class()
			if v := call.visit; v != nil && !v.classified {
				v.class, v.classified = class, true
				if v.isPaired {
					call.side.pairedAt[v.stop] = append(call.side.pairedAt[v.stop], v)
				}
			}
		}
	}
	if s.isOpen {
		s.classifyAnyRun()
	}
	return ctx.Err()
}

// class returns that of a call, which it makes if need be. For the plain one it returns nil.
func (call namedCall) class() *class {
	key, d := classKey{stop: call.stop, route: call.route}, call.side
	var rules []*table.Transfer
	if v := call.visit; v != nil && v.classified {
		return v.class
	} else if v != nil {
		rules = v.rules
		key.rules, key.shielded = apartFromTrips(rules), v.shielded
	}
	if key == (classKey{stop: call.stop, route: table.None}) {
		return nil
	}
	c := d.classes[key]
	if c == nil {
		c = &class{stop: call.stop, route: call.route, rules: rules}
		d.classes[key] = c
		d.classesAt[call.stop] = append(d.classesAt[call.stop], c)
	}
	return c
}

// apartFromTrips returns a text that is the same for rules that differ only in the trip that they name.
func apartFromTrips(rules []*table.Transfer) string {
	var alike []table.Transfer
	for _, rule := range rules {
		like := *rule
		like.From.Trip, like.To.Trip = table.None, table.None
		alike = append(alike, like)
	}
	return string(mapped.Bytes(alike))
}
