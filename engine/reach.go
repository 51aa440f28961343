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
// most a day, nearest in time first. It takes one forward scan.
func (p *Planner) Reach(ctx context.Context, q journey.Query, within time.Duration) ([]Reached, error) {
	return guarded(p, q.At, []data.End{q.From}, func() ([]Reached, error) { return p.reach(ctx, q, within) })
}

func (p *Planner) reach(ctx context.Context, q journey.Query, within time.Duration) ([]Reached, error) {
	q.To, q.ArriveBy = data.End{}, false
	v, err := p.start(ctx, q, true)
	if err != nil {
		return nil, err
	}
	end := v.Start + network.Time(max(0, min(within, journey.Horizon))/time.Second)
	arrived, err := p.scan.Until(ctx, end)
	if err != nil {
		return nil, err
	}
	atStop := slices.Clone(arrived)
	for _, a := range v.Origins {
		atStop[a.Stop] = min(atStop[a.Stop], v.Start+a.Takes)
	}
	for stop, at := range arrived {
		if at <= end {
			for _, path := range v.Footpaths(data.StopIndex(stop)) {
				atStop[path.Stop] = min(atStop[path.Stop], at+path.Takes)
			}
		}
	}
	atPlace := network.Fill(nil, v.NumPlaces(), network.Never)
	for stop, at := range atStop {
		if place, ok := v.PlaceOf(data.StopIndex(stop)); ok {
			atPlace[place] = min(atPlace[place], at)
		}
	}
	for _, stop := range q.From.Stops {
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
	return reached, nil
}
