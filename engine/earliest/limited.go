package earliest

import (
	"perron/data"
	"perron/data/graph"
	"perron/data/memory"
	"perron/engine/internal/network"
)

// limited is the forward scan for journeys of at most some rides. An early arrival no longer hides a later one
// with fewer rides, so a stop has a list of labels in place of each of its two.
//
// It keeps the times of a plain scan's labels too, as the earliest of those lists.
type limited struct {
	*forward
	most graph.Rides
	toGo network.RidesToGo

	alighted, waiting network.Fronts[network.Stop, graph.Rides]
	aboard            []graph.Rides // by run, if it is boarded: with how few rides
	before            map[data.RunIndex]graph.Rides
}

// countedRides is how far back from the destination the rides are counted at first. Beyond that the count takes in
// most of a country, and costs more than it saves.
const countedRides = 2

// start takes up a plain scan that stands at its origin.
func (l *limited) start(n *network.Network, f *forward) {
	v := f.view
	l.forward, l.most, l.toGo = f, v.MostRides, n.RidesToGo(v, min(v.MostRides, countedRides))
	l.alighted.Reset(v.Size(), l.most+1)
	l.waiting.Reset(v.Size(), l.most+1)
	if len(l.aboard) < v.NumRuns() {
		l.aboard, l.before = memory.Large[graph.Rides](v.NumRuns()), map[data.RunIndex]graph.Rides{}
	}
	for _, a := range v.Origins {
		l.waiting.Add(a.Stop, v.Start+a.Walk.Takes(), 0)
	}
}

// countAll counts as far back as the limit goes.
func (l *limited) countAll(n *network.Network) { l.toGo = n.RidesToGo(l.view, l.most) }

// mayArrive reports whether some lines may lead to the destination with so few rides.
func (l *limited) mayArrive() bool {
	for _, a := range l.view.Origins {
		if l.toGo.Boarding[a.Stop] <= l.most {
			return true
		}
	}
	return false
}

// scan returns the reachable connections of a block, as forward.scan does.
func (l *limited) scan(block network.Block) network.Block {
	clear(l.before)
	for {
		labels := l.waiting.Len()
		reachable := l.scanOnce(block)
		if !block.Instant || l.waiting.Len() == labels {
			return reachable
		}
		for run, rides := range l.before {
			if l.aboard[run] = rides; rides > l.most {
				l.boarded.Remove(run)
			}
		}
	}
}

func (l *limited) scanOnce(block network.Block) network.Block {
	l.parts = l.parts[:0]
	for _, part := range block.Near(l.regions) {
		l.parts = part.AppendWith(l.parts, l.scanPart(part, &block))
	}
	block.Parts = l.parts
	return block
}

func (l *limited) scanPart(part *network.Part, block *network.Block) (reachable uint64) {
	for i, c := range part.All() {
		if depart := c.Departure(block.Hour); l.ready[c.From] <= depart {
			l.board(c, depart, block.Instant)
		}
		if !l.boarded.Has(c.Run) {
			continue
		}
		reachable |= 1 << i
		if c.To == l.view.Nowhere {
			continue
		}
		l.regions |= l.view.Region(c.To) // for the run's next hops, even if nobody alights
		if rides := l.aboard[c.Run]; rides+l.toGo.Alighted[c.To] <= l.most {
			l.alight(c.To, c.Arrival(block.Hour), rides)
		}
	}
	return reachable
}

// board lets on those who wait for a connection with the fewest rides. In an instant block it first notes how
// things stood with the run.
func (l *limited) board(c *network.Connection, depart network.Time, instant bool) {
	rides, before := l.waiting.Least(c.From, depart)+graph.Rides(rideAt(l.view, c.From).rides()), l.most+1
	if l.boarded.Has(c.Run) {
		before = l.aboard[c.Run]
	}
	if rides >= before {
		return
	}
	if _, noted := l.before[c.Run]; instant && !noted {
		l.before[c.Run] = before
	}
	l.boarded.Add(c.Run)
	l.aboard[c.Run] = rides
}

// alight takes an arrival to a stop and, if it is new there, along the stop's changes: limited walking.
func (l *limited) alight(stop network.Stop, at network.Time, rides graph.Rides) {
	if !l.alighted.Add(stop, at, rides) {
		return
	}
	l.arrival[stop] = min(l.arrival[stop], at)
	for _, arc := range l.view.Changes.Arcs(stop) {
		if rides+l.toGo.Boarding[arc.Stop] <= l.most && l.waiting.Add(arc.Stop, at+arc.Takes, rides) {
			l.ready[arc.Stop] = min(l.ready[arc.Stop], at+arc.Takes)
			l.regions |= l.view.Region(arc.Stop)
		}
	}
}
