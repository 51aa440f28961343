package engine

import (
	"cmp"
	"context"
	"slices"
	"time"

	"perron/data"
	"perron/engine/earliest"
	"perron/engine/internal/arrays"
	"perron/engine/internal/csa"
	"perron/engine/internal/view"
	"perron/engine/journey"
)

// Reached is a place that can be reached, and the time from the asked moment to the earliest arrival there.
type Reached struct {
	Place data.PlaceIndex
	After time.Duration
}

// Reach returns every other place that can be reached from q.From within some time of q.At, which is at
// most the horizon, nearest in time first. It takes one forward scan.
func (p *Planner) Reach(ctx context.Context, q journey.Query, within time.Duration) ([]Reached, error) {
	reply, err := guarded(p, q.At, []data.End{q.From}, func() (Reply, error) { return p.reach(ctx, Request{Within: within}, q, nil) })
	return reply.Reached, err
}

// reach returns the reply to a request for a Reach. If the area is asked for too, step first gets the places.
func (p *Planner) reach(ctx context.Context, r Request, q journey.Query, step func(Reply)) (Reply, error) {
	v, err := p.network.View(ctx, fromOrigin(q))
	if err != nil {
		return Reply{}, err
	}
	end := v.Start + csa.Time(max(0, min(int64(r.Within/time.Second), int64(v.Limit-v.Start))))
	p.scan.Start(&p.network, v)
	scanned, err := p.scan.Until(ctx, end)
	if err != nil {
		return Reply{}, err
	}
	s := spread{v, arrivalsByVehicle(scanned), end}
	places := s.places(ctx)
	if !r.WithArea || ctx.Err() != nil {
		return Reply{Reached: places}, ctx.Err()
	}
	step(Reply{Reached: slices.Clone(places), Remote: slices.Clone(v.Ends.Remote)})
	area, err := s.area(ctx)
	return Reply{Reached: places, Area: area}, err
}

// arrivalsByVehicle returns the earliest time at which one can alight at each stop, having met the via if there is one.
func arrivalsByVehicle(scanned earliest.Reachable) []csa.Time {
	v, first := scanned.View, csa.Stop(0)
	if v.Via != nil {
		first = v.Via.After
	}
	arrivals := arrays.Fill(nil, v.NumStops(), csa.Never)
	for inner, at := range scanned.Arrival[first:][:v.Nowhere] {
		if stop := v.Positions[inner]; !v.IsSeat(csa.Stop(inner)) {
			arrivals[stop] = min(arrivals[stop], at)
		}
	}
	return arrivals
}

// spread is how far the vehicles get from an origin by some end. The last walks start from there.
type spread struct {
	*view.View
	byVehicle []csa.Time // by stop; an arrival after the end may not be the earliest
	end       csa.Time
}

// places returns the places that are reached, the nearest in time first.
func (s spread) places(ctx context.Context) (reached []Reached) {
	atPlace := arrays.Fill(nil, s.NumPlaces(), csa.Never)
	for stop, at := range s.afterLastWalks(ctx) {
		if place, ok := s.PlaceOf(data.StopIndex(stop)); ok {
			atPlace[place] = min(atPlace[place], at)
		}
	}
	for _, stop := range s.Query.From.Stops {
		if place, ok := s.PlaceOf(stop); ok {
			atPlace[place] = csa.Never
		}
	}
	for place, at := range atPlace {
		if at <= s.end {
			reached = append(reached, Reached{data.PlaceIndex(place), time.Duration(at-s.Start) * time.Second})
		}
	}
	slices.SortFunc(reached, func(a, b Reached) int { return cmp.Or(cmp.Compare(a.After, b.After), cmp.Compare(a.Place, b.Place)) })
	return reached
}

// afterLastWalks returns the earliest arrival at each stop, after a last walk if that walk helps.
func (s spread) afterLastWalks(ctx context.Context) []csa.Time {
	arrivals := slices.Clone(s.byVehicle)
	for _, way := range s.Origins {
		if stop := s.Positions[way.Stop]; s.Via == nil { // nobody meets a via on foot
			arrivals[stop] = min(arrivals[stop], s.Start+way.Takes())
		}
	}
	for stop, at := range s.byVehicle {
		if at > s.end || ctx.Err() != nil {
			continue
		}
		for _, path := range s.Finder.Footpaths(data.StopIndex(stop), s.Ends.To.Access.Range) {
			arrivals[path.Stop] = min(arrivals[path.Stop], at+path.Walk.Takes())
		}
	}
	return arrivals
}
