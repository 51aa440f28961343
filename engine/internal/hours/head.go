package hours

import (
	"perron/data/graph"
	"perron/engine/internal/csa"
)

// A connection is a feeder if one can arrive by it and be ready for another vehicle before its period is
// over. That needs a short change, so feeders are few. A period's head is its feeders, with the earlier connections
// of their runs. The head comes first, and is cut into blocks by departure.
//
// All other connections of the period are its body, which is one block.

// head collects the heads of all periods of an hour.
type head struct {
	quickest []csa.Time // by stop: the least time that a change from it takes
	hops     []headHop  // run after run, the last first
	slots    [periodsPerHour * slotsPerPeriod]slot
	cuts     []headBlock
	byStop   []graph.Region
}

type headHop struct {
	runHop
	regions csa.Regions // the regions of its whole run
}

// slot is the connections that leave in one second, and either all take time or all take none.
type slot struct {
	count int32
	feeds csa.Time // the earliest time at which they lead to another vehicle
	block int32    // the index of their block in head.cuts
}

const slotsPerPeriod = 2 * csa.PeriodLength

// slotOf returns a connection's place in the order of departure, in which a second's instant connections come first.
func slotOf(c *csa.Connection) int {
	return int(2*c.Departure(0) + min(c.Arrival(0)-c.Departure(0), 1))
}

// headBlock is a block of a head. All heads of an hour lie in one pack, and the block has a range of places there.
type headBlock struct {
	period   int
	from, to int
	next     int // the first place that is filled, as the block fills from its end
	instant  bool
}

func (h *head) start(key Key) {
	changes, into := key.Graph.Changes()
	if key.Mirrored {
		changes = into
	}
	h.quickest, h.byStop = changes.Quickest, key.Graph.Regions()
	h.hops, h.cuts = h.hops[:0], h.cuts[:0]
	for i := range h.slots {
		h.slots[i] = slot{feeds: csa.Never}
	}
}

// feedsAt returns the earliest time at which a connection leads to another vehicle.
func (h *head) feedsAt(c *csa.Connection) csa.Time {
	if int(c.To) >= len(h.quickest) { // nobody may alight
		return csa.Never
	}
	return c.Arrival(0) + min(h.quickest[c.To], csa.Never)
}

func (h *head) add(hop *runHop, regions csa.Regions) {
	h.hops = append(h.hops, headHop{*hop, regions})
	s := &h.slots[slotOf(&hop.Connection)]
	s.count++
	s.feeds = min(s.feeds, h.feedsAt(&hop.Connection))
}

// blocks returns the blocks of each period's head.
func (h *head) blocks(s *sheetPool) (periods [periodsPerHour][]csa.Block) {
	h.cut()
	sheets := newPack(s, len(h.hops))
	regions := make([]csa.Regions, len(sheets))
	for i := range h.hops {
		hop := &h.hops[i]
		block := &h.cuts[h.slots[slotOf(&hop.Connection)].block]
		block.next--
		sheets.put(block.next, &hop.runHop)
		regions[block.next/csa.PartLength] |= hop.regions
	}
	for _, block := range h.cuts {
		parts := sheets.parts(block.from, block.to, h.byStop, regions)
		periods[block.period] = append(periods[block.period], csa.Block{Parts: parts, Instant: block.instant})
	}
	return periods
}

// cut starts a new block with each period, and wherever a connection could be fed by the block in hand.
func (h *head) cut() {
	place, end := 0, csa.Always // a connection that leaves at the end or later needs a new block
	for i := range h.slots {
		s, departure := &h.slots[i], csa.Time(i/2)
		if s.count == 0 {
			continue
		}
		instant := s.feeds == departure
		if instant || end <= departure {
			h.cuts = append(h.cuts, headBlock{period: i / slotsPerPeriod, from: place, instant: instant})
			end = csa.PeriodOf(departure) + csa.PeriodLength
		}
		place += int(s.count)
		end = min(end, s.feeds)
		s.block = int32(len(h.cuts) - 1)
		h.cuts[s.block].to, h.cuts[s.block].next = place, place
	}
}
