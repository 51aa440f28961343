package hours

import (
	"slices"

	"perron/data"
	"perron/data/graph"
	"perron/engine/internal/arrays"
	"perron/engine/internal/csa"
)

// runHops makes the connections that one run has in an hour.
type runHops struct {
	*graph.Graph
	key     Key
	zero    int64 // the Unix time from which the hour counts
	nowhere csa.Stop

	all []runHop // in their order
	// isOrdinary is set if riders may get on and off at each of the run's calls, and at no further inner stop.
	isOrdinary bool
	calls      []data.Call
	from, to   int         // the calls between which the hops lie
	around     csa.Regions // what the method regions has returned for this run, or 0 until that method is called

	ports []graph.Port
	plain []runHop
}

// runHop is a connection that has yet to get its place.
type runHop struct {
	csa.Connection
	csa.Detail
}

func (h *runHops) start(key Key) {
	h.Graph, h.key, h.nowhere = key.Graph, key, Nowhere(key.Graph)
	from, to := key.span()
	h.zero = from
	if key.Mirrored {
		h.zero = to
	}
}

func (h *runHops) list(run *hourRun) {
	start := csa.Time(run.Start - h.zero)
	h.calls, h.around, h.ports = run.Calls, 0, h.ports[:0]
	h.from, h.to = h.callsInHour(run.Times, start)
	h.isOrdinary = h.listPlain(run, start) && h.key.Filter == nil
	if !run.isPlain {
		h.ports = h.AppendPorts(h.ports, run.Run)
		h.addPorts()
	}
	if h.key.Filter != nil {
		h.closeStops()
	}
	if h.key.Mirrored {
		h.mirror()
	}
}

// callsInHour returns the calls between which a run has its hops of the hour. A mirrored hop leaves when it arrives.
func (h *runHops) callsInHour(times []data.Times, start csa.Time) (from, to int) {
	to = len(times) - 1
	if h.key.Mirrored {
		for from < to && start+times[from+1].Arrive <= -csa.HourLength {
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
	for from < to && start+times[to-1].Depart >= csa.HourLength {
		to--
	}
	return from, to
}

// listPlain lists the hops between the feed's own stops. It reports whether riders may get on and off wherever the
// run goes on.
func (h *runHops) listPlain(run *hourRun, start csa.Time) (isOrdinary bool) {
	from, to := h.from, h.to
	hops := slices.Grow(h.all[:0], to-from)[:to-from]
	calls, times := run.Calls[from:to+1], run.Times[from:to+1]
	index, mode, mirrored := run.Index, run.Mode, h.key.Mirrored
	isOrdinary = (from == 0 || calls[0].Alight) && (to == len(run.Calls)-1 || run.Calls[to].Board)
	for i := range hops {
		depart, arrive := start+times[i].Depart, start+times[i+1].Arrive
		second := depart
		if mirrored {
			second = -arrive
		}
		hop := &hops[i]
		hop.Connection = csa.NewConnection(csa.Stop(calls[i].Stop), csa.Stop(calls[i+1].Stop), index, second, arrive-depart)
		hop.Detail = csa.Detail{Call: uint16(from + i), Mode: mode}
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

// furtherRegions returns the regions that the run's connections need beyond the regions of their stops. An ordinary
// run needs none, since a scan has visited each stop from which its riders travel on.
func (h *runHops) furtherRegions() csa.Regions {
	if h.isOrdinary {
		return 0
	}
	return h.regions()
}

// regions returns all regions from which a scan may have boarded the run: the regions of its seats, which may lie
// anywhere, and of its calls in the hour. A scan does not visit a stop that riders only pass through, so the range of
// calls is widened on each side up to a call at which riders may get on and off.
func (h *runHops) regions() csa.Regions {
	if h.around != 0 {
		return h.around
	}
	calls, from, to := h.calls, h.from, h.to
	isOrdinary := func(call *data.Call) bool { return call.Board && call.Alight && !h.key.Filter.Closes(call.Stop) }
	for from > 0 && !isOrdinary(&calls[from]) {
		from--
	}
	for to < len(calls)-1 && !isOrdinary(&calls[to]) {
		to++
	}
	byStop := h.Regions()
	for _, call := range calls[from : to+1] {
		h.around |= csa.RegionOf(byStop, csa.Stop(call.Stop))
	}
	for _, port := range h.ports {
		h.around |= csa.RegionOf(byStop, port.Stop)
	}
	return h.around
}

// addPorts has the hops lead between the inner stops that the run's ports give them.
func (h *runHops) addPorts() {
	h.isOrdinary = h.isOrdinary && len(h.ports) == 0
	h.plain, h.all = h.all, h.plain[:0]
	for _, hop := range h.plain {
		from, to := arrays.EqualRange(h.ports, hop.Call, func(p *graph.Port) uint16 { return p.Hop })
		h.addWithPorts(hop, h.ports[from:to])
	}
}

// addWithPorts adds a hop with its own ports. Each extra port becomes a connection of its own: before the hop for
// boarding, and after it for alighting.
func (h *runHops) addWithPorts(hop runHop, ports []graph.Port) {
	addExtra := func(from, to csa.Stop) {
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
	unlessClosed := func(stop csa.Stop) csa.Stop {
		if stop != h.nowhere && h.key.Filter.Closes(h.Positions()[stop]) && !h.IsSeat(stop) {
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
