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

	b.Stops.number(reached, &b.scan)
	b.Changes.list(reached, &b.Stops)
	b.listConnections()
	return &b.Corridor, nil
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
		own.From = b.Stops.Of(c.From)
	}
	if own.Arrive <= b.scan.Deadline[c.To] {
		own.To = b.Stops.Of(c.To)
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
