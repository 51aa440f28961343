package earliest

import (
	"slices"

	"perron/data"
	"perron/data/graph"
	"perron/data/memory"
	"perron/engine/internal/csa"
	"perron/engine/internal/ends"
	"perron/engine/internal/network"
)

// limited is the forward scan for journeys of at most some rides. An early arrival must not hide a later arrival
// with fewer rides, so each of a stop's two labels becomes a list.
//
// It also keeps the plain scan's labels up to date, with the earliest time of each list.
type limited struct {
	*labels
	most graph.Rides // or 0 if the view has no limit
	toGo graph.RidesToGo

	alighted, waiting csa.Fronts[csa.Stop, graph.Rides]
	aboard            []graph.Rides // by run, if the run is boarded: with how few rides
}

// countedRides is how far back from the destination the rides are counted at first. Beyond that, the count takes in
// most of a country, and costs more than it saves.
const countedRides = 2

// start takes up the labels of a scan that stands at its origin.
func (l *limited) start(n *network.Network, plain *labels) {
	v := plain.view
	if l.labels, l.most = plain, v.MostRides; l.most == 0 {
		return
	}
	l.toGo = n.RidesToGo(v, min(l.most, countedRides))
	l.alighted.Reset(v.Size(), l.most+1)
	l.waiting.Reset(v.Size(), l.most+1)
	if len(l.aboard) < v.NumRuns() {
		l.aboard = memory.Large[graph.Rides](v.NumRuns())
	}
	for _, way := range v.Origins {
		l.waiting.Add(way.Stop, v.Start+way.Takes(), 0)
	}
}

// mayArrive reports whether some lines may lead to the destination within the limit.
func (l *limited) mayArrive() bool {
	return l.most == 0 || slices.ContainsFunc(l.view.Origins, func(way ends.Way) bool { return l.toGo.Boarding[way.Stop] <= l.most })
}

// mayArriveAfterCounting is like mayArrive, but first counts as far back as the limit goes.
func (l *limited) mayArriveAfterCounting(n *network.Network) bool {
	if l.most > 0 {
		l.toGo = n.RidesToGo(l.view, l.most)
	}
	return l.mayArrive()
}

// Get returns with how few rides one can be aboard a run. For a run that is not boarded, that is over the limit.
func (l *limited) Get(run data.RunIndex) graph.Rides {
	if l.boarded.Get(run) {
		return l.aboard[run]
	}
	return l.most + 1
}

// Set is the inverse of Get.
func (l *limited) Set(run data.RunIndex, rides graph.Rides) {
	l.aboard[run] = rides
	l.boarded.Set(run, rides <= l.most)
}

// scanBlock returns the connections of a block that can be used within the limit.
func (l *limited) scanBlock(block *csa.Block) csa.Block {
	csa.Repeat(block.Instant, block.Runs, l, func() bool {
		before := l.waiting.Len()
		l.sweep.Forward(block, l.ride)
		return l.waiting.Len() > before
	})
	return l.sweep.Kept()
}

func (l *limited) ride(part *csa.Part, hour csa.Time) (usable uint64) {
	for i, c := range part.All() {
		if depart := c.Departure(hour); l.ready[c.From] <= depart {
			if rides := l.waiting.Least(c.From, depart) + graph.Rides(rideAt(l.view, c.From).rides()); rides < l.Get(c.Run) {
				l.Set(c.Run, rides)
			}
		}
		if !l.boarded.Get(c.Run) {
			continue
		}
		usable |= 1 << i
		if c.To == l.view.Nowhere {
			continue
		}
		l.sweep.Visited |= l.view.Region(c.To) // for the run's next hops, even if nobody alights
		if rides := l.aboard[c.Run]; rides+l.toGo.Alighted[c.To] <= l.most {
			l.alight(c.To, c.Arrival(hour), rides)
		}
	}
	return usable
}

// alight adds an arrival to a stop and, if the arrival is new there, follows the stop's changes: limited walking.
func (l *limited) alight(stop csa.Stop, at csa.Time, rides graph.Rides) {
	if !l.alighted.Add(stop, at, rides) {
		return
	}
	l.arrival[stop] = min(l.arrival[stop], at)
	for _, arc := range l.view.Changes.Arcs(stop) {
		if rides+l.toGo.Boarding[arc.Stop] <= l.most && l.waiting.Add(arc.Stop, at+arc.Takes, rides) {
			l.ready[arc.Stop] = min(l.ready[arc.Stop], at+arc.Takes)
			l.sweep.Visited |= l.view.Region(arc.Stop)
		}
	}
}
