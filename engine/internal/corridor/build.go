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
	stops   network.Numbering[network.Stop, Stop]
	runs    network.Numbering[data.RunIndex, Run]
}

// Build returns the corridor of the journeys that arrive by a time, up to which a forward scan has gone:
// the connections that it reached, and from which the destination can be reached. The corridor is valid
// until the next call.
func (b *Builder) Build(ctx context.Context, reached network.Reached, end network.Time) (*Corridor, error) {
	v := reached.View
	b.View, b.reached = v, reached
	b.scan.Start(v, end)
	b.leading.Reset()
	for _, block := range slices.Backward(reached.Blocks) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		b.leading.Add(b.scan.Scan(block, reached.Ready))
	}
	b.blocks = b.leading.Blocks

	b.stops.Reset(v.Size())
	b.runs.Reset(v.NumRuns())
	b.Origins = b.listAccesses(b.Origins, v.Origins)
	b.Targets = b.listAccesses(b.Targets, v.Targets)
	b.listConnections()
	b.listChanges()
	b.Runs = b.runs.Keys
	return &b.Corridor, nil
}

func (b *Builder) listAccesses(room Accesses, accesses []network.Access) Accesses {
	for _, a := range accesses {
		b.stops.Add(a.Stop)
	}
	room = append(room[:0], nil)
	for _, stop := range b.stops.Keys[1:] {
		room = append(room, network.At(accesses, stop))
	}
	return room
}

func (b *Builder) listConnections() {
	b.Connections = slices.Grow(b.Connections[:0], b.leading.Length)
	b.refs = slices.Grow(b.refs[:0], b.leading.Length)
	b.Batches = b.Batches[:0]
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
}

func (b *Builder) add(c *network.Connection, hour network.Time, detail network.Detail, ref network.Ref) {
	own := Connection{
		Depart: c.Departure(hour), Arrive: c.Arrival(hour), Call: detail.Call,
		Boarding: Nothing, Hop: detail.Mode, Alighting: Nothing,
	}
	if b.reached.Ready[c.From] <= own.Depart {
		own.From = b.stops.Add(c.From)
	}
	if own.Arrive <= b.scan.Deadline(c.To) {
		own.To = b.stops.Add(c.To)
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
	b.Departure = append(b.Departure[:0], network.Always)
	for _, stop := range b.stops.Keys[1:] {
		departure := b.scan.Departure(stop)
		if departure != network.Always {
			for edge := range b.View.ChangesInto.Of(stop) {
				if from := b.stops.Of(edge.Stop); from != Nowhere && b.reached.Arrival[edge.Stop]+edge.Takes <= departure {
					into.edges = append(into.edges, Edge{from, edge.Takes, edge.Walk})
				}
			}
		}
		into.starts = append(into.starts, int32(len(into.edges)))
		b.Departure = append(b.Departure, departure)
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
