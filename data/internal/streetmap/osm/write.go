package osm

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"io"

	"github.com/klauspost/compress/zlib"
	"google.golang.org/protobuf/encoding/protowire"

	"perron/data/internal/streetmap/plane"
	"perron/data/internal/table"
)

// A block is written once it has blockObjects objects, or more than blockBytes bytes.
const (
	blockObjects = 8000
	blockBytes   = 4 << 20
)

// Writer writes a file, with its objects in the order in which they come.
type Writer struct {
	ctx      context.Context
	to       io.Writer
	deflater *zlib.Writer
	err      error

	// The remaining fields are the block that is being filled.
	kind    protowire.Number
	count   int
	strings []byte
	numbers map[string]uint64
	group   []byte
	dense   struct {
		ids, lats, lons deltas
		tags            []byte
	}
}

// NewWriter returns a writer that has written the file's header.
func NewWriter(ctx context.Context, to io.Writer) *Writer {
	w := &Writer{ctx: ctx, to: to, deflater: zlib.NewWriter(nil), numbers: map[string]uint64{}}
	var header []byte
	for _, feature := range understood {
		header = appendBytes(header, headerNeeds, []byte(feature))
	}
	header = appendBytes(header, headerProgram, []byte("perron"))
	w.writeBlob(headerType, appendBytes(header, headerSource, []byte("https://www.openstreetmap.org/copyright")))
	return w
}

// deltas is a column of differences.
type deltas struct {
	bytes []byte
	last  int64
}

func (d *deltas) add(n int64) {
	d.bytes, d.last = protowire.AppendVarint(d.bytes, protowire.EncodeZigZag(n-d.last)), n
}

func appendBytes(message []byte, name protowire.Number, b []byte) []byte {
	return protowire.AppendBytes(protowire.AppendTag(message, name, protowire.BytesType), b)
}

func appendNumber(message []byte, name protowire.Number, n uint64) []byte {
	return protowire.AppendVarint(protowire.AppendTag(message, name, protowire.VarintType), n)
}

// Node writes a node.
func (w *Writer) Node(id ID, p plane.Point, tags Tags) {
	w.makeRoom(groupDense)
	d := &w.dense
	d.ids.add(int64(id))
	d.lats.add(int64(p.Lat))
	d.lons.add(int64(p.Lon))
	for _, tag := range tags {
		d.tags = w.appendString(w.appendString(d.tags, tag.Key), tag.Value)
	}
	d.tags = append(d.tags, 0)
}

// Way writes a way.
func (w *Writer) Way(id ID, tags Tags, nodes []ID) {
	w.makeRoom(groupWays)
	w.group = appendBytes(w.group, groupWays, w.compound(id, tags, wayNodes, nodes))
}

// Relation writes a relation whose members are ways with no role.
func (w *Writer) Relation(id ID, tags Tags, ways []ID) {
	w.makeRoom(groupRelations)
	message := w.compound(id, tags, relationMembers, ways)
	message = appendBytes(message, relationRoles, make([]byte, len(ways)))
	message = appendBytes(message, relationKinds, bytes.Repeat([]byte{memberWay}, len(ways)))
	w.group = appendBytes(w.group, groupRelations, message)
}

func (w *Writer) compound(id ID, tags Tags, memberField protowire.Number, members []ID) []byte {
	var (
		keys, values []byte
		column       deltas
	)
	for _, tag := range tags {
		keys, values = w.appendString(keys, tag.Key), w.appendString(values, tag.Value)
	}
	for _, member := range members {
		column.add(int64(member))
	}
	message := appendNumber(nil, objectID, uint64(id))
	message = appendBytes(appendBytes(message, objectKeys, keys), objectValues, values)
	return appendBytes(message, memberField, column.bytes)
}

// appendString appends a string's number in the block. Strings are numbered from 1.
func (w *Writer) appendString(column []byte, text string) []byte {
	n, known := w.numbers[text]
	if !known {
		n = uint64(len(w.numbers) + 1)
		w.numbers[text], w.strings = n, appendBytes(w.strings, stringsItem, []byte(text))
	}
	return protowire.AppendVarint(column, n)
}

// makeRoom starts a new block, unless the current block can take one more object of some kind.
func (w *Writer) makeRoom(kind protowire.Number) {
	if kind != w.kind || w.count == blockObjects || len(w.strings)+len(w.group)+len(w.dense.tags) > blockBytes {
		w.flush()
	}
	w.kind = kind
	w.count++
}

func (w *Writer) flush() {
	if w.count == 0 {
		return
	}
	if d := &w.dense; w.kind == groupDense {
		message := appendBytes(nil, objectID, d.ids.bytes)
		message = appendBytes(appendBytes(message, nodeLat, d.lats.bytes), nodeLon, d.lons.bytes)
		w.group = appendBytes(nil, groupDense, appendBytes(message, denseTags, d.tags))
	}
	strings := append(appendBytes(nil, stringsItem, nil), w.strings...)
	w.writeBlob(blockType, appendBytes(appendBytes(nil, blockStrings, strings), blockGroups, w.group))
	*w = Writer{ctx: w.ctx, to: w.to, deflater: w.deflater, err: w.err, numbers: map[string]uint64{}}
}

func (w *Writer) writeBlob(kind string, content []byte) {
	w.err = cmp.Or(w.err, w.ctx.Err())
	if w.err != nil {
		return
	}
	var deflated bytes.Buffer
	w.deflater.Reset(&deflated)
	_, _ = w.deflater.Write(content) // writing to a buffer never fails
	_ = w.deflater.Close()
	blob := appendBytes(appendNumber(nil, blobSize, uint64(len(content))), blobZlib, deflated.Bytes())
	frame := appendNumber(appendBytes(nil, frameType, []byte(kind)), frameSize, uint64(len(blob)))
	length := binary.BigEndian.AppendUint32(nil, uint32(len(frame)))
	_, w.err = w.to.Write(bytes.Join([][]byte{length, frame, blob}, nil))
}

// Close writes the last block, and returns the first error that there was.
func (w *Writer) Close() error {
	w.flush()
	return w.err
}

// Write writes an extract that came from one file. Reading the result with the same sieve gives the same extract.
func (e *Extract) Write(ctx context.Context, to io.Writer) error {
	w := NewWriter(ctx, to)
	e.writeNodes(w)
	var ids []ID
	for way, tags := range e.Ways.All() {
		ids = ids[:0]
		for _, node := range e.Ways.Members.Of(way) {
			ids = append(ids, e.NodeIDs[node])
		}
		w.Way(e.Ways.IDs[way], tags, ids)
	}
	for relation, tags := range e.Relations.All() {
		ids = ids[:0]
		for _, way := range e.Relations.Members.Of(relation) {
			if way == table.None {
				ids = append(ids, 0) // an id that no way has
			} else {
				ids = append(ids, e.Ways.IDs[way])
			}
		}
		w.Relation(e.Relations.IDs[relation], tags, ids)
	}
	return w.Close()
}

func (e *Extract) writeNodes(w *Writer) {
	marks := make(map[NodeIndex]MarkIndex, len(e.Marks.IDs))
	for mark := range MarkIndex(len(e.Marks.IDs)) {
		marks[e.Marks.Members.Of(mark)[0]] = mark
	}
	var tags Tags
	for node, p := range e.Points {
		tags = tags[:0]
		if mark, ok := marks[NodeIndex(node)]; ok {
			tags = e.Marks.appendTags(tags, mark)
		}
		if p.Known() {
			w.Node(e.NodeIDs[node], p, tags)
		}
	}
}
