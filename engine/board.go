package engine

import (
	"cmp"
	"context"
	"iter"
	"slices"
	"time"

	"perron/data"
	"perron/data/graph"
	"perron/engine/internal/csa"
	"perron/engine/internal/rebuild"
	"perron/engine/journey"
	"perron/engine/option"
)

// Board narrows a request for Departures. The zero value lists them all.
type Board struct {
	// Line, unless it is "", is the only line listed. It is a name as data.Timetable.CheckLine takes it.
	Line string
	// To, unless it is zero, lists only the vehicles that go on to set riders down there. A point stands for
	// the stops within the radius of that point.
	To data.End
	// Arrivals lists the arrivals in place of the departures, each as the ride from where its trip starts.
	Arrivals bool
}

// timeOf returns the time by which the board lists a ride.
func (b Board) timeOf(ride *journey.Leg) time.Time {
	if b.Arrivals {
		return ride.Arrive
	}
	return ride.Depart
}

// board is a board of departures or arrivals in the making.
type board struct {
	rebuild.Builder
	asked Board
	here  []bool   // by stop: whether the board is for that stop
	limit csa.Time // the latest entry that may still matter

	line  graph.Routes // nil for any line
	hasTo bool
	to    []data.StopIndex
}

func (p *Planner) newBoard(ctx context.Context, q journey.Query, asked Board) (*board, error) {
	builder, err := p.builderFor(ctx, forBoard(q))
	if err != nil {
		return nil, err
	}
	if builder.Alerts = rebuild.DepartureOnly; asked.Arrivals {
		builder.Alerts = rebuild.ArrivalOnly
	}
	b := &board{Builder: builder, asked: asked, here: make([]bool, builder.Size()), limit: builder.Limit, hasTo: option.IsSet(asked.To)}
	for _, way := range b.Origins {
		b.here[way.Stop] = way.Kind() == graph.NoMove || way.End == data.NoStop
	}
	if b.hasTo {
		if err := b.CheckEnd(asked.To); err != nil {
			return nil, err
		}
		b.to = b.Finder.StopsAt(asked.To, b.FirstHour.Filter)
	}
	if asked.Line != "" {
		b.line, err = b.RoutesOf(asked.Line)
	}
	return b, err
}

// forBoard returns a query without what only a journey can keep to.
func forBoard(q journey.Query) journey.Query {
	q.Needs.MostRides = 0
	return withoutVia(fromOrigin(q))
}

// lists reports whether the board is for a run's mode, operator and line.
func (b *board) lists(run data.RunIndex) bool {
	return b.Allows(run) && (b.line == nil || b.IsOf(b.line, run))
}

// goesThere reports whether a departure sets riders down where the board asks.
func (b *board) goesThere(ride *journey.Leg) bool {
	setsDown := func(call journey.Call) bool { return call.Alight && slices.Contains(b.to, call.Stop.Index) }
	endsThere := func(leg *journey.Leg) bool {
		return setsDown(journey.Call{Stop: leg.To, Alight: true}) || slices.ContainsFunc(leg.Via, setsDown)
	}
	partEndsThere := func(end journey.Journey) bool { return endsThere(&end.ByVehicle().Legs[0]) }
	return !b.hasTo || endsThere(ride) || slices.ContainsFunc(ride.Through, partEndsThere)
}

// visit is one of a run's calls at the board's stops.
type visit struct {
	run  graph.Run
	call int
	at   csa.Time // when the run leaves or, on a board of arrivals, arrives
}

// isOpen reports whether riders may get on at a call or, for arrivals, off.
func (b *board) isOpen(call data.Call) bool {
	if b.asked.Arrivals {
		return call.Alight
	}
	return call.Board
}

// appendVisits appends the visits of a run between two times.
func (b *board) appendVisits(visits []visit, run graph.Run, from, to csa.Time) []visit {
	s := b.Schedule(run.Index)
	for i, call := range s.Calls {
		if !b.here[call.Stop] || b.Closes(call.Stop) || !b.isOpen(call) {
			continue
		}
		after := s.Times[i].Depart
		if b.asked.Arrivals {
			after = s.Times[i].Arrive
		}
		at := run.Start + int64(after) - b.Moment(0).Unix()
		if at >= int64(from) && at <= int64(to) && b.lists(run.Index) {
			visits = append(visits, visit{run, i, csa.Time(at)})
		}
	}
	return visits
}

