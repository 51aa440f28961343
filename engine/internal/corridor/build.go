package corridor

import (
	"context"
	"slices"
	"unsafe"

	"perron/data"
	"perron/engine/earliest"
	"perron/engine/internal/arrays"
	"perron/engine/internal/csa"
	"perron/engine/internal/latest"
)

// batchLength is after about how many connections a pass looks at its budget.
const batchLength = 4096

// Builder keeps its memory from one corridor to the next. The zero value is ready.
type Builder struct {
	Corridor
	forward earliest.Reachable
	scan    latest.Scan
	leading csa.Selection // the last block first
	runs    arrays.Numbering[data.RunIndex, Run]
}

// Build returns the corridor of the journeys that arrive by a time, up to which a forward scan has gone:
// the connections that the scan can use, and from which the destination can be reached. The corridor is valid
// until the next call. Build calls check once the corridor's Bytes are known, so that check may refuse to spend them.
func (b *Builder) Build(ctx context.Context, forward earliest.Reachable, end csa.Time, check func() error) (*Corridor, error) {
	v := forward.View
	b.View, b.forward = v, forward
	b.scan.Start(v, end, forward.Ready)
	b.leading.Reset()
	for i := range slices.Backward(forward.Blocks) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		b.leading.Add(b.scan.Scan(&forward.Blocks[i]))
	}
	if err := check(); err != nil {
		return nil, err
	}
	b.blocks = b.leading.Blocks

	b.Stops.number(forward, &b.scan)
	b.listChanges(forward)
	b.listConnections()
	return &b.Corridor, nil
}

// Bytes returns about how much memory the corridor takes.
func (b *Builder) Bytes() int64 {
	const connection, edge = unsafe.Sizeof(Connection{}) + unsafe.Sizeof(csa.Ref{}), 2 * unsafe.Sizeof(Edge{})
	return int64(b.leading.Length)*int64(connection) + int64(len(b.ChangesInto.edges))*int64(edge)
}

func (b *Builder) listConnections() {
	b.Connections = arrays.Room(b.Connections, b.leading.Length)
	b.refs = arrays.Room(b.refs, b.leading.Length)
	b.Batches = b.Batches[:0]
	b.runs.Reset()
	for k := len(b.blocks) - 1; k >= 0; k-- {
		block, from := &b.blocks[k], ConnectionIndex(len(b.Connections))
		for p := range block.Parts {
			part := &block.Parts[p]
			for i, c := range part.All() {
				b.add(c, block.Hour, part.Details[i], csa.RefTo(k, p, i))
			}
		}
		b.addBatch(Batch{from, ConnectionIndex(len(b.Connections)), block.Instant})
	}
	b.Runs = b.runs.Keys
}

func (b *Builder) add(c *csa.Connection, hour csa.Time, detail csa.Detail, ref csa.Ref) {
	from, to := Nowhere, Nowhere
	if b.forward.Ready[c.From] <= c.Departure(hour) {
		from = b.Stops.Of(c.From)
	}
	if c.Arrival(hour) <= b.scan.Deadline[c.To] {
		to = b.Stops.Of(c.To)
	}
	if detail.Extra && from == Nowhere && to == Nowhere {
		return
	}
	b.refs = append(b.refs, ref)
	b.Connections = b.Connections[:len(b.refs)]
	own := &b.Connections[len(b.refs)-1]
	own.From, own.To = from, to
	own.Depart, own.Arrive = c.Departure(hour), c.Arrival(hour)
	own.Run, own.Call = b.runs.Add(c.Run), detail.Call
	own.Boarding, own.Hop, own.Alighting = b.modesOf(c, detail)
}

// modesOf returns the modes that a connection counts for.
func (b *Builder) modesOf(c *csa.Connection, detail csa.Detail) (boarding, hop, alighting data.Mode) {
	boarding, hop, alighting = Nothing, detail.Mode, Nothing
	if detail.Extra {
		hop = Nothing
	}
	if v := b.View; !v.Mirrored() && !v.IsSeat(c.From) {
		boarding = detail.Mode
	} else if v.Mirrored() && !v.IsSeat(c.To) {
		alighting = detail.Mode
	}
	return boarding, hop, alighting
}

// addBatch appends a batch, or joins it to the batch before if that batch is short and neither is instant.
func (b *Builder) addBatch(batch Batch) {
	if n := len(b.Batches); n > 0 && !batch.Instant {
		if last := &b.Batches[n-1]; !last.Instant && last.To-last.From < batchLength {
			last.To = batch.To
			return
		}
	}
	b.Batches = append(b.Batches, batch)
}
