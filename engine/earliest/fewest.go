package earliest

import (
	"context"
	"math/bits"

	"perron/data"
	"perron/engine/internal/network"
)

// rideCount is a number of rides. The greatest stands for that many or more.
type rideCount uint8

const countless rideCount = 254

// fewest follows a scan's trail, and finds with how few rides each stop can be reached. It disregards
// the time, so its counts may be too low, and never too high.
type fewest struct {
	view           *network.View // nil until it starts counting; all counts are 0 till then
	arrived, ready []rideCount   // by stop
	aboard         []rideCount   // by run: the rides before it
	walker         walker
	followed       int // stretches

	// On a long trail it follows on another core, while the scan goes on.
	news   chan []stretch
	told   int // the length of the trail when it was last sent
	helper network.Helper
}

// newsLength is how many usable connections are worth waking another core for.
const newsLength = 16384

func (f *fewest) reset(v *network.View) {
	f.view, f.followed, f.told = nil, 0, 0
	f.arrived, f.ready = network.Zeroed(f.arrived, v.NumStops()+1), network.Zeroed(f.ready, v.NumStops()+1)
}

// tell lets the helper know that the trail has grown. It never waits.
func (f *fewest) tell(ctx context.Context, v *network.View, t *trail) {
	if t.length < f.told+newsLength {
		return
	}
	if f.news == nil {
		news := make(chan []stretch, 1)
		f.news = news
		f.helper.Go(func() {
			for stretches := range news {
				f.follow(ctx, v, stretches)
			}
		})
	}
	select {
	case <-f.news: // old news
	default:
	}
	f.news <- t.stretches
	f.told = t.length
}

// started reports whether anything has been counted. The helper must have been joined.
func (f *fewest) started() bool { return f.view != nil }

// join ends the helper, if there is one.
func (f *fewest) join() {
	if f.news != nil {
		close(f.news)
		f.news = nil
		f.helper.Wait()
	}
}

// follow takes in those of some stretches that are new.
func (f *fewest) follow(ctx context.Context, v *network.View, stretches []stretch) {
	if stops := v.NumStops() + 1; f.view == nil {
		f.view, f.arrived, f.ready = v, network.Fill(f.arrived, stops, countless), network.Fill(f.ready, stops, countless)
		f.aboard, f.arrived[v.Nowhere()] = network.Fill(f.aboard, v.NumRuns(), countless), 0
		for _, a := range v.Origins {
			f.ready[a.Stop] = 0
		}
	}
	for ; f.followed < len(stretches) && ctx.Err() == nil; f.followed++ {
		for in := &stretches[f.followed]; f.scan(in) && in.instant; {
			continue
		}
	}
}

func (f *fewest) scan(in *stretch) (changed bool) {
	connections, room, n := in.connections(), f.walker.room(in), 0
	for k, word := range in.usable {
		if word != 0 {
			n += f.ride(connections[k*network.PartLength:], word, room[n:])
		}
	}
	ready := f.ready
	for i, changes := range f.walker.changesOf(f.view, room[:n], false) {
		rides := uint32(f.arrived[room[i]])
		for _, change := range changes {
			ready[uint32(change.Stop)] = rideCount(min(uint32(ready[uint32(change.Stop)]), rides))
		}
	}
	return n > 0
}

// ride takes the usable connections of a part to their next stops, and lists those that it improves.
func (f *fewest) ride(part []network.Connection, usable uint64, improved []data.StopIndex) (n int) {
	arrived, ready, aboard := f.arrived, f.ready, f.aboard
	for ; usable != 0; usable &= usable - 1 {
		c := &part[bits.TrailingZeros64(usable)]
		before := int32(aboard[uint32(c.Run)])
		before += fall(int32(ready[uint32(c.From)]) - before)
		aboard[uint32(c.Run)] = rideCount(before)
		difference := before + 1 - int32(arrived[uint32(c.To)])
		arrived[uint32(c.To)] += rideCount(fall(difference))
		improved[n] = c.To
		n += int(uint32(difference) >> 31)
	}
	return n
}