func byTime(visits []visit) []visit {
	slices.SortStableFunc(visits, func(a, b visit) int { return cmp.Compare(a.at, b.at) })
	return visits
}

// visits yields the visits that take place, in their order, up to the board's limit, which may shrink meanwhile. It
// goes over the runs of each hour, which takes a fraction of the time that laying the hour out would.
func (b *board) visits(ctx context.Context) iter.Seq[visit] {
	return func(yield func(visit) bool) {
		var due []visit
		for from := b.Start; from <= b.limit && ctx.Err() == nil; from += csa.HourLength {
			to := from + csa.HourLength - 1
			due = due[:0]
			for index, start := range b.RunsBetween(b.Moment(from).Unix(), b.Moment(to).Unix()) {
				due = b.appendVisits(due, graph.Run{Index: index, Start: start}, from, to)
			}
			for _, next := range byTime(due) {
				if next.at > b.limit || ctx.Err() != nil || !yield(next) {
					return
				}
			}
		}
	}
}

// entry returns the ride of a visit, and whether the board lists that ride.
func (b *board) entry(v visit) (journey.Leg, bool) {
	if !b.asked.Arrivals {
		return b.departure(v)
	}
	if b.hasTo && !b.goesOn(v) {
		return journey.Leg{}, false
	}
	first := max(0, slices.IndexFunc(b.Schedule(v.run.Index).Calls[:v.call], func(call data.Call) bool { return call.Board }))
	return b.RideLeg(rebuild.NewSegment(b.View, v.run, first, v.call)), true
}

// departure returns the ride that leaves at a visit, and whether that ride goes where the board asks.
func (b *board) departure(v visit) (journey.Leg, bool) {
	ride, leaves := rideToTheEnd(b.Builder, v.run, v.call)
	return ride, leaves && b.goesThere(&ride)
}

// goesOn reports whether the vehicle of an arrival goes on to where the board asks.
func (b *board) goesOn(v visit) bool {
	goesThere := func(v visit) bool {
		_, isListed := b.departure(v)
		return isListed
	}
	if v.call < len(b.Schedule(v.run.Index).Calls)-1 {
		return goesThere(v)
	}
	return slices.ContainsFunc(b.Continuations(v.run), func(next graph.Run) bool { return goesThere(visit{run: next}) })
}

// addOnce adds a ride to a board's entries, unless they have its twin. Of two departures, it keeps the twin that
// goes further.
func (b *board) addOnce(rides []journey.Leg, ride journey.Leg) []journey.Leg {
	const mostRivals = 256 // no real stop has so many entries within twinTime
	for i := len(rides) - 1; i >= max(0, len(rides)-mostRivals) && b.asked.timeOf(&ride).Sub(b.asked.timeOf(&rides[i])) <= twinTime; i-- {
		switch {
		case !areTwins(&rides[i], &ride, b.asked.Arrivals):
		case ride.Arrive.Sub(rides[i].Arrive) > twinTime:
			return append(slices.Delete(rides, i, i+1), ride)
		default:
			return rides
		}
	}
	return append(rides, ride)
}

// entries returns the first n entries that will take place, or a few more. Unless the tail is 0, they end so long
// after the first entry.
func (b *board) entries(ctx context.Context, n int, tail time.Duration) (rides []journey.Leg) {
	for next := range b.visits(ctx) {
		ride, isListed := b.entry(next)
		if !isListed {
			continue
		}
		ride.CutShort = !b.asked.Arrivals && isCutShort(b.View, next.run)
		rides = b.addOnce(rides, ride)
		if tail > 0 {
			b.limit = min(b.limit, b.TimeOf(b.asked.timeOf(&ride).Add(tail)))
		}
		if len(rides) >= n { // all that may still matter is a twin of the last entry
			b.limit = min(b.limit, b.TimeOf(b.asked.timeOf(&ride).Add(twinTime)))
		}
	}
	return rides
}
