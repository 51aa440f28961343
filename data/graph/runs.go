package graph

import (
	"cmp"
	"iter"
	"slices"
	"time"

	"perron/data"
	"perron/data/internal/table"
	"perron/data/memory"
)

// Run is one vehicle's run of a trip on one day.
type Run struct {
	Index data.RunIndex
	Start int64 // the Unix time of its first departure
}

// NumRuns returns the number of the graph's run indices. On live times there are indices to spare, so that arrays
// by run seldom need to grow for the next message.
func (g *Graph) NumRuns() int {
	const room = 1 << 13
	if g.live == nil {
		return int(g.firstLive)
	}
	return int(g.firstLive) + (len(g.live.Runs)/room+1)*room
}

// RunsBetween is like data.Timetable.RunsBetween, with the graph's run indices and live times.
func (g *Graph) RunsBetween(from, to int64) iter.Seq2[data.RunIndex, int64] {
	planned := table.RunsBetween[data.RunIndex](g.table, g.zones, g.turns, from, to)
	if g.live == nil {
		return planned
	}
	return func(yield func(data.RunIndex, int64) bool) {
		for index, start := range planned {
			if _, hidden := g.live.Find(g.IDOf(Run{index, start})); !hidden && !yield(index, start) {
				return
			}
		}
		for index, run := range g.running {
			if run.Start <= to && run.End() >= from && !yield(index, run.Start) {
				return
			}
		}
	}
}

// Schedule returns a run's calls, with the graph's live times.
func (g *Graph) Schedule(i data.RunIndex) data.Schedule {
	if run := g.liveRun(i); run != nil {
		return data.Schedule{Mode: g.table.Routes[run.LooksLike].Mode, Calls: run.Calls, Times: run.Times}
	}
	return g.Timetable.Schedule(i)
}

// PrefetchSchedule brings into the processor's cache what Schedule and IsPlain will need of a run.
func (g *Graph) PrefetchSchedule(i data.RunIndex) {
	if i < g.firstLive {
		memory.PrefetchOne(&g.table.Trips[g.tableRun(i).Trip])
	}
}

// PrefetchStops brings into the processor's cache the records and names of the stops of some calls.
func (g *Graph) PrefetchStops(calls []data.Call) {
	t := g.table
	for _, call := range calls {
		memory.PrefetchOne(&t.Stops[call.Stop])
	}
	for _, call := range calls {
		stop := &t.Stops[call.Stop]
		memory.Prefetch(t.Texts.Of(stop.ID))
		memory.Prefetch(t.Texts.Of(stop.Name))
		memory.Prefetch(t.Places[max(stop.Place, 0) : stop.Place+1])
	}
}

// Trip is like data.Timetable.Trip, and describes live runs too.
func (g *Graph) Trip(i data.RunIndex, call int) data.Trip {
	if run := g.liveRun(i); run != nil {
		trip := g.describeLive(run, call)
		trip.Wheelchair = run.Provisions.Wheelchair()
		return trip
	}
	return g.Timetable.Trip(i, call)
}

// Arrangements returns what riders must do to board at a call, and to alight there.
func Arrangements(c data.Call) (pickup, dropOff data.Arrangement) { return table.ArrangementsOf(c) }

// tableRun returns the table's record of a planned run, which all its days share.
func (g *Graph) tableRun(i data.RunIndex) *table.Run {
	run, _ := g.table.RunOf(int32(i))
	return run
}

func (g *Graph) zone(run *table.Run) *time.Location {
	first := g.table.Calls[g.table.Trips[run.Trip].Calls]
	return g.zones.OfFeed(g.table.Stops[first.Stop].Feed)
}

// day returns a run's service day.
func (g *Graph) day(r Run) table.Day { return g.dayOf(g.tableRun(r.Index), r.Start) }

func (g *Graph) dayOf(run *table.Run, start int64) table.Day {
	return table.DayStarting(start-int64(run.Start), g.zone(run))
}

// on returns a run of the timetable on a service day.
func (g *Graph) on(i table.RunIndex, day table.Day) Run {
	run := &g.table.Runs[i]
	index := g.table.DatedRun(i, day, g.turns)
	return Run{data.RunIndex(index), day.Start(g.zone(run)) + int64(run.Start)}
}

