package settle

import (
	"context"

	"perron/data/internal/mapped"
	"perron/data/internal/table"
)

// class is the vehicles that arrive at a stop, or that leave it, and that no rule tells apart unless the rule
// names both trips. The plain class, which no rule names, has the stop's own index.
type class struct {
	stop  table.StopIndex
	inner table.InnerStop
	route table.RouteIndex  // or None, if no rule names the vehicles' route at this stop
	rules []*table.Transfer // the rules that name one of the class's trips; each other trip has rules like them

	restriction // of a class whose changes some pairs slow or forbid
}

type classKey struct {
	stop       table.StopIndex
	route      table.RouteIndex
	rules      string
	restricted bool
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

// class returns the class of a call, and makes that class if need be. For the plain class it returns nil.
func (call namedCall) class() *class {
	key, d := classKey{stop: call.stop, route: call.route}, call.side
	var rules []*table.Transfer
	if v := call.visit; v != nil && v.classified {
		return v.class
	} else if v != nil {
		rules = v.rules
		key.rules, key.restricted = apartFromTrips(rules), v.restricted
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
