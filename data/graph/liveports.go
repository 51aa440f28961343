package graph

import (
	"slices"

	"perron/data"
	"perron/data/internal/live"
	"perron/data/internal/settle"
)

// longestSeatShift is how many seconds a run may be from its planned times and keep its links. With a larger shift it
// could meet another day's runs at a seat, since the days take turns with the seats.
const longestSeatShift = 11 * 60 * 60

func keepsSeats(run *live.Run) bool {
	isNear := func(i int) bool {
		shift := run.Times[i].Depart - run.News[i].Scheduled.Depart
		return max(shift, -shift) <= longestSeatShift
	}
	return isNear(0) && isNear(len(run.Times)-1)
}

// appendLivePorts is AppendPorts for a run of which there is news.
func (g *Graph) appendLivePorts(ports []Port, run *live.Run) []Port {
	if run.IsExtra() {
		return g.appendRoutePorts(ports, run)
	}
	if g.IsPlain(data.RunIndex(run.Like)) {
		return ports
	}
	first := len(ports)
	ports = g.AppendPorts(ports, g.on(run.Like, run.Day))
	kept := slices.DeleteFunc(ports[first:], func(port Port) bool {
		switch {
		case g.IsSeat(port.Stop):
			return !keepsSeats(run)
		case port.Boards:
			return !run.Calls[port.Hop].Board
		}
		return !run.Calls[port.Hop+1].Alight
	})
	return ports[:first+len(kept)]
}

// appendRoutePorts appends the ports of an extra run, which rules can name only by its route.
func (g *Graph) appendRoutePorts(ports []Port, run *live.Run) []Port {
	for hop := 0; hop < len(run.Calls)-1 && len(g.routeClasses) > 0; hop++ {
		from, to := run.Calls[hop], run.Calls[hop+1]
		if inner, ok := g.routeClasses[settle.RouteAt{Route: run.Route, Stop: from.Stop, Boards: true}]; ok && from.Board {
			ports = append(ports, Port{Stop: inner, Hop: uint16(hop), Boards: true})
		}
		if inner, ok := g.routeClasses[settle.RouteAt{Route: run.Route, Stop: to.Stop}]; ok && to.Alight {
			ports = append(ports, Port{Stop: inner, Hop: uint16(hop)})
		}
	}
	return ports
}

// liveOnward is Onward on live times. A planned link holds as long as the second run leaves no earlier than the first
// arrives.
func (g *Graph) liveOnward(r Run) (onward []Run) {
	isSeated := func(r Run) bool {
		run := g.liveRun(r.Index)
		return run == nil || keepsSeats(run)
	}
	planned, isPlanned := g.asPlanned(r)
	if !isPlanned || !isSeated(r) {
		return nil
	}
	times := g.Schedule(r.Index).Times
	arrival := r.Start + int64(times[len(times)-1].Arrive)
	for _, next := range g.plannedOnward(planned) {
		if next, runs := g.Find(g.IDOf(next)); runs && next.Start >= arrival && isSeated(next) {
			onward = append(onward, next)
		}
	}
	return onward
}
