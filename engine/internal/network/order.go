package network

import "perron/data"

// A connection is a feeder if one can arrive by it and be ready for another vehicle before its period is
// over. That takes a short change, so few are. The feeders of a period, with the connections of their
// runs before them, are its head. They come first, sorted by departure and cut into blocks.
//
// All others are its body, which is one block. Their order is free, so those that are near each other on
// the map come together, and trains and metros come last.

// bucket is a place in that order. A period has two for each second of its head, the first for the
// connections that take no time, and then those of its body.
type bucket uint16

const (
	headBuckets    = 2 * PeriodLength
	homeBuckets    = 128
	periodBuckets  = headBuckets + 2*homeBuckets
	bucketsPerHour = periodsPerHour * periodBuckets
)

// quickest returns, by stop, the least time that a change from it takes.
func (b *hourBuilder) quickest() []Time {
	from, into := b.Changes()
	if b.key.mirrored {
		return into.Quickest
	}
	return from.Quickest
}

// feedsAt returns the earliest time at which a connection leads to another vehicle.
func (b *hourBuilder) feedsAt(c *Connection, quickest []Time) Time {
	if c.To == b.nowhere {
		return Never
	}
	return c.Arrival(0) + min(quickest[c.To], Never)
}

// findBuckets gives one to each connection of the run in hand, from the first on.
func (b *hourBuilder) findBuckets(first int, s *data.Schedule) {
	b.buckets = b.buckets[:len(b.connections)]
	quickest, seats := b.quickest(), b.seatRegions()
	homeScale := homeBuckets << 32 / uint64(b.NumStops()+1) // saves a division for each connection
	body := bucket(headBuckets)
	if s.Mode == data.Train || s.Mode == data.Metro {
		body += homeBuckets
	}
	// The run's connections of one period share a bucket of its body, or else are in its head.
	period, inHead, home := Time(-1), false, bucket(0)
	for i := len(b.connections) - 1; i >= first; i-- {
		c, hop := &b.connections[i], int(b.details[i].Call)
		if own := c.Departure(0) / PeriodLength; own != period {
			period, inHead = own, b.key.byDeparture
			home = bucket(period)*periodBuckets + body + bucket(uint64(s.Calls[hop].Stop)*homeScale>>32)
		}
		end := (period + 1) * PeriodLength
		inHead = inHead || c.Arrival(0) < end && b.feedsAt(c, quickest) < end
		if inHead {
			takesTime := min(c.Arrival(0)-c.Departure(0), 1)
			b.buckets[i] = bucket(period)*periodBuckets + bucket(c.Departure(0)%PeriodLength*2+takesTime)
		} else {
			b.buckets[i] = home
			b.regions[home] |= seats | b.near(s.Calls, hop)
		}
	}
}

// near returns the regions around a hop. Riders pass through some calls, so it looks on to an ordinary one
// on each side: whoever is aboard has boarded on the way from there, or has reached it.
func (b *hourBuilder) near(calls []data.Call, hop int) (regions Regions) {
	const mostPassed = 32 // bounds the work on a run with no ordinary call
	isOrdinary := func(call *data.Call) bool { return call.Board && call.Alight && !b.key.filter.Closes(call.Stop) }
	from, to := hop, hop+1
	for from > 0 && !isOrdinary(&calls[from]) && to-from < mostPassed {
		from--
	}
	for to < len(calls)-1 && !isOrdinary(&calls[to]) && to-from < mostPassed {
		to++
	}
	if to-from == mostPassed {
		return Everywhere
	}
	for _, call := range calls[from : to+1] {
		regions |= b.Around(call.Stop)
	}
	return regions
}

// seatRegions returns those of the seats of the run in hand, which may lie anywhere.
func (b *hourBuilder) seatRegions() (regions Regions) {
	for _, port := range b.ports {
		if b.IsSeat(port.Stop) {
			regions |= b.Regions()[port.Stop].Set()
		}
	}
	return regions
}
