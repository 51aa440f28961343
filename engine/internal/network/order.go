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
	quickest, seats, homeScale := b.quickest(), b.seatRegions(), homeBuckets<<32/uint64(b.NumStops()+1)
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
		if inHead = inHead || c.Arrival(0) < end && b.feedsAt(c, quickest) < end; inHead {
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
	isOrdinary := func(call *data.Call) bool { return call.Board && call.Alight }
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
			regions |= b.Region(port.Stop)
		}
	}
	return regions
}

// sorted makes the hour, by a stable counting sort.
func (b *hourBuilder) sorted() *hour {
	n := len(b.connections)
	// The last part, too, has room for 64.
	h := &hour{key: b.key, connections: Large[Connection](n + PartLength)[:n], details: Large[Detail](n + PartLength)[:n]}
	var starts [bucketsPerHour + 1]int32
	for _, k := range b.buckets {
		starts[k+1]++
	}
	for k := range bucketsPerHour {
		starts[k+1] += starts[k]
	}
	next := starts
	for i, k := range b.buckets {
		h.connections[next[k]], h.details[next[k]] = b.connections[i], b.details[i]
		next[k]++
	}
	for period := range h.periods {
		first := period * periodBuckets
		h.periods[period] = b.headOf(h, starts[first:][:headBuckets+1])
		first += headBuckets
		if body := h.body(starts[first:][:2*homeBuckets+1], b.regions[first:]); len(body.Parts) > 0 {
			h.periods[period] = append(h.periods[period], body)
		}
	}
	return h
}

// headOf cuts the head of a period into blocks, given where each of its buckets starts.
func (b *hourBuilder) headOf(h *hour, starts []int32) (blocks []Block) {
	var (
		quickest = b.quickest()
		from     = starts[0] // of the block in hand
		feeds    = Never     // when its connections first lead to another
	)
	cut := func(to int32, instant bool) {
		if from < to {
			blocks = append(blocks, Block{Parts: h.parts(from, to), Instant: instant})
		}
		from, feeds = to, Never
	}
	for k := range headBuckets {
		group := h.connections[starts[k]:starts[k+1]]
		if len(group) == 0 {
			continue
		}
		departure, groupFeeds := group[0].Departure(0), Never
		for i := range group {
			groupFeeds = min(groupFeeds, b.feedsAt(&group[i], quickest))
		}
		if departure >= min(feeds, groupFeeds) {
			cut(starts[k], false)
		}
		feeds = min(feeds, groupFeeds)
		if departure == groupFeeds {
			cut(starts[k+1], true)
		}
	}
	cut(starts[headBuckets], false)
	return blocks
}

// body returns that of a period, given where each of its buckets starts and the regions near it.
func (h *hour) body(starts []int32, regions []Regions) Block {
	first := starts[0]
	parts := h.parts(first, starts[len(starts)-1])
	for p := range parts {
		parts[p].Regions, parts[p].Trunk = 0, false
	}
	for k := range len(starts) - 1 {
		for p := (starts[k] - first) / PartLength; starts[k] < starts[k+1] && first+p*PartLength < starts[k+1]; p++ {
			parts[p].Regions |= regions[k]
			parts[p].Trunk = k >= homeBuckets
		}
	}
	return Block{Parts: parts}
}

// parts divides some of the hour's connections into parts that no scan passes over.
func (h *hour) parts(from, to int32) []Part {
	parts := make([]Part, 0, (to-from+PartLength-1)/PartLength)
	for ; from < to; from += PartLength {
		parts = append(parts, Part{
			Connections: (*[PartLength]Connection)(h.connections[from : from+PartLength]),
			Details:     (*[PartLength]Detail)(h.details[from : from+PartLength]),
			Members:     ^uint64(0) >> (PartLength - min(to-from, PartLength)),
			Regions:     Everywhere,
			Trunk:       true,
		})
	}
	return parts
}
