package earliest

import (
	"context"

	"perron/engine/internal/network"
)

// rideCount is a number of rides. The greatest stands for that many or more.
type rideCount uint8

const countless rideCount = 254

// fewest goes over the connections that a scan has reached, and finds with how few rides each stop can be
// reached. It disregards the time, so its counts may be too low, and never too high.
type fewest struct {
	view     *network.View
	arrival  []rideCount // by stop
	boarding []rideCount // by stop: with the ride that starts there
	aboard   []rideCount // by run
	counted  int         // blocks
	improved network.Improved
}

func (f *fewest) start(v *network.View) {
	f.view, f.counted = v, 0
	f.arrival = network.Fill(f.arrival, v.Size(), countless)
	f.boarding = network.Fill(f.boarding, v.Size(), countless)
	f.aboard = network.Fill(f.aboard, v.NumRuns(), countless)
	f.arrival[v.Nowhere] = 0
	for _, a := range v.Origins {
		f.boarding[a.Stop] = 1
	}
}

// count takes in those of some blocks that are new.
func (f *fewest) count(ctx context.Context, blocks []network.Block) {
	for f.counted < len(blocks) && ctx.Err() == nil {
		block := &blocks[f.counted]
		f.scan(block)
		f.walk()
		if !block.Instant || len(f.improved.Stops()) == 0 {
			f.counted++
		}
	}
}

func (f *fewest) scan(block *network.Block) {
	f.improved.Start(block)
	for p := range block.Parts {
		for _, c := range block.Parts[p].All() {
			rides, before := fewer(f.aboard[c.Run], f.boarding[c.From]), f.arrival[c.To]
			f.aboard[c.Run] = rides
			f.arrival[c.To] = fewer(rides, before)
			f.improved.AddIf(c.To, rides < before)
		}
	}
}

func (f *fewest) walk() {
	stops, boarding := f.improved.Stops(), f.boarding
	for i, arcs := range f.improved.Arcs(f.view.Changes) {
		rides := f.arrival[stops[i]] + rideCount(rideAt(f.view, stops[i]).rides())
		for _, arc := range arcs {
			boarding[arc.Stop] = fewer(boarding[arc.Stop], rides)
		}
	}
}

// fewer is min. That of two bytes would compile to a branch.
func fewer(a, b rideCount) rideCount { return rideCount(min(uint32(a), uint32(b))) }

// newsLength is how many reached connections are worth waking another core for.
const newsLength = 16384

// follower lends a fewest to another core, which counts while the scan goes on. That core has it to itself
// from follow until join, and is sent only blocks that no longer change. The zero value is ready.
type follower struct {
	news   chan []network.Block // nil unless it is following
	told   int                  // the length of the selection when it was last sent
	helper network.Helper
}

// follow tells the other core that a selection has grown. It never waits.
func (f *follower) follow(ctx context.Context, counter *fewest, v *network.View, reached *network.Selection) {
	if reached.Length < f.told+newsLength {
		return
	}
	if f.news == nil {
		news := make(chan []network.Block, 1)
		f.news = news
		f.helper.Go(func() {
			counter.start(v)
			for blocks := range news {
				counter.count(ctx, blocks)
			}
		})
	}
	select {
	case <-f.news: // old news
	default:
	}
	f.news <- reached.Blocks
	f.told = reached.Length
}

// join takes the fewest back, and reports whether it was ever lent.
func (f *follower) join() (followed bool) {
	if f.news == nil {
		return false
	}
	close(f.news)
	f.news = nil
	f.helper.Wait()
	return true
}
