package settle

import "perron/data/internal/table"

// changer works out the changes from one class of arrivals after another.
type changer struct {
	*settler
	boards, alights []bool // by stop: some call lets riders on there, or off
	// bindings has, by the node that they lead from, the rules that name no arriving trip.
	bindings map[table.Node][]binding

	source     *class
	candidates []candidate
	slots      []int32 // by inner stop: its index in candidates, if it is a candidate
	edges      []table.Edge
}

// binding is a rule and, if the rule names a departing trip, that trip's class.
type binding struct {
	rule  *table.Transfer
	class *class
}

// candidate is a class that one may be able to change to, with the verdict that decides so far.
type candidate struct {
	inner table.InnerStop
	walk  table.Move
	verdict
}

func newChanger(s *settler) *changer {
	c := &changer{settler: s, bindings: map[table.Node][]binding{}, slots: make([]int32, len(s.graph.StopOf))}
	c.boards, c.alights = s.serving()
	bind := func(rule *table.Transfer, to *class) {
		c.bindings[rule.From.Node] = append(c.bindings[rule.From.Node], binding{rule, to})
	}
	for i := range s.Transfers {
		if rule := &s.Transfers[i]; rule.From.Trip == table.None && rule.To.Trip == table.None {
			bind(rule, nil)
		}
	}
	for _, classes := range s.departures.classesAt {
		for _, class := range classes {
			for _, rule := range class.rules {
				bind(rule, class)
			}
		}
	}
	return c
}

// from returns the edges of a class of arrivals. They are valid until the next call.
func (c *changer) from(source *class) []table.Edge {
	if !c.alights[source.stop] {
		return nil
	}
	c.source, c.candidates, c.edges = source, c.candidates[:0], c.edges[:0]
	c.addUnruled(source.stop, table.Move{})
	for _, path := range c.graph.Footpaths.Of(source.stop) {
		c.addUnruled(path.Stop, path.Walk)
	}
	for _, node := range nodesOf(c.Table, source.stop) {
		for _, b := range c.bindings[node] {
			c.apply(b)
		}
	}
	for _, rule := range source.rules {
		c.apply(binding{rule: rule})
	}
	for _, to := range c.candidates {
		edge := to.edge(to.inner, to.walk)
		if to.takes != impossible && c.boards[c.graph.StopOf[to.inner]] && !source.withholds(edge) {
			c.edges = append(c.edges, edge)
		}
	}
	return c.edges
}

// addUnruled adds all classes of a stop that is a walk away.
func (c *changer) addUnruled(stop table.StopIndex, walk table.Move) {
	c.add(candidate{table.InnerStop(stop), walk, c.unruled(walk)})
	for _, class := range c.departures.classesAt[stop] {
		c.add(candidate{class.inner, walk, c.unruled(walk)})
	}
}

func (c *changer) add(to candidate) {
	c.slots[to.inner] = int32(len(c.candidates))
	c.candidates = append(c.candidates, to)
	c.count(to.inner)
}

// count counts one step of work on a change. Changes between plain classes are free, since the limit on footpaths
// bounds them.
func (c *changer) count(to table.InnerStop) {
	if int(max(c.source.inner, to)) >= len(c.Stops) {
		c.steps++
	}
}

// apply lets a rule judge the changes that it binds.
func (c *changer) apply(b binding) {
	from, to := b.rule.From, b.rule.To
	switch {
	case from.Route != table.None && from.Route != c.source.route:
		c.count(c.source.inner)
	case b.class != nil:
		c.judge(b.rule, b.class.inner)
	default:
		for _, stop := range c.StopsOf(to.Node) {
			if to.Route == table.None {
				c.judge(b.rule, table.InnerStop(stop))
			}
			for _, class := range c.departures.classesAt[stop] {
				if to.Route == table.None || to.Route == class.route {
					c.judge(b.rule, class.inner)
				} else {
					c.count(class.inner)
				}
			}
		}
	}
}

func (c *changer) judge(rule *table.Transfer, inner table.InnerStop) {
	if slot := int(c.slots[inner]); slot < len(c.candidates) && c.candidates[slot].inner == inner {
		c.count(inner)
	} else { // the inner stop lies beyond the radius
		c.add(candidate{inner: inner, walk: c.walkBetween(c.source.stop, c.graph.StopOf[inner])})
	}
	to := &c.candidates[c.slots[inner]]
	if v := c.verdictOf(rule, to.walk); v.compare(to.verdict) > 0 {
		to.verdict = v
	}
}
