package network

import "perron/data/graph"

// A connection is a feeder if one can arrive by it and be ready for another vehicle before its period is
// over. That takes a short change, so few are. The feeders of a period, with the connections of their
// runs before them, are its head. That comes first, and is cut into blocks by departure.
//
// All others are its body, which is one block.

// head has the heads of an hour's periods.
type head struct {
	quickest []Time    // by stop: the least time that a change from it takes
	hops     []headHop // run after run, the last first
	slots    [periodsPerHour * slotsPerPeriod]slot
	cuts     []headBlock
	byStop   []graph.Region
}

type headHop struct {
	runHop
	regions Regions // all of its run
}

// slot is the connections that leave in one second, and either all take time or all take none.
type slot struct {
	count int32
	feeds Time  // when they first lead to another
	block int32 // in cuts
}

const slotsPerPeriod = 2 * PeriodLength

// slotOf returns a connection's place in the order of departure, in which those that take no time come first.
func slotOf(c *Connection) int { return int(2*c.Departure(0) + min(c.Arrival(0)-c.Departure(0), 1)) }

// headBlock is a block that has the places from one up to another among those of all heads.
type headBlock struct {
	period   int
	from, to int
	next     int // the last place that is taken
	instant  bool
}

func (h *head) start(key hourKey) {
	changes, into := key.graph.Changes()
	if key.mirrored {
		changes = into
	}
	h.quickest, h.byStop = changes.Quickest, key.graph.Regions()
	h.hops, h.cuts = h.hops[:0], h.cuts[:0]
	for i := range h.slots {
		h.slots[i] = slot{feeds: Never}
	}
}

// feedsAt returns the earliest time at which a connection leads to another vehicle.
func (h *head) feedsAt(c *Connection) Time {
	if int(c.To) >= len(h.quickest) { // it is nowhere
		return Never
	}
	return c.Arrival(0) + min(h.quickest[c.To], Never)
}

func (h *head) add(hop *runHop, regions Regions) {
	h.hops = append(h.hops, headHop{*hop, regions})
	s := &h.slots[slotOf(&hop.Connection)]
	s.count++
	s.feeds = min(s.feeds, h.feedsAt(&hop.Connection))
}

// blocks returns those of each period's head.
func (h *head) blocks(s *slab) (periods [periodsPerHour][]Block) {
	h.cut()
	sheets := newPack(s, len(h.hops))
	regions := make([]Regions, len(sheets))
	for i := range h.hops {
		hop := &h.hops[i]
		block := &h.cuts[h.slots[slotOf(&hop.Connection)].block]
		block.next--
		sheets.put(block.next, &hop.runHop)
		regions[block.next/PartLength] |= hop.regions
	}
	for _, block := range h.cuts {
		parts := sheets.parts(block.from, block.to, h.byStop, regions)
		periods[block.period] = append(periods[block.period], Block{Parts: parts, Instant: block.instant})
	}
	return periods
}

// cut starts a new block with each period, and wherever a connection could be fed by one of the block before.
func (h *head) cut() {
	place, end := 0, Always // of the block in hand: no connection that leaves then may join it
	for i := range h.slots {
		s, departure := &h.slots[i], Time(i/2)
		if s.count == 0 {
			continue
		}
		instant := s.feeds == departure
		if instant || end <= departure {
			h.cuts = append(h.cuts, headBlock{period: i / slotsPerPeriod, from: place, instant: instant})
			end = PeriodOf(departure) + PeriodLength
		}
		place += int(s.count)
		end = min(end, s.feeds)
		s.block = int32(len(h.cuts) - 1)
		h.cuts[s.block].to, h.cuts[s.block].next = place, place
	}
}
