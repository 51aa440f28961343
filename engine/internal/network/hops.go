package network

import (
	"slices"

	"perron/data"
	"perron/data/graph"
)

// runHops makes the connections that one run has in an hour.
type runHops struct {
	*graph.Graph
	key     hourKey
	zero    int64 // the Unix time from which the hour counts
	nowhere Stop

	all []runHop // in their order
	// isOrdinary is set if riders may get on and off at each of its calls, and at no further inner stop.
	isOrdinary bool
	calls      []data.Call
	from, to   int     // the calls that its hops lie between
	around     Regions // see regions; 0 until they are asked for

	ports []graph.Port
	plain []runHop
}

// runHop is a connection that has yet to get its place.
type runHop struct {
	Connection
	Detail
}

func (h *runHops) start(key hourKey) {
	h.Graph, h.key, h.nowhere = key.graph, key, nowhereIn(key.graph)
	from, to := key.span()
	h.zero = from
	if key.mirrored {
		h.zero = to
	}
}

func (h *runHops) list(run *hourRun) {
	start := Time(run.Start - h.zero)
	h.calls, h.around, h.ports = run.Calls, 0, h.ports[:0]
	h.from, h.to = h.callsInHour(run.Times, start)
	h.isOrdinary = h.listPlain(run, start) && h.key.filter == nil
	if !run.isPlain {
		h.ports = h.AppendPorts(h.ports, run.Run)
		h.addPorts()
	}
	if h.key.filter != nil {
		h.closeStops()
	}
	if h.key.mirrored {
		h.mirror()
	}
}

// callsInHour returns the calls between which a run has its hops of the hour. A mirrored hop leaves when it arrives.
func (h *runHops) callsInHour(times []data.Times, start Time) (from, to int) {
	to = len(times) - 1
	if h.key.mirrored {
		for from < to && start+times[from+1].Arrive <= -HourLength {
			from++
		}
		for from < to && start+times[to].Arrive > 0 {
			to--
		}
		return from, to
	}
	for from < to && start+times[from].Depart < 0 {
		from++
	}
	for from < to && start+times[to-1].Depart >= HourLength {
		to--
	}
	return from, to
}

// listPlain lists the hops between the feed's own stops. It reports whether riders may get on and off wherever the
// run goes on.
func (h *runHops) listPlain(run *hourRun, start Time) (isOrdinary bool) {
	from, to := h.from, h.to
	hops := slices.Grow(h.all[:0], to-from)[:to-from]
	calls, times := run.Calls[from:to+1], run.Times[from:to+1]
	index, mode, mirrored := run.Index, run.Mode, h.key.mirrored
	isOrdinary = (from == 0 || calls[0].Alight) && (to == len(run.Calls)-1 || run.Calls[to].Board)
	for i := range hops {
		depart, arrive := start+times[i].Depart, start+times[i+1].Arrive
		second := depart
		if mirrored {
			second = -arrive
		}
		hop := &hops[i]
		hop.Connection = Connection{Stop(calls[i].Stop), Stop(calls[i+1].Stop), index, packTimes(second, arrive-depart)}
		hop.Detail = Detail{Call: uint16(from + i), Mode: mode}
		if !calls[i].Board {
			hop.From, isOrdinary = h.nowhere, false
		}
		if !calls[i+1].Alight {
			hop.To, isOrdinary = h.nowhere, false
		}
	}
	h.all = hops
	return isOrdinary
}

// furtherRegions returns those in which the run's connections lie beyond those of their stops. For an ordinary run
// there are none, since whoever is aboard has been at the stop that it leaves.
func (h *runHops) furtherRegions() Regions {
	if h.isOrdinary {
		return 0
	}
	return h.regions()
}

// regions returns all those in which a scan may have come to the run: of its seats, which may lie anywhere, and of
// its calls up to an ordinary one on each side. Riders pass through the others, so a scan knows only that they
// have boarded on the way from there, or have reached it.
func (h *runHops) regions() Regions {
	if h.around != 0 {
		return h.around
	}
	calls, from, to := h.calls, h.from, h.to
	isOrdinary := func(call *data.Call) bool { return call.Board && call.Alight && !h.key.filter.Closes(call.Stop) }
	for from > 0 && !isOrdinary(&calls[from]) {
		from--
	}
	for to < len(calls)-1 && !isOrdinary(&calls[to]) {
		to++
	}
	byStop := h.Regions()
	for _, call := range calls[from : to+1] {
		h.around |= regionOf(byStop, Stop(call.Stop))
	}
	for _, port := range h.ports {
		h.around |= regionOf(byStop, port.Stop)
	}
	return h.around
}

// addPorts has the hops lead between the inner stops that the run's ports give them.
func (h *runHops) addPorts() {
	h.isOrdinary = h.isOrdinary && len(h.ports) == 0
	h.plain, h.all = h.all, h.plain[:0]
	for _, hop := range h.plain {
		from, to := EqualRange(h.ports, hop.Call, func(p *graph.Port) uint16 { return p.Hop })
		h.addWithPorts(hop, h.ports[from:to])
	}
}

// addWithPorts adds a hop with its own ports. Each extra one becomes a connection of its own: before the hop for
// boarding, and after it for alighting.
func (h *runHops) addWithPorts(hop runHop, ports []graph.Port) {
	addExtra := func(from, to Stop) {
		extra := hop
		extra.From, extra.To, extra.Extra = from, to, true
		h.all = append(h.all, extra)
	}
	for _, port := range ports {
		switch {
		case port.Boards && port.Extra:
			addExtra(port.Stop, h.nowhere)
		case port.Boards:
			hop.From = port.Stop
		case !port.Extra:
			hop.To = port.Stop
		}
	}
	h.all = append(h.all, hop)
	for _, port := range ports {
		if !port.Boards && port.Extra {
			addExtra(h.nowhere, port.Stop)
		}
	}
}

// closeStops lets nobody on or off where the filter says so. Riders may still stay seated.
func (h *runHops) closeStops() {
	unlessClosed := func(stop Stop) Stop {
		if stop != h.nowhere && h.key.filter.Closes(h.Positions()[stop]) && !h.IsSeat(stop) {
			return h.nowhere
		}
		return stop
	}
	for i := range h.all {
		hop := &h.all[i]
		hop.From, hop.To = unlessClosed(hop.From), unlessClosed(hop.To)
	}
}

// mirror makes the run go backwards.
func (h *runHops) mirror() {
	slices.Reverse(h.all)
	for i := range h.all {
		hop := &h.all[i]
		hop.From, hop.To = hop.To, hop.From
	}
}
