package earliest

import (
	"math/bits"

	"perron/engine/internal/network"
)

// stretch is what the scan reached of one block of an hour.
type stretch struct {
	hour        *network.Hour
	base, start moment // when the hour starts, and when the block does
	instant     bool   // its connections take no time, and may lead to each other
	// usable has a word for each part that the block lies in, from the part first on, with a bit for each
	// connection: whether it is of the block, and some journey can use it.
	usable []uint64
	first  int32
}

// inHour reports whether a time lies in the stretch's hour.
func (in *stretch) inHour(t moment) bool {
	return in.hour != nil && t >= in.base && t < in.base+network.HourLength
}

// moveTo sets the stretch at the block that starts at a time.
func (in *stretch) moveTo(v *network.View, start moment) {
	if in.start = start; !in.inHour(start) {
		k := start / network.HourLength
		in.hour, in.base = v.Hour(int(k)), k*network.HourLength
	}
}

// connections returns those that the bits of usable stand for, and all that follow in the hour.
func (in *stretch) connections() []network.Connection {
	return in.hour.Connections[in.first*network.PartLength:]
}

// part returns those of a block's connections that a word of usable stands for, and the bit of the first.
func (in *stretch) part(k int, block span) (part []network.Connection, bit int32) {
	start := (in.first + int32(k)) * network.PartLength
	from := max(start, block.From)
	return in.hour.Connections[from:min(start+network.PartLength, block.To)], from - start
}

// regions returns, for each word of usable, the regions in which its runs call.
func (in *stretch) regions() []network.Regions { return in.hour.Regions[in.first:][:len(in.usable)] }

// hop returns a connection in full, but for its Run.
func (in *stretch) hop(i int) network.Hop {
	i += int(in.first) * network.PartLength
	c := &in.hour.Connections[i]
	depart := in.base + c.Second()
	return network.Hop{From: c.From, To: c.To, Depart: depart, Arrive: depart + c.Takes(), Mode: c.Mode(), Call: in.hour.Calls[i]}
}

// trail is all that a scan reached, in the order of time.
type trail struct {
	stretches []stretch
	words     []uint64 // of the stretches
	length    int      // how many connections are usable
}

func (t *trail) reset() {
	clear(t.stretches) // lets go of their hours
	t.stretches, t.words, t.length = t.stretches[:0], t.words[:0], 0
}

// add takes a copy of a stretch, if anything of it is usable.
func (t *trail) add(in stretch) {
	from, before := len(t.words), t.length
	for _, word := range in.usable {
		t.length += bits.OnesCount64(word)
	}
	if t.length > before {
		t.words = append(t.words, in.usable...)
		in.usable = t.words[from:]
		t.stretches = append(t.stretches, in)
	}
}
