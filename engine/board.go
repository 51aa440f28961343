package engine

import (
	"cmp"
	"context"
	"iter"
	"slices"
	"time"

	"perron/data"
	"perron/data/graph"
	"perron/engine/internal/network"
	"perron/engine/journey"
)

// Board narrows a request for Departures. The zero value lists them all.
type Board struct {
	// Line, unless it is "", is the only one listed. It is a name as data.Timetable.CheckLine takes it.
	Line string
	// To, unless it is zero, lists only the vehicles that go on to set riders down there. A point stands for
	// the stops within the radius of it.
	To data.End
	// Arrivals lists those in place of the departures: each as the ride from where its trip starts.
	Arrivals bool
}

// timeOf returns that by which the board lists a ride.
func (b Board) timeOf(ride *journey.Leg) time.Time {
	if b.Arrivals {
		return ride.Arrive
	}
	return ride.Depart
}

// board is one in the making.
type board struct {
	*network.View
	query journey.Query
	asked Board
	here  []bool // by stop

	line  graph.Routes // nil for any
	hasTo bool
	to    []data.StopIndex
}

func (p *Planner) newBoard(ctx context.Context, q journey.Query, asked Board) (*board, error) {
	v, err := p.network.View(ctx, forBoard(q))
	if err != nil {
		return nil, err
	}
	v.IsBoard, v.IsOfArrivals = true, asked.Arrivals
	b := &board{View: v, query: q, asked: asked, here: make([]bool, v.Size()), hasTo: len(asked.To.Stops) > 0 || asked.To.Point.Known()}
	for _, a := range v.Origins {
		b.here[a.Stop] = a.Walk.Kind() == graph.StayingPut || a.End == data.NoStop
	}
	if b.hasTo {
		if err := p.timetable.CheckEnd(asked.To); err != nil {
			return nil, err
		}
		b.to = v.StopsAt(asked.To)
	}
	if asked.Line != "" {
		b.line, err = v.RoutesOf(asked.Line)
	}
	return b, err
}

// forBoard returns a query without what only a journey can keep to.
func forBoard(q journey.Query) journey.Query {
	q.Needs.MostRides = 0
	return withoutVia(fromOrigin(q))
}

// lists reports whether a run is one for the board, by what it is.
func (b *board) lists(run data.RunIndex) bool {
	return b.Takes(run) && (b.line == nil || b.IsOf(b.line, run))
}

// goesThere reports whether a departure is one for the board, by where it goes.
func (b *board) goesThere(ride *journey.Leg) bool {
	setsDown := func(call journey.Call) bool {
		return call.Alight && slices.Contains(b.to, call.Stop.Index) && !b.Closes(call.Stop.Index)
	}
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
	at   network.Time // when it leaves or, on a board of arrivals, arrives
}

// isOpen reports whether riders may get on at a call or, for arrivals, off.
func (b *board) isOpen(call data.Call) bool {
	if b.IsOfArrivals {
		return call.Alight
	}
	return call.Board
}

// appendVisits appends those of a run between two times.
func (b *board) appendVisits(visits []visit, run graph.Run, from, to network.Time) []visit {
	s := b.Schedule(run.Index)
	for i, call := range s.Calls {
		if !b.here[call.Stop] || b.Closes(call.Stop) || !b.isOpen(call) {
			continue
		}
		after := s.Times[i].Depart
		if b.IsOfArrivals {
			after = s.Times[i].Arrive
		}
		at := run.Start + int64(after) - b.Moment(0).Unix()
		if at >= int64(from) && at <= int64(to) && b.lists(run.Index) {
			visits = append(visits, visit{run, i, network.Time(at)})
		}
	}
	return visits
}

func byTime(visits []visit) []visit {
	slices.SortStableFunc(visits, func(a, b visit) int { return cmp.Compare(a.at, b.at) })
	return visits
}

// visits yields those that take place, in their order, up to the view's Limit as that is at the time. It goes over the
// runs of an hour, which takes a fraction of the time to lay that out.
func (b *board) visits(ctx context.Context) iter.Seq[visit] {
	return func(yield func(visit) bool) {
		var due []visit
		for from := b.Start; from <= b.Limit && ctx.Err() == nil; from += network.HourLength {
			to := from + network.HourLength - 1
			due = due[:0]
			for index, start := range b.RunsBetween(b.Moment(from).Unix(), b.Moment(to).Unix()) {
				due = b.appendVisits(due, graph.Run{Index: index, Start: start}, from, to)
			}
			for _, next := range byTime(due) {
				if next.at > b.Limit || ctx.Err() != nil || !yield(next) {
					return
				}
			}
		}
	}
}

// entry returns the ride of a visit, if that is one for the board.
func (b *board) entry(v visit) (journey.Leg, bool) {
	if b.IsOfArrivals {
		return b.arrival(v)
	}
	return b.departure(v)
}

// entries returns the first n that will take place, or a few more. With a tail, they end so long after the first.
func (b *board) entries(ctx context.Context, n int, tail time.Duration) (rides []journey.Leg) {
	for next := range b.visits(ctx) {
		ride, isListed := b.entry(next)
		if !isListed {
			continue
		}
		if b.IsOfArrivals {
			rides = addArrivalOnce(rides, ride)
		} else {
			ride.CutShort = isCutShort(b.View, next.run)
			rides = addOnce(rides, ride)
		}
		if tail > 0 {
			b.Limit = min(b.Limit, b.TimeOf(b.asked.timeOf(&ride).Add(tail)))
		}
		if len(rides) >= n { // all that may still matter is a twin of the last
			b.Limit = min(b.Limit, b.TimeOf(b.asked.timeOf(&ride).Add(twinTime)))
		}
	}
	return rides
}
