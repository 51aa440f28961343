package earliest

import (
	"math/bits"

	"perron/data"
	"perron/engine/internal/network"
)

// backward is what the passes that go backwards over a trail share.
type backward struct {
	// alight has, by stop, the latest time at which alighting there leads to the destination in time.
	alight  []moment
	regions network.Regions // in which some stop has such a time
	zoning  network.Zoning
	// The runs that do are marked, and numbered in the order in which they were met.
	marked []uint64          // a bit by run
	slots  []network.RunSlot // by run, where it is marked
	runs   []data.RunIndex   // by slot
}

func (b *backward) start(v *network.View) {
	if len(b.slots) != v.NumRuns() {
		b.slots, b.marked, b.runs = make([]network.RunSlot, v.NumRuns()), make([]uint64, v.NumRuns()/64+1), nil
	}
	for _, run := range b.runs {
		b.marked[run/64] = 0
	}
	b.alight, b.runs = network.Fill(b.alight, v.NumStops()+1, network.Always), b.runs[:0]
	b.regions, b.zoning = 0, v.Zoning
}

// allow notes that alighting at a stop by a time leads to the destination in time.
func (b *backward) allow(stop data.StopIndex, by moment) {
	b.alight[stop] = max(b.alight[stop], by)
	b.regions |= b.zoning.Of(stop)
}

// last returns the last usable connection of a stretch that leads to the destination in time, or -1.
func (b *backward) last(in *stretch) int { return b.before(in, len(in.usable)*network.PartLength) }

// before is last for the connections before one. This is the loop in which a backward pass spends its time.
func (b *backward) before(in *stretch, end int) int {
	const length = network.PartLength
	connections, regions, base, alight, marked := in.connections(), in.regions(), in.base, b.alight, b.marked
	for k, mask := (end+length-1)/length-1, wholePart>>(-end&(length-1)); k >= 0; k, mask = k-1, wholePart {
		if regions[k]&b.regions == 0 {
			continue
		}
		for word := in.usable[k] & mask; word != 0; {
			bit := bits.Len64(word) - 1
			c := &connections[k*length+bit]
			if base+c.Second()+c.Takes() <= alight[uint32(c.To)] || marked[uint32(c.Run)/64]>>(uint32(c.Run)%64)&1 != 0 {
				return k*length + bit
			}
			word &^= 1 << (bit & (length - 1))
		}
	}
	return -1
}

// slot marks a run, and returns its number.
func (b *backward) slot(run data.RunIndex) network.RunSlot {
	if word, bit := &b.marked[uint32(run)/64], uint64(1)<<(uint32(run)%64); *word&bit == 0 {
		*word, b.slots[run], b.runs = *word|bit, network.RunSlot(len(b.runs)), append(b.runs, run)
	}
	return b.slots[run]
}

// slotOf returns the number of a run, if it is marked.
func (b *backward) slotOf(run data.RunIndex) (network.RunSlot, bool) {
	if b.marked[uint32(run)/64]>>(uint32(run)%64)&1 == 0 {
		return 0, false
	}
	return b.slots[run], true
}
