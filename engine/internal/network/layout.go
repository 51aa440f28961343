package network

import (
	"slices"

	"perron/data"
	"perron/data/graph"
)

// hourBuilder holds the room in which hours are laid out. It first lists the connections run after run,
// and then sorts them into blocks.
type hourBuilder struct {
	*graph.Graph
	nowhere Stop
	key     hourKey
	runs    []hourRun
	ports   []graph.Port // of the run in hand

	// These have an entry for each connection, run after run.
	connections []Connection
	details     []Detail
	buckets     []bucket

	regions [bucketsPerHour]Regions // near the connections of each bucket
}

// hourRun is a run that is under way in the hour.
type hourRun struct {
	graph.Run
	schedule data.Schedule
}

func (b *hourBuilder) build(key hourKey) *hour {
	g := key.graph
	b.Graph, b.nowhere, b.key = g, nowhereIn(g), key
	b.connections, b.details, b.buckets = b.connections[:0], b.details[:0], b.buckets[:0]
	clear(b.regions[:])
	from, to := key.span()
	zero := from
	if key.mirrored {
		zero = to
	}
	// Listed first, the schedules are waited for together: they are seldom in the cache.
	b.runs = b.runs[:0]
	for index, start := range g.RunsBetween(from, to) {
		if key.filter == nil || g.Admits(key.filter, index) {
			b.runs = append(b.runs, hourRun{Run: graph.Run{Index: index, Start: start}})
		}
	}
	for i := range b.runs {
		b.runs[i].schedule = g.Schedule(b.runs[i].Index)
	}
	for i := range b.runs {
		if run := &b.runs[i]; !key.without.Has(run.schedule.Mode) {
			b.addRun(run.Run, Time(run.Start-zero), &run.schedule)
		}
	}
	return b.sorted()
}

// addRun lists the connections of a run that starts at some time of the unmirrored hour.
func (b *hourBuilder) addRun(run graph.Run, start Time, s *data.Schedule) {
	b.ports = b.AppendPorts(b.ports[:0], run)
	b.makeRoom(len(s.Calls) + len(b.ports))
	first := len(b.connections)
	for hop := range len(s.Calls) - 1 {
		depart, arrive := start+s.Times[hop].Depart, start+s.Times[hop+1].Arrive
		second := depart
		if b.key.mirrored {
			second = -arrive
		}
		if depart >= HourLength {
			break
		}
		if second < 0 || second >= HourLength {
			continue
		}
		c := Connection{b.nowhere, b.nowhere, run.Index, uint32(second)<<durationBits | uint32(min(arrive-depart, longestHop))}
		if from := &s.Calls[hop]; from.Board {
			c.From = Stop(from.Stop)
		}
		if to := &s.Calls[hop+1]; to.Alight {
			c.To = Stop(to.Stop)
		}
		detail := Detail{Call: uint16(hop), Mode: s.Mode}
		if len(b.ports) == 0 {
			b.add(c, detail)
		} else {
			b.addWithPorts(c, detail)
		}
	}
	if b.key.filter != nil {
		b.closeStops(b.connections[first:])
	}
	if b.key.mirrored {
		mirror(b.connections[first:], b.details[first:])
	}
	b.findBuckets(first, s)
}

func (b *hourBuilder) makeRoom(more int) {
	if need := len(b.connections) + more; need > cap(b.connections) {
		b.connections = append(Large[Connection](4 * need)[:0], b.connections...)
		b.details = append(Large[Detail](4 * need)[:0], b.details...)
		b.buckets = append(Large[bucket](4 * need)[:0], b.buckets...)
	}
}

func (b *hourBuilder) add(c Connection, d Detail) {
	b.connections = append(b.connections, c)
	b.details = append(b.details, d)
}

// addWithPorts adds a hop between the inner stops that its ports give it. Each extra port becomes a
// connection of its own: before the hop for boarding, and after it for alighting.
func (b *hourBuilder) addWithPorts(hop Connection, d Detail) {
	ports := b.portsOf(d.Call)
	extra := Detail{Call: d.Call, Mode: d.Mode, Extra: true}
	for _, port := range ports {
		switch {
		case port.Boards && port.Extra:
			b.add(Connection{port.Stop, b.nowhere, hop.Run, hop.times}, extra)
		case port.Boards:
			hop.From = port.Stop
		case !port.Extra:
			hop.To = port.Stop
		}
	}
	b.add(hop, d)
	for _, port := range ports {
		if !port.Boards && port.Extra {
			b.add(Connection{b.nowhere, port.Stop, hop.Run, hop.times}, extra)
		}
	}
}

// portsOf returns those of the run's ports that belong to a hop.
func (b *hourBuilder) portsOf(hop uint16) []graph.Port {
	from, to := EqualRange(b.ports, hop, func(p *graph.Port) uint16 { return p.Hop })
	return b.ports[from:to]
}

// closeStops lets nobody on or off some connections where the filter says so. Riders may still stay seated.
func (b *hourBuilder) closeStops(connections []Connection) {
	unlessClosed := func(stop Stop) Stop {
		if stop != b.nowhere && b.key.filter.Closes(b.Positions()[stop]) && !b.IsSeat(stop) {
			return b.nowhere
		}
		return stop
	}
	for i := range connections {
		c := &connections[i]
		c.From, c.To = unlessClosed(c.From), unlessClosed(c.To)
	}
}

// mirror makes a run go backwards.
func mirror(connections []Connection, details []Detail) {
	slices.Reverse(connections)
	slices.Reverse(details)
	for i := range connections {
		c := &connections[i]
		c.From, c.To = c.To, c.From
	}
}
