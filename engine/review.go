package engine

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"perron/data"
	"perron/engine/journey"
)

// Review is what has become of a journey that was found before, perhaps on other times.
type Review struct {
	// Journey is on the query's times, and has its fallbacks. If there is a Failure, Journey is as it was given.
	Journey journey.Journey
	Failure *journey.Failure
	// Broken is set with a Failure: it is the journey on the query's times all the same. Its legs may overlap, and a
	// ride that does not run is Cancelled.
	Broken journey.Journey
}

// Review looks at a journey to q.To again, on the times of q.Live. It sets the IfMissed of each ride
// to which one changes.
func (p *Planner) Review(ctx context.Context, q journey.Query, j journey.Journey) (Review, error) {
	return guarded(p, q.At, []data.End{q.From, q.To}, func() (Review, error) { return p.review(ctx, q, j) })
}

func (p *Planner) review(ctx context.Context, q journey.Query, j journey.Journey) (Review, error) {
	if len(j.Legs) == 0 {
		return Review{}, errors.New("the journey to review has no legs")
	}
	b, err := p.builderFor(ctx, forRetiming(q))
	if err != nil {
		return Review{}, err
	}
	retimed, failure := b.Retime(clone(j))
	if failure == nil {
		failure = outOfTime(q, j, retimed)
	}
	if via := q.Needs.Via; failure == nil && b.LegsMeetVia(via, j.Legs) && !b.LegsMeetVia(via, retimed.Legs) {
		failure = &journey.Failure{Cause: journey.ViaLost, Ride: ridesOf(retimed)[0]}
	}
	if failure != nil {
		return Review{clone(j), failure, b.Broken(clone(j))}, nil
	}
	return Review{Journey: retimed}, p.addFallbacks(ctx, q, retimed)
}

// forRetiming returns a query whose view can look at a given journey again.
func forRetiming(q journey.Query) journey.Query {
	q.ArriveBy = false
	return withoutVia(q)
}

// outOfTime returns the failure of a journey that kept to the asked time, and does so no more.
func outOfTime(q journey.Query, was, is journey.Journey) *journey.Failure {
	rides := ridesOf(is)
	switch {
	case q.ArriveBy && is.Arrive().After(q.At) && !was.Arrive().After(q.At):
		return &journey.Failure{Cause: journey.ArrivesLate, Ride: rides[len(rides)-1], By: is.Arrive().Sub(q.At)}
	case !q.ArriveBy && is.Depart().Before(q.At) && !was.Depart().Before(q.At):
		return &journey.Failure{Cause: journey.LeavesEarly, Ride: rides[0], By: q.At.Sub(is.Depart())}
	}
	return nil
}

// addFallbacks sets the IfMissed of each of a journey's rides after the first.
func (p *Planner) addFallbacks(ctx context.Context, q journey.Query, j journey.Journey) error {
	rides := 0
	for i := range j.Legs {
		ride := &j.Legs[i]
		if !ride.IsRide() || ride.StaySeated {
			continue
		}
		if rides++; rides == 1 {
			continue
		}
		rest, err := p.restOf(ctx, q, j.Legs[:i+1])
		if err != nil {
			return err
		}
		onward, err := p.wayOn(ctx, rest, ride)
		if err != nil {
			return err
		}
		ride.IfMissed = &journey.Fallback{Journey: onward}
		if len(onward.Legs) == 0 {
			ride.IfMissed.Last = cmp.Or(q.Horizon, journey.Horizon) >= journey.Horizon
		} else {
			ride.IfMissed.Last = costsTheNight(ride.Depart, onward, j)
		}
	}
	return nil
}

// restOf returns what is left of a query for riders who miss the last of some legs.
func (p *Planner) restOf(ctx context.Context, q journey.Query, legs []journey.Leg) (journey.Query, error) {
	needs, missed := &q.Needs, legs[len(legs)-1]
	if needs.MostRides > 0 {
		needs.MostRides = max(1, needs.MostRides-journey.Journey{Legs: legs}.Rides()+1)
	}
	if !needs.Via.IsSet() {
		return q, nil
	}
	// The riders have got as far as the platform of the missed ride.
	waiting := journey.Leg{Mode: missed.Mode, From: missed.From, To: missed.From, Depart: missed.Depart}
	b, err := p.builderFor(ctx, withoutVia(q))
	if err == nil && b.LegsMeetVia(needs.Via, append(slices.Clone(legs[:len(legs)-1]), waiting)) {
		q = withoutVia(q)
	}
	return q, err
}

// wayOn returns the best journey from a ride's first stop, a minute after the ride has left. If there is no
// such journey, the result has no legs.
func (p *Planner) wayOn(ctx context.Context, q journey.Query, ride *journey.Leg) (journey.Journey, error) {
	stop := ride.From
	q.From = data.End{Name: stop.Name, Point: stop.Point, Stops: []data.StopIndex{stop.Index}}
	q.At, q.ArriveBy = ride.Depart.Add(time.Minute), false
	if slices.Contains(q.To.Stops, stop.Index) { // they are at the destination, and give up the via
		return journey.Journey{Legs: []journey.Leg{{Mode: data.Walk, From: stop, To: stop, Depart: q.At, Arrive: q.At}}}, nil
	}
	a, found, err := p.best(ctx, q, true, time.Time{})
	if !found {
		return journey.Journey{}, err
	}
	return a.Journey(), nil
}

// A night's wait lasts at least so long, and through this hour of the morning.
const (
	shortestNight = 2 * time.Hour
	deadOfNight   = 3
)

// costsTheNight reports whether a way on from some time has a night's wait that a journey is spared.
func costsTheNight(from time.Time, onward, j journey.Journey) bool {
	if onward.Arrive().Sub(j.Arrive()) < shortestNight {
		return false
	}
	for _, leg := range onward.Legs {
		year, month, day := leg.Depart.Date()
		night := time.Date(year, month, day, deadOfNight, 0, 0, 0, leg.Depart.Location())
		if night.After(leg.Depart) {
			night = night.AddDate(0, 0, -1)
		}
		if !leg.StaySeated && from.Before(night) && leg.Depart.Sub(from) >= shortestNight {
			return true
		}
		from = leg.Arrive
	}
	return false
}

func (p *Planner) reviewAll(ctx context.Context, q journey.Query, journeys []journey.Journey) (reviews []Review, err error) {
	for _, j := range journeys {
		review, err := p.review(ctx, q, j)
		if err != nil {
			return reviews, err
		}
		reviews = append(reviews, review)
	}
	return reviews, nil
}
