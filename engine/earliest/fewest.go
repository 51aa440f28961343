package earliest

import (
	"context"

	"perron/engine/internal/network"
)

// rideCount is a number of rides. The greatest stands for that many or more.
type rideCount uint8

const countless rideCount = 254

// fewest finds with how few rides each stop can be reached, so that the choice of a journey can rule out
// most of a long scan. It disregards the time, so its counts may be too low, and never too high.
type fewest struct {
	view     *network.View
	arrival  []rideCount // by stop
	boarding []rideCount // by stop: with the ride that starts there
	aboard   []rideCount // by run
	improved network.Improved
}

// count goes over the connections that a scan has reached.
func (f *fewest) count(ctx context.Context, reached network.Reached) {
	v := reached.View
	f.view = v
	f.arrival = network.Fill(f.arrival, v.Size(), countless)
	f.boarding = network.Fill(f.boarding, v.Size(), countless)
	f.aboard = network.Fill(f.aboard, v.NumRuns(), countless)
	f.arrival[v.Nowhere] = 0
	for _, a := range v.Origins {
		f.boarding[a.Stop] = 1
	}
	for k := 0; k < len(reached.Blocks) && ctx.Err() == nil; {
		block := &reached.Blocks[k]
		f.scan(block)
		f.walk()
		if !block.Instant || len(f.improved.Stops()) == 0 {
			k++
		}
	}
}

func (f *fewest) scan(block *network.Block) {
	f.improved.Start(block)
	for _, part := range block.Near(network.Everywhere) {
		for _, c := range part.All() {
			rides, before := fewer(f.aboard[c.Run], f.boarding[c.From]), f.arrival[c.To]
			f.aboard[c.Run] = rides
			f.arrival[c.To] = fewer(rides, before)
			f.improved.AddIf(c.To, rides < before)
		}
	}
}

func (f *fewest) walk() {
	stops, boarding := f.improved.Stops(), f.boarding
	for i, arcs := range f.improved.Arcs(f.view.Changes) {
		rides := f.arrival[stops[i]] + rideCount(rideAt(f.view, stops[i]).rides())
		for _, arc := range arcs {
			boarding[arc.Stop] = fewer(boarding[arc.Stop], rides)
		}
	}
}

// fewer is min. That of two bytes would compile to a branch.
func fewer(a, b rideCount) rideCount { return rideCount(min(uint32(a), uint32(b))) }

// limit returns the fewest rides with which an arrival may be possible.
func (f *fewest) limit(reached network.Reached, arrival network.Time) rideLimit {
	limit := rideLimit{f, noWay.rides()}
	for _, a := range f.view.Targets {
		if reached.Arrival[a.Stop]+a.Walk.Takes() == arrival {
			limit.most = min(limit.most, effort(f.arrival[a.Stop]))
		}
	}
	return limit
}

// rideLimit is the most rides that a journey may have. With no fewest, nothing is ruled out.
type rideLimit struct {
	fewest *fewest
	most   effort
}

// allowsBoarding reports whether one may board at a stop, with some effort to come after that ride.
func (l rideLimit) allowsBoarding(stop network.Stop, rest effort) bool {
	return l.fewest == nil || effort(l.fewest.boarding[stop])+rest.rides() <= l.most
}

// allowsAlighting reports whether one may alight at a stop, with some effort to come.
func (l rideLimit) allowsAlighting(stop network.Stop, rest effort) bool {
	return l.fewest == nil || effort(l.fewest.arrival[stop])+rest.rides() <= l.most
}
