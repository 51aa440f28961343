package engine

import (
	"context"
	"slices"
	"time"

	"perron/data"
	"perron/data/graph"
	"perron/engine/internal/network"
	"perron/engine/journey"
)

// Departures returns the next n departures from q.From within the horizon of q.At, each as the ride to the
// last stop at which one may alight. Vehicles that pass through or end there are left out. From a
// point, the departures are those of the stops in walking range. A vehicle that two feeds have is listed once.
//
// A vehicle that goes on as other trips is followed until it ends or comes back: see journey.Leg.Through.
// On live times, one that will not leave after all is listed as Cancelled. For a narrower board, or one of
// arrivals, see Request.Board.
func (p *Planner) Departures(ctx context.Context, q journey.Query, n int) ([]journey.Leg, error) {
	return guarded(p, q.At, []data.End{q.From}, func() ([]journey.Leg, error) { return p.departures(ctx, q, Board{}, n, 0) })
}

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

// board is one in the making.
type board struct {
	*network.View
	query journey.Query
	here  []bool // by inner stop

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
	b := &board{View: v, query: q, here: make([]bool, v.Size()), hasTo: len(asked.To.Stops) > 0 || asked.To.Point.Known()}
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

// departure returns that from one of a run's calls, if it is one for the board.
func (b *board) departure(run graph.Run, call int) (journey.Leg, bool) {
	if !b.lists(run.Index) {
		return journey.Leg{}, false
	}
	ride, leaves := rideToTheEnd(b.View, b.query, run, call)
	return ride, leaves && b.goesThere(&ride)
}

// departures makes a board. With a tail, that ends so long after its first entry.
func (p *Planner) departures(ctx context.Context, q journey.Query, asked Board, n int, tail time.Duration) ([]journey.Leg, error) {
	b, err := p.newBoard(ctx, q, asked)
	if err != nil {
		return nil, err
	}
	var rides []journey.Leg
	if asked.Arrivals {
		rides = b.arrivals(ctx, n, tail)
	} else {
		rides = b.leaving(ctx, p.network, n, tail)
		rides = withCancelled(rides, b.cancelledDepartures(n))
	}
	return rides[:max(0, min(n, len(rides)))], ctx.Err()
}

// leaving returns the first n departures that will take place, or a few more.
func (b *board) leaving(ctx context.Context, hours *network.Network, n int, tail time.Duration) (rides []journey.Leg) {
	for hour := network.Time(0); hour <= b.Limit && ctx.Err() == nil; hour += network.HourLength {
		connections, details := hours.ByDeparture(b.View, hour)
		for i := range connections {
			c := &connections[i]
			if !b.here[c.From] || c.Departure(hour) > b.Limit {
				continue
			}
			run := b.RunOf(network.Hop{Run: c.Run, Depart: c.Departure(hour), Detail: details[i]})
			ride, isListed := b.departure(run, int(details[i].Call))
			if !isListed {
				continue
			}
			ride.CutShort = isCutShort(b.View, run)
			rides = addOnce(rides, ride)
			if tail > 0 {
				b.Limit = min(b.Limit, b.TimeOf(ride.Depart.Add(tail)))
			}
			if len(rides) >= n { // all that may still matter is a twin of the last
				b.Limit = min(b.Limit, b.TimeOf(ride.Depart.Add(twinTime)))
			}
		}
	}
	return rides
}

// addOnce adds a departure to a board. Of twins, it keeps the one that goes further.
func addOnce(rides []journey.Leg, ride journey.Leg) []journey.Leg {
	for i := len(rides) - 1; i >= 0 && ride.Depart.Sub(rides[i].Depart) <= twinTime; i-- {
		switch {
		case !areTwins(&rides[i], &ride):
		case ride.Arrive.Sub(rides[i].Arrive) > twinTime:
			return append(slices.Delete(rides, i, i+1), ride)
		default:
			return rides
		}
	}
	return append(rides, ride)
}