// CallAt returns the stop of one of a run's calls, with the platform that the timetable has for that day.
func (g *Graph) CallAt(r Run, call int) data.Stop {
	stop := g.Stop(g.Schedule(r.Index).Calls[call].Stop)
	if len(g.table.Overrides) == 0 {
		return stop
	}
	r, isPlanned := g.asPlanned(r)
	if !isPlanned {
		return stop
	}
	if other, ok := g.table.PlatformOf(g.tableRun(r.Index).Trip, call, g.day(r)); ok {
		stop.Platform = cmp.Or(g.Stop(other).Platform, stop.Platform)
	}
	return stop
}

// TripOf describes a run as it leaves one of its calls. A run with no headsign that ends where nobody may alight, and
// goes on as another run, takes that other run's headsign.
func (g *Graph) TripOf(r Run, call int) data.Trip {
	described := g.Trip(r.Index, call)
	r, isPlanned := g.asPlanned(r)
	if !isPlanned {
		return described
	}
	trip := &g.table.Trips[g.tableRun(r.Index).Trip]
	calls, _ := g.table.CallsOf(trip)
	if g.table.HeadsignAt(trip, &calls[call]) != 0 || calls[len(calls)-1].Alight {
		return described
	}
	if onward := g.plannedOnward(r); len(onward) > 0 {
		described.Headsign = g.Trip(onward[0].Index, 0).Headsign
	}
	return described
}

// IsPlain reports whether a run has no ports on any day, so that the rules treat it like the other runs of its lane. A
// live run is never plain, since it may overtake those other runs.
func (g *Graph) IsPlain(run data.RunIndex) bool {
	if run >= g.firstLive {
		return false
	}
	planned := g.tableRun(run)
	return !planned.Linked && len(g.tripPorts(planned.Trip)) == 0
}

func (g *Graph) tripPorts(trip table.TripIndex) []Port {
	if g.settled.Ports.Len() == 0 {
		return nil
	}
	return g.settled.Ports.Of(trip)
}

// AppendPorts appends a run's ports, by Hop: its own seat, its trip's ports, and the seats of the runs that it leads
// into. Those onward runs are taken as planned, since a seat is of no use once its run has left.
func (g *Graph) AppendPorts(ports []Port, r Run) []Port {
	if run := g.liveRun(r.Index); run != nil {
		return g.appendLivePorts(ports, run)
	}
	run := g.tableRun(r.Index)
	trip := run.Trip
	if !run.Linked {
		return append(ports, g.tripPorts(trip)...)
	}
	if seat, ok := g.seatOf(r); ok {
		ports = append(ports, Port{Stop: seat, Boards: true, Extra: true})
	}
	ports = append(ports, g.tripPorts(trip)...)
	for _, next := range g.plannedOnward(r) {
		seat, _ := g.seatOf(next)
		ports = append(ports, Port{Stop: seat, Hop: uint16(g.table.Trips[trip].Length - 2), Extra: true})
	}
	return ports
}

func (g *Graph) seatOf(r Run) (Stop, bool) {
	run, turn := g.table.RunOf(int32(r.Index))
	seats, i := g.table.Seats, g.table.FindSeat(run.Trip, int64(run.Start))
	return g.firstSeat + Stop(turn*len(seats)+i), i < len(seats) && &g.table.Runs[seats[i]] == run
}

// Onward returns the runs into which riders may stay seated at the end of a run, in the order in which they leave.
func (g *Graph) Onward(r Run) []Run {
	if g.live != nil {
		return byStart(g.liveOnward(r))
	}
	return g.plannedOnward(r)
}

func byStart(runs []Run) []Run {
	slices.SortStableFunc(runs, func(a, b Run) int { return cmp.Compare(a.Start, b.Start) })
	return runs
}

func (g *Graph) plannedOnward(r Run) (onward []Run) {
	run := g.tableRun(r.Index)
	if !run.Linked {
		return nil
	}
	i, _ := table.PlanOf(g.IDOf(r))
	for next := range g.table.Onward(table.DayRun{Run: i, Day: g.day(r)}, g.zone(run)) {
		onward = append(onward, g.on(next.Run, next.Day))
	}
	return byStart(onward)
}
