package engine

import (
	"cmp"
	"context"
	"slices"
	"time"

	"perron/data"
	"perron/engine/internal/network"
	"perron/engine/journey"
)

// Reached is a place that can be reached, and the time from the asked moment to the earliest arrival there.
type Reached struct {
	Place data.PlaceIndex
	After time.Duration
}

// Reach returns every other place that can be reached from q.From within some time of q.At, which is at
// most its horizon, nearest in time first. It takes one forward scan.
func (p *Planner) Reach(ctx context.Context, q journey.Query, within time.Duration) ([]Reached, error) {
	reply := Reply{Request: Request{Kind: Reach, Query: q, Within: within}}
	err := p.guard(q.At, []data.End{q.From}, func() error { return p.reach(ctx, &reply, q, nil) })
	return reply.Reached, err
}

// reach fills in the reply to a request for that. If that is for the area too, it first gives step the places.
func (p *Planner) reach(ctx context.Context, reply *Reply, q journey.Query, step func(Reply)) error {
	v, err := p.start(ctx, fromOrigin(q))
	if err != nil {
		return err
	}
	end := v.Start + network.Time(max(0, min(int64(reply.Request.Within/time.Second), int64(v.Limit-v.Start))))
	scanned, err := p.scan.Until(ctx, end)
	if err != nil {
		return err
	}
	reply.Reached = placesReached(ctx, scanned, q.From, end)
	if !reply.Request.WithArea || ctx.Err() != nil {
		return ctx.Err()
	}
	step(Reply{Request: reply.Request, Reached: slices.Clone(reply.Reached), Remote: slices.Clone(v.Remote)})
	reply.Area, err = areaOf(ctx, scanned, q.From, end)
	return err
}

func placesReached(ctx context.Context, scanned network.Reached, origin data.End, end network.Time) []Reached {
	v := scanned.View
	atPlace := network.Fill(nil, v.NumPlaces(), network.Never)
	for stop, at := range arrivalsOnFoot(ctx, scanned, end) {
		if place, ok := v.PlaceOf(data.StopIndex(stop)); ok {
			atPlace[place] = min(atPlace[place], at)
		}
	}
	for _, stop := range origin.Stops {
		if place, ok := v.PlaceOf(stop); ok {
			atPlace[place] = network.Never
		}
	}
	var reached []Reached
	for place, at := range atPlace {
		if at <= end {
			reached = append(reached, Reached{data.PlaceIndex(place), time.Duration(at-v.Start) * time.Second})
		}
	}
	slices.SortFunc(reached, func(a, b Reached) int { return cmp.Or(cmp.Compare(a.After, b.After), cmp.Compare(a.Place, b.Place)) })
	return reached
}

// arrivalsOnFoot returns the earliest arrival at each stop, after a last walk if that helps. Those after
// some time may not be the earliest.
func arrivalsOnFoot(ctx context.Context, scanned network.Reached, end network.Time) []network.Time {
	v := scanned.View
	arrivals := network.Fill(nil, v.NumStops(), network.Never)
	for _, a := range v.Origins {
		if stop := v.Positions()[a.Stop]; !v.HasVia() { // nobody meets a via on foot
			arrivals[stop] = min(arrivals[stop], v.Start+a.Walk.Takes())
		}
	}
	for inner, at := range scanned.Arrivals() {
		stop := v.Positions()[inner]
		if at > end || v.IsSeat(network.Stop(inner)) || ctx.Err() != nil {
			continue
		}
		arrivals[stop] = min(arrivals[stop], at)
		for _, path := range v.Footpaths(stop, v.Access()) {
			arrivals[path.Stop] = min(arrivals[path.Stop], at+path.Walk.Takes())
		}
	}
	return arrivals
}
