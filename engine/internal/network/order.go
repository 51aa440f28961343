package network

import "slices"

// A connection is a feeder if one can arrive by it and be ready for another vehicle before its period is
// over. That takes a short change, so few are. The feeders of a period, with the connections of their
// runs before them, are its head. They come first, sorted by departure and cut into blocks.
//
// All others are its body, which is one block. Their order is free, so runs that are near each other on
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

func (b *hourBuilder) findBuckets() {
	b.buckets = slices.Grow(b.buckets[:0], len(b.connections))[:len(b.connections)]
	quickest, first := b.quickest(), int32(0)
	for _, run := range b.runs {
		inBody := headBuckets + bucket(int64(run.home)*homeBuckets/int64(b.NumStops()))
		if run.trunk {
			inBody += homeBuckets
		}
		headOf := Time(-1) // the period in which a later connection of the run is a feeder
		for i := run.end - 1; i >= first; i-- {
			c := &b.connections[i]
			period, second := c.Departure(0)/PeriodLength, c.Departure(0)%PeriodLength
			if b.key.byDeparture || b.feedsAt(c, quickest) < (period+1)*PeriodLength {
				headOf = period
			}
			inPeriod := inBody
			if period == headOf {
				inPeriod = bucket(2*second + min(c.Arrival(0)-c.Departure(0), 1))
			}
			b.buckets[i] = bucket(period)*periodBuckets + inPeriod
		}
		first = run.end
	}
}

// sorted makes the hour, by a stable counting sort.
func (b *hourBuilder) sorted() *hour {
	b.findBuckets()
	n := len(b.connections)
	// The last part, too, has room for 64.
	h := &hour{key: b.key, connections: Large[Connection](n + PartLength)[:n], details: Large[Detail](n + PartLength)[:n]}
	b.sortedRuns = slices.Grow(b.sortedRuns[:0], n)[:n]
	var starts [bucketsPerHour + 1]int32
	for _, k := range b.buckets {
		starts[k+1]++
	}
	for k := range bucketsPerHour {
		starts[k+1] += starts[k]
	}
	next, i := starts, int32(0)
	for r, run := range b.runs {
		for ; i < run.end; i++ {
			at := next[b.buckets[i]]
			h.connections[at], h.details[at], b.sortedRuns[at] = b.connections[i], b.details[i], int32(r)
			next[b.buckets[i]]++
		}
	}
	for period := range h.periods {
		h.periods[period] = b.blocksOf(h, starts[period*periodBuckets:][:periodBuckets+1])
	}
	return h
}

// blocksOf cuts a period into blocks, given where each of its buckets starts.
func (b *hourBuilder) blocksOf(h *hour, starts []int32) (blocks []Block) {
	var (
		quickest = b.quickest()
		from     = starts[0] // of the block in hand
		feeds    = Never     // when its connections first lead to another
	)
	cut := func(to int32, instant bool) {
		if from < to {
			blocks = append(blocks, Block{Parts: b.partsOf(h, from, to), Instant: instant})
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
	cut(starts[periodBuckets], false)
	return blocks
}

func (b *hourBuilder) partsOf(h *hour, from, to int32) []Part {
	parts := make([]Part, 0, (to-from)/PartLength+1)
	for ; from < to; from += PartLength {
		length := min(to-from, PartLength)
		part := Part{
			Connections: (*[PartLength]Connection)(h.connections[from : from+PartLength]),
			Details:     (*[PartLength]Detail)(h.details[from : from+PartLength]),
			Members:     ^uint64(0) >> (PartLength - length),
		}
		for _, r := range b.sortedRuns[from : from+length] {
			part.Regions |= b.runs[r].regions
			part.Trunk = part.Trunk || b.runs[r].trunk
		}
		parts = append(parts, part)
	}
	return parts
}
