package earliest

import (
	"context"

	"perron/data"
	"perron/engine/internal/arrays"
	"perron/engine/internal/csa"
	"perron/engine/internal/view"
)

// rideCount is a number of rides.
type rideCount uint8

// countless stands for that many rides or more.
const countless rideCount = 254

// fewest finds with how few rides each stop can be reached, so that the choice of a journey can rule out
// most of a long scan. It disregards the time, so its counts may be too low, and never too high.
type fewest struct {
	arrival  []rideCount // by stop
	boarding []rideCount // by stop, counting the ride that starts there
	aboard   csa.ByRun[data.RunIndex, rideCount]
	sweep    csa.Sweep
}

// count goes over the result of a scan, and returns the fewest rides with which its earliest arrival may be possible.
func (f *fewest) count(ctx context.Context, r Reachable) rideLimit {
	v := r.View
	f.arrival = arrays.Fill(f.arrival, v.Size(), countless)
	f.boarding = arrays.Fill(f.boarding, v.Size(), countless)
	f.aboard = arrays.Fill(f.aboard, v.NumRuns(), countless)
	f.arrival[v.Nowhere], f.sweep.Visited = 0, csa.Everywhere
	for _, way := range v.Origins {
		f.boarding[way.Stop] = 1
	}
	for k := 0; k < len(r.Blocks) && ctx.Err() == nil; k++ {
		block := &r.Blocks[k]
		csa.Repeat(block.Instant, block.Runs, &f.aboard, func() bool {
			f.sweep.Forward(block, f.ride)
			f.walk(v)
			return f.sweep.HasImproved()
		})
	}
	limit := rideLimit{f, noWay.rides()}
	for _, way := range v.Targets {
		if r.Arrival[way.Stop]+way.Takes() == r.earliest {
			limit.most = min(limit.most, effort(f.arrival[way.Stop]))
		}
	}
	return limit
}

func (f *fewest) ride(part *csa.Part, _ csa.Time) (keep uint64) {
	for _, c := range part.All() {
		rides, before := fewer(f.aboard[c.Run], f.boarding[c.From]), f.arrival[c.To]
		f.aboard[c.Run] = rides
		f.arrival[c.To] = fewer(rides, before)
		f.sweep.NoteIf(c.To, rides < before)
	}
	return 0
}

func (f *fewest) walk(v *view.View) {
	boarding := f.boarding
	for stop, changes := range f.sweep.Improved(v.Changes) {
		rides := f.arrival[stop] + rideCount(rideAt(v, stop).rides())
		for _, change := range changes {
			boarding[change.Stop] = fewer(boarding[change.Stop], rides)
		}
	}
}

// fewer is min without a branch. The compiler would make a branch of the min of two bytes.
func fewer(a, b rideCount) rideCount { return rideCount(min(uint32(a), uint32(b))) }

// rideLimit is the most rides that a journey may have. If fewest is nil, nothing is ruled out.
type rideLimit struct {
	fewest *fewest
	most   effort
}

// allowsBoarding reports whether one may board at a stop, with some effort to come after that ride.
func (l rideLimit) allowsBoarding(stop csa.Stop, rest effort) bool {
	return l.fewest == nil || effort(l.fewest.boarding[stop])+rest.rides() <= l.most
}

// allowsAlighting reports whether one may alight at a stop, with some effort to come.
func (l rideLimit) allowsAlighting(stop csa.Stop, rest effort) bool {
	return l.fewest == nil || effort(l.fewest.arrival[stop])+rest.rides() <= l.most
}
