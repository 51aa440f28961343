package network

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
		if starts[k] == starts[k+1] {
			continue
		}
		for p := (starts[k] - first) / PartLength; p <= (starts[k+1]-1-first)/PartLength; p++ {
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
			first:       from,
		})
	}
	return parts
}
