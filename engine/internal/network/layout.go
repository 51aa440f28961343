package network

import (
	"slices"

	"perron/data"
)

// hourBuilder holds the room in which hours are laid out.
type hourBuilder struct {
	runs []hourRun
	// These have an entry for each connection, run after run.
	connections []Connection
	calls       []uint16
	buckets     []int16
}

// hourRun is a run that is under way in the hour.
type hourRun struct {
	index   data.RunIndex
	start   Time           // from the start of the hour, unmirrored
	end     int32          // of its connections
	home    data.StopIndex // its middle stop
	regions Regions
	trunk   bool // it is a train or a metro
}

func (b *hourBuilder) build(n *Network, key hourKey) *Hour {
	zero, from, to := key.number*HourLength, int64(0), int64(HourLength-1)
	if key.mirrored {
		zero, from, to = -zero, -to, -from
	}
	b.runs, b.connections, b.calls = b.runs[:0], b.connections[:0], b.calls[:0]
	for run, start := range n.RunsBetween(zero+from, zero+to) {
		b.runs = append(b.runs, hourRun{index: run, start: Time(start - zero)})
	}
	if key.mirrored {
		slices.Reverse(b.runs) // so that the runs of a lane stay in their order
	}
	for i, run := range b.runs {
		schedule := n.Schedule(run.index)
		if need := len(b.calls) + len(schedule.Calls); need > cap(b.calls) {
			b.connections, b.calls = append(Large[Connection](4 * need)[:0], b.connections...), append(Large[uint16](4 * need)[:0], b.calls...)
		}
		switch {
		case key.without.Has(schedule.Mode):
		case key.mirrored:
			b.addMirrored(run, schedule, n.Nowhere())
		default:
			b.add(run, schedule, n.Nowhere())
		}
		run.end, run.home = int32(len(b.calls)), schedule.Calls[len(schedule.Calls)/2].Stop
		run.trunk = schedule.Mode == data.Train || schedule.Mode == data.Metro
		for _, call := range schedule.Calls {
			run.regions |= n.Zoning.Of(call.Stop)
		}
		b.runs[i] = run
	}
	b.findBuckets(key.block, n.NumStops())
	return b.sorted(key)
}

func stopIf(allowed bool, call data.Call, nowhere data.StopIndex) data.StopIndex {
	if allowed {
		return call.Stop
	}
	return nowhere
}

func (b *hourBuilder) add(run hourRun, s data.Schedule, nowhere data.StopIndex) {
	for i := range len(s.Calls) - 1 {
		if second := run.start + s.Times[i].Depart; second >= HourLength {
			break
		} else if second >= 0 {
			from, to := s.Calls[i], s.Calls[i+1]
			b.push(stopIf(from.Board, from, nowhere), stopIf(to.Alight, to, nowhere), run.index, second, &s, i)
		}
	}
}

func (b *hourBuilder) addMirrored(run hourRun, s data.Schedule, nowhere data.StopIndex) {
	for i := len(s.Calls) - 2; i >= 0; i-- {
		if second := -(run.start + s.Times[i+1].Arrive); second >= HourLength {
			break
		} else if second >= 0 {
			from, to := s.Calls[i+1], s.Calls[i]
			b.push(stopIf(from.Alight, from, nowhere), stopIf(to.Board, to, nowhere), run.index, second, &s, i)
		}
	}
}

func (b *hourBuilder) push(from, to data.StopIndex, run data.RunIndex, second Time, s *data.Schedule, call int) {
	takes := min(s.Times[call+1].Arrive-s.Times[call].Depart, longestHop)
	b.connections = append(b.connections, Connection{from, to, run, (uint32(second)<<modeBits|uint32(s.Mode))<<durationBits | uint32(takes)})
	b.calls = append(b.calls, uint16(call))
}

// findBuckets gives each connection one of the buckets of its block: by whether it is on the trunk and
// where its run is at home or, in a block of one second, by whether it takes any time.
func (b *hourBuilder) findBuckets(block Time, stops int) {
	var first [HourLength]int16 // by second: the first bucket of its block
	for second := range Time(HourLength) {
		first[second] = int16(2 * (second - second%block))
	}
	b.buckets = slices.Grow(b.buckets[:0], len(b.connections))
	for _, run := range b.runs {
		inBlock := int16(int64(run.home) * int64(block) / int64(stops))
		if run.trunk {
			inBlock += int16(block)
		}
		for _, c := range b.connections[len(b.buckets):run.end] {
			if block == 1 {
				inBlock = int16(min(c.Takes(), 1))
			}
			b.buckets = append(b.buckets, first[c.Second()]+inBlock)
		}
	}
}

// sorted is a stable counting sort.
func (b *hourBuilder) sorted(key hourKey) *Hour {
	n := len(b.connections)
	h := &Hour{Connections: Large[Connection](n), Calls: Large[uint16](n), Regions: make([]Regions, n/PartLength+1), key: key}
	for _, bucket := range b.buckets {
		h.ends[bucket+1]++
	}
	for k := range 2 * HourLength {
		h.ends[k+1] += h.ends[k]
	}
	next, i := h.ends, int32(0)
	for _, run := range b.runs {
		for ; i < run.end; i++ {
			at := &next[b.buckets[i]]
			h.Connections[*at], h.Calls[*at] = b.connections[i], b.calls[i]
			h.Regions[*at/PartLength] |= run.regions
			*at++
		}
	}
	return h
}
