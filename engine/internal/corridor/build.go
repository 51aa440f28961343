package corridor

import (
	"context"
	"slices"

	"perron/data"
	"perron/engine/internal/latest"
	"perron/engine/internal/network"
)

// batchLength is how many connections are worth a look at the budget.
const batchLength = 4096

// Builder keeps its memory from one corridor to the next. The zero value is ready.
type Builder struct {
	Corridor
	reached network.Reached
	scan    latest.Scan
	leading network.Selection // the last block first
	runs    network.Numbering[data.RunIndex, Run]
}

// Build returns the corridor of the journeys that arrive by a time, up to which a forward scan has gone:
// the connections that it reached, and from which the destination can be reached. The corridor is valid
// until the next call.
func (b *Builder) Build(ctx context.Context, reached network.Reached, end network.Time) (*Corridor, error) {
	v := reached.View
	b.View, b.reached = v, reached
	b.scan.Start(v, end, reached.Ready)
	b.leading.Reset()
	for _, block := range slices.Backward(reached.Blocks) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		b.leading.Add(b.scan.Scan(block))
	}
	b.blocks = b.leading.Blocks

	b.numberStops()

	// The other core lists the changes. It writes only those, and reads what no longer changes.
	var helper network.Helper
	defer helper.Wait()
	if b.leading.Length > v.LargeSearch/2 {
		helper.Go(func() { b.listChanges() })
	} else {
		b.listChanges()
	}
	b.listConnections()
	return &b.Corridor, nil
}

// numberStops numbers those at which a journey can board or alight. They keep their order, in which
// neighbours lie together.
func (b *Builder) numberStops() {
	b.numbers = network.Zeroed(b.numbers, b.View.Size())
	b.stops, b.Departure = append(b.stops[:0], b.View.Nowhere), append(b.Departure[:0], network.Always)
	for stop := range b.View.Nowhere {
		boards, alights := b.reached.Ready[stop] <= b.scan.Departure[stop], b.reached.Arrival[stop] <= b.scan.Deadline[stop]
		if !boards && !alights {
			continue
		}
		departure := network.Always
		if boards {
			departure = b.scan.Departure[stop]
		}
		b.numbers[stop] = Stop(len(b.stops))
		b.stops, b.Departure = append(b.stops, stop), append(b.Departure, departure)
	}
	b.isEnd = network.Zeroed(b.isEnd, len(b.stops))
	for _, a := range slices.Concat(b.View.Origins, b.View.Targets) {
		b.isEnd[b.numbers[a.Stop]] = true
	}
}

func (b *Builder) listConnections() {
	b.Connections = slices.Grow(b.Connections[:0], b.leading.Length)
	b.refs = slices.Grow(b.refs[:0], b.leading.Length)
	b.Batches = b.Batches[:0]
	b.runs.Reset(b.View.NumRuns())
	for k := len(b.blocks) - 1; k >= 0; k-- {
		block, from := &b.blocks[k], ConnectionIndex(len(b.Connections))
		for p := range block.Parts {
			part := &block.Parts[p]
			for i, c := range part.All() {
				b.add(c, block.Hour, part.Details[i], network.RefTo(k, p, i))
			}
		}
		b.addBatch(Batch{from, ConnectionIndex(len(b.Connections)), block.Instant})
	}
	b.Runs = b.runs.Keys
}

func (b *Builder) add(c *network.Connection, hour network.Time, detail network.Detail, ref network.Ref) {
	own := Connection{
		Depart: c.Departure(hour), Arrive: c.Arrival(hour), Call: detail.Call,
		Boarding: Nothing, Hop: detail.Mode, Alighting: Nothing,
	}
	if b.reached.Ready[c.From] <= own.Depart {
		own.From = b.numbers[c.From]
	}
	if own.Arrive <= b.scan.Deadline[c.To] {
		own.To = b.numbers[c.To]
	}
	if detail.Extra {
		if own.From == Nowhere && own.To == Nowhere {
			return
		}
		own.Hop = Nothing
	}
	if mirrored := b.View.Mirrored(); !mirrored && !b.View.IsSeat(c.From) {
		own.Boarding = detail.Mode
	} else if mirrored && !b.View.IsSeat(c.To) {
		own.Alighting = detail.Mode
	}
	own.Run = b.runs.Add(c.Run)
	b.Connections = append(b.Connections, own)
	b.refs = append(b.refs, ref)
}

// addBatch joins a batch to the one before, if both may be gone over once and that one is short.
func (b *Builder) addBatch(batch Batch) {
	if n := len(b.Batches); n > 0 && !batch.Instant {
		if last := &b.Batches[n-1]; !last.Instant && last.To-last.From < batchLength {
			last.To = batch.To
			return
		}
	}
	b.Batches = append(b.Batches, batch)
}

// listChanges keeps the edges by which the earliest arrival at one stop makes the latest departure from
// another.
func (b *Builder) listChanges() {
	into := &b.ChangesInto
	into.starts, into.edges = append(into.starts[:0], 0, 0), into.edges[:0]
	for to := 1; to < len(b.stops); to++ {
		if departure := b.Departure[to]; departure != network.Always {
			walks := b.View.ChangesInto.Walks(b.stops[to])
			for i, arc := range b.View.ChangesInto.Arcs(b.stops[to]) {
				if b.reached.Arrival[arc.Stop]+arc.Takes <= departure {
					into.edges = append(into.edges, Edge{b.numbers[arc.Stop], arc.Takes, walks[i]})
				}
			}
		}
		into.starts = append(into.starts, int32(len(into.edges)))
	}
	b.Changes.reverse(into)
}

// reverse makes e the same edges as others, but leading the other way.
func (e *Edges) reverse(other *Edges) {
	stops := len(other.starts) - 1
	e.starts = network.Zeroed(e.starts, stops+2)
	e.edges = slices.Grow(e.edges[:0], len(other.edges))[:len(other.edges)]
	for _, edge := range other.edges {
		e.starts[edge.Stop+2]++
	}
	for i := 2; i < len(e.starts); i++ {
		e.starts[i] += e.starts[i-1]
	}
	for from := range Stop(stops) {
		for _, edge := range other.Of(from) {
			next := &e.starts[edge.Stop+1]
			e.edges[*next] = Edge{from, edge.Takes, edge.Walk}
			*next++
		}
	}
}
